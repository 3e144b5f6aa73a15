package newdos

import (
	"bytes"
	"context"
	"io"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// A chainCode starts a line of a chain file that is meant for the DOS itself.
// It is written /./0 to /./5, or as one byte from 80H to 85H.
type chainCode int

const (
	chainSection chainCode = iota
	chainPause
	chainRemark
	chainMessage
	chainJump
	chainSwitch // as CHNON
	chainInput  // a line without a code
)

type chainRecord struct {
	code chainCode
	text string
}

// A chain is an open chain file, which stands in for the keyboard.
type chain struct {
	name    string
	records []chainRecord
	next    int

	suspended bool // by CHNON N
	leave     bool // CHNON Y has asked for the present DOS-CALL to end
}

func (c *chain) isActive() bool { return c != nil && !c.suspended }

func (c *chain) takeLeave() bool {
	leave := c.leave
	c.leave = false
	return leave
}

func parseChain(name string, data []byte) (*chain, error) {
	const firstCode = 0x80
	script, err := shell.NewScript(name, data, Format.Text)
	if err != nil {
		return nil, syserr.Explained(ErrBadFileData, err)
	}
	c := &chain{name: name}
	for raw, ok := script.Next(); ok; raw, ok = script.Next() {
		line := []byte(raw)
		record := chainRecord{code: chainInput}
		if rest, long := bytes.CutPrefix(line, []byte("/./")); long && len(rest) > 0 && chainCode(rest[0]-'0') < chainInput {
			record.code, line = chainCode(rest[0]-'0'), rest[1:]
		} else if len(line) > 0 && chainCode(line[0]-firstCode) < chainInput {
			record.code, line = chainCode(line[0]-firstCode), line[1:]
		}
		record.text = fs.NameString(line)
		c.records = append(c.records, record)
	}
	return c, nil
}

func (c *chain) findSection(name string) error {
	for i, record := range c.records {
		if record.code == chainSection && strings.EqualFold(strings.TrimRight(record.text, " "), strings.TrimRight(name, " ")) {
			c.next = i + 1
			return nil
		}
	}
	return ErrEndOfFile
}

// setMode does what CHNON does with Y, N or D.
func (c *chain) setMode(mode string) bool {
	if mode != "Y" && mode != "N" && mode != "D" {
		return false
	}
	c.suspended, c.leave = mode == "N", mode == "Y"
	return true
}

// startChain replaces any chain file that is open: there is no way back to it.
func (s *System) startChain(_ context.Context, args string) error {
	p := newParser(args)
	name := DefaultExtension(p.firstFilespec(), "JCL")
	hasSection := p.more()
	if p.err != nil {
		return p.err
	}
	f, err := s.Open(name, SectorSize)
	if err != nil {
		return err
	}
	data, err := io.ReadAll(f)
	if err != nil {
		return err
	}
	c, err := parseChain(f.Name(), data)
	if err == nil && hasSection {
		err = c.findSection(p.rest)
	}
	if err == nil {
		err = s.countStart(c.name)
	}
	if err == nil {
		s.chain = c
	}
	return err
}

func (s *System) switchChain(_ context.Context, args string) error {
	if s.chain == nil {
		return ErrFileNotOpen
	}
	p := newParser(args)
	if p.need(); !s.chain.setMode(p.rest) {
		return ErrIllegalKeyword
	}
	return nil
}

// chainLine returns the next line of input, and obeys the codes before it. It
// finds none if the chain file ends or is suspended first.
func (s *System) chainLine(ctx context.Context) (line string, found bool, err error) {
	for c := s.chain; s.chain.isActive() && err == nil; {
		if err = s.lookAhead(); err != nil || !s.chain.isActive() {
			break
		}
		record := c.records[c.next]
		if c.next++; record.code == chainInput {
			err = s.lookAhead()
			return record.text, err == nil, err
		}
		err = s.obey(ctx, record)
	}
	return "", false, err
}

// lookAhead acts on what ends or suspends the chain file. The original does so
// before the line in hand is executed, so a last line runs outside chaining.
func (s *System) lookAhead() error {
	for c := s.chain; s.chain.isActive(); c.next++ {
		switch {
		case c.next == len(c.records) || c.records[c.next].code == chainSection:
			s.chain = nil
		case c.records[c.next].code != chainSwitch:
			return nil
		case !c.setMode(strings.ToUpper(strings.TrimSpace(c.records[c.next].text))):
			return syserr.Explainedf(ErrBadFileData, "%s: line %d: /./5 takes Y, N or D", c.name, c.next+1)
		}
	}
	return nil
}

func (s *System) obey(ctx context.Context, record chainRecord) error {
	switch record.code {
	case chainMessage:
		s.showf(ctx, "%s\n", record.text)
	case chainPause:
		s.showf(ctx, "%s\n", record.text)
		return s.awaitEnter(ctx, "CHAINING PAUSE.  PRESS 'ENTER' WHEN READY TO CONTINUE")
	case chainJump:
		if err := s.countStart(s.chain.name); err != nil {
			return err
		}
		return s.chain.findSection(record.text)
	}
	return nil
}

// queueChainLine has a program's next keys come from the chain file.
func (s *System) queueChainLine(ctx context.Context) error {
	if len(s.keyboard.queue) > 0 {
		return nil
	}
	line, found, err := s.chainLine(ctx)
	if found {
		s.keyboard.queue, _ = fs.NameBytes(line + "\r") // it came from NameString
	}
	return err
}

func (s *System) abortChain(ctx context.Context) {
	if s.keyboard.queue = nil; s.chain.isActive() {
		s.chain = nil
		s.endLine(ctx)
		s.show(ctx, "CHAINING ABORTED\n")
	}
}

// statement shows its text only if the command itself is not on the screen.
func (s *System) statement(ctx context.Context, args string) error {
	if p := (parser{rest: args}); s.level.unseen {
		p.more()
		s.showf(ctx, "%s\n", p.rest)
	}
	return nil
}

func (s *System) pause(ctx context.Context, args string) error {
	if err := s.statement(ctx, args); err != nil {
		return err
	}
	return s.awaitEnter(ctx, "PRESS 'ENTER' WHEN READY TO CONTINUE")
}
