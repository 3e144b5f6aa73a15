package pcos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/pcos/internal/disk"
)

// selectFiles returns the files that a parameter names, of which there is at
// least one, and whether it has wildcards.
func (s *System) selectFiles(text string) (entries []entry, several bool, err error) {
	spec, err := parseSelection(text)
	switch {
	case text == "":
		return nil, false, ErrParameter
	case err != nil || spec.name == "":
		return nil, false, ErrFileName
	}
	v, err := s.use(spec.volume)
	if err != nil {
		return nil, false, err
	}
	if !spec.hasWildcards() {
		e, err := v.find(spec)
		if err != nil {
			return nil, false, cmp.Or(s.checkEnabled(v), err)
		}
		return []entry{e}, false, nil
	}
	for _, f := range v.search(spec) {
		entries = append(entries, entry{f, v, spec.password})
	}
	if len(entries) == 0 {
		return nil, true, cmp.Or(translate(v.DirectoryErr()), error(ErrFileNotFound))
	}
	return entries, true, nil
}

func (s *System) fnew(_ context.Context, c *call) error {
	name := c.arg(0)
	if name.absent() {
		return ErrParameter
	}
	blocks := 0
	if !c.arg(1).setNumber(&blocks, 0, 0xFFFF) || blocks != 0 && blocks < s.release.leastBlocks {
		return name.blame(ErrParameter)
	}
	return name.blame(s.reserve(c, name.text, max(cmp.Or(blocks, s.settings.ExtentSize), leastFileBlocks)))
}

func (s *System) reserve(c *call, name string, blocks int) error {
	v, spec, err := s.locate(name)
	if err != nil {
		return err
	}
	switch _, err := v.Find(spec.name); {
	case err == nil:
		return ErrFileExists
	case blocks > v.Capacity():
		return s.release.tooManyBlocks
	}
	missing := 0
	if run := v.LongestRun().Count; s.release.newFileIsOneExtent && blocks <= v.Free() {
		missing = max(blocks-max(run, leastFileBlocks), 0)
	}
	if _, err = v.create(spec, blocks-missing); err == nil && missing > 0 {
		c.sayf("Full Extents Not Allocated: %d\n", missing)
	}
	return err
}

func (s *System) frename(_ context.Context, c *call) error {
	if c.arg(0).absent() || c.arg(1).absent() {
		return ErrParameter
	}
	return s.Rename(c.arg(0).text, c.arg(1).text)
}

func (s *System) fkill(ctx context.Context, c *call) error {
	if len(c.args) == 0 {
		return ErrParameter
	}
	for _, a := range c.args {
		if err := s.killSelection(ctx, c, a); err != nil {
			return err
		}
	}
	return nil
}

// killSelection reports a file's failure itself, with the file's name before it.
func (s *System) killSelection(ctx context.Context, c *call, a arg) error {
	report := func(name string, err error) {
		s.printError(visible(name)+": ", a.blame(err))
		s.note(err)
	}
	entries, asks, err := s.selectFiles(a.text)
	if err != nil {
		report(a.text, err)
		return nil
	}
	several := asks
	if pattern, _, _ := strings.Cut(withoutVolume(a.text), "/"); pattern == "*" && s.release.asksOnceForAll {
		yes, err := c.insist(ctx, fmt.Sprintf("Delete all files on  %s ? ", entries[0].volume.qualify("")))
		if asks = false; !yes {
			return err
		}
	}
	for _, e := range entries {
		if asks {
			if yes, err := c.insist(ctx, fmt.Sprintf("Delete  %s ? ", e.volume.qualify(e.Name))); err != nil {
				return err
			} else if !yes {
				continue
			}
		}
		report(choose(several, e.Name, withoutVolume(a.text)), s.remove(e))
	}
	return nil
}

// insist repeats a single-key question until the answer is y or n.
func (c *call) insist(ctx context.Context, question string) (bool, error) {
	for {
		if answer, err := c.askKey(ctx, question, 'y'); err != nil || answer == 'y' || answer == 'n' {
			return answer == 'y' && err == nil, err
		}
	}
}

func (s *System) rkill(_ context.Context, c *call) error {
	name := c.arg(0)
	if name.absent() {
		return ErrParameter
	}
	v, spec, err := s.locate(name.text)
	if err != nil {
		return name.blame(err)
	}
	switch err := v.Restore(spec.name); {
	case err == disk.ErrOverwritten && s.release.reportsCorruptFile:
		s.print("Error:  File Corrupt\n")
		s.note(ErrFileNotFound)
	case err == disk.ErrOverwritten:
		return name.blame(ErrFileNotFound)
	case err != nil:
		return name.blame(translate(err))
	default:
		c.sayf("File Successfully Repaired\n")
	}
	return nil
}

// An alteration is what a command does to the attributes of files.
type alteration struct {
	question string // before each file of a selection
	access   access
	apply    func(*disk.Attributes)

	skipsUnchanged bool
}

// alter applies an alteration to what one parameter selects, up to the first failure.
func (s *System) alter(ctx context.Context, c *call, selection string, how alteration) error {
	entries, several, err := s.selectFiles(selection)
	for _, e := range entries {
		changed := e.Attributes
		how.apply(&changed)
		question := how.question + e.volume.qualify(e.Name)
		if several && how.skipsUnchanged && changed == e.Attributes {
			c.sayf("%s...no change.\n", question)
			continue
		}
		if several {
			if answer, err := c.askKey(ctx, question+" ? ", 'y'); err != nil {
				return err
			} else if answer != 'y' {
				continue
			}
		}
		if err := s.admit(e, how.access); err != nil {
			return err
		}
		if err := e.SetAttributes(changed); err != nil {
			return translate(err)
		}
	}
	return err
}

func (s *System) setProtection(question string, protected bool) func(context.Context, *call) error {
	how := alteration{question, protecting, func(a *disk.Attributes) { a.Protected = protected }, true}
	return func(ctx context.Context, c *call) error {
		if len(c.args) == 0 {
			return ErrParameter
		}
		for _, a := range c.args {
			if err := s.alter(ctx, c, a.text, how); err != nil {
				return a.blame(err)
			}
		}
		return nil
	}
}

func (s *System) fpass(ctx context.Context, c *call) error {
	last := len(c.args) - 1
	if last < 1 || !disk.ValidName(c.args[last].text) {
		return ErrParameter
	}
	return s.setPasswords(ctx, c, c.args[:last], "Set Password on  ", c.args[last].text)
}

func (s *System) fdepass(ctx context.Context, c *call) error {
	if len(c.args) == 0 {
		return ErrParameter
	}
	return s.setPasswords(ctx, c, c.args, "Delete Password of  ", "")
}

func (s *System) setPasswords(ctx context.Context, c *call, selections []arg, question, password string) error {
	how := alteration{question: question, access: changing, apply: func(a *disk.Attributes) { a.Password = password }}
	for _, a := range selections {
		if err := s.alter(ctx, c, a.text, how); err != nil {
			return err
		}
	}
	return nil
}

func (s *System) ffree(ctx context.Context, c *call) error {
	selection := c.arg(0)
	spec, err := parseSelection(selection.text)
	if err != nil {
		return selection.blame(err)
	}
	if yes, err := c.askLine(ctx, "You may not change disks while FFree in progress.  Continue? ", `Answer "y" or "n", please: `); !yes {
		return err
	}
	v, err := s.useEnabled(spec.volume)
	if err == nil && spec.name != "" {
		_, _, err = s.selectFiles(selection.text)
	}
	if err != nil {
		return selection.blame(err)
	}
	c.sayf("\n")
	before := v.Free()
	for _, f := range v.search(spec) {
		outcome, err := s.trim(entry{f, v, spec.password})
		if err != nil {
			return selection.blame(err)
		}
		c.sayf("%s%s\n", withLeader(visible(f.Name)), outcome)
	}
	c.sayf("\nFFree complete -- %5d block(s) freed\n", v.Free()-before)
	return nil
}

// trim gives back a file's spare blocks, and says how that went.
func (s *System) trim(e entry) (string, error) {
	before := e.Allocated()
	switch err := s.admit(e, changing); {
	case errors.Is(err, ErrPassword):
		return "password required", nil
	case errors.Is(err, ErrWriteProtected):
		return "write-protected", nil
	case errors.Is(err, ErrFileOpen): // it is where this very report goes
	case err != nil:
		return "", err
	default:
		if err := e.Reserve(min(disk.BlocksFor(e.Size), e.DataBlocks())); err != nil {
			return "", translate(err)
		}
	}
	return fmt.Sprintf("%4d block(s) freed", before-e.Allocated()), nil
}

// withLeader follows a name with a blank and a row of dots.
func withLeader(name string) string {
	const leader = ". . . . . . . . . ."
	return name + " " + leader[len([]rune(name))+1:]
}
