package pcos

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/dosfamily/internal/syserr"
)

const (
	blanks    = " \t"
	maxNumber = 0xFFFF
)

// An arg is a parameter of a command.
type arg struct {
	text     string
	quoted   bool
	position int // from 1, options included
}

// absent reports a parameter that was left out, or has only its comma.
func (a arg) absent() bool { return a.text == "" && !a.quoted }

// number parses a decimal number, or a hexadecimal one after &.
func (a arg) number() (int, bool) {
	digits, base := a.text, 10
	if hex, ok := strings.CutPrefix(a.text, "&"); ok {
		digits, base = hex, 16
	}
	n, err := strconv.ParseUint(digits, base, 16)
	return int(n), err == nil && !a.quoted
}

// setNumber stores the parameter unless it is absent, and reports false if it is bad.
func (a arg) setNumber(to *int, low, high int) bool {
	n, ok := a.number()
	if ok = ok && low <= n && n <= high; ok {
		*to = n
	}
	return ok || a.absent()
}

// setWord is setNumber for one of several words, in either case.
func (a arg) setWord(to *string, words ...string) bool {
	for _, word := range words {
		if strings.EqualFold(a.text, word) {
			*to = word
			return true
		}
	}
	return a.absent()
}

// blame makes an error's message name this parameter.
func (a arg) blame(err error) error {
	if _, done := err.(parameterError); done || err == nil || stops(err) {
		return err
	}
	return parameterError{err, a.position}
}

// cutToken splits off what stands before the next separator. Within quotes at its
// start, blanks and commas are text.
func cutToken(line string) (token, rest string, err error) {
	if line == "" || line[0] != '\'' && line[0] != '"' {
		end := strings.IndexAny(line+" ", blanks+",")
		return line[:end], line[end:], nil
	}
	end := strings.IndexByte(line[1:], line[0]) + 2
	if end == 1 || end < len(line) && !strings.Contains(blanks+",", line[end:end+1]) {
		return "", "", ErrParameter
	}
	return line[:end], line[end:], nil
}

// skipSeparator drops blanks with at most one comma among them.
func skipSeparator(line string) string {
	return strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(line, blanks), ","), blanks)
}

func isRedirection(token string) bool {
	return strings.HasPrefix(token, "+") || strings.HasPrefix(token, "-")
}

// splitRedirections takes the words such as +dprt: out of a command line.
func splitRedirections(line string) (command string, redirections []string, err error) {
	if length := len([]rune(line)); length > maxCommandLength {
		return "", nil, syserr.Explainedf(ErrParameter, "the command has %d characters, and the limit is %d", length, maxCommandLength)
	}
	for rest := strings.TrimLeft(line, blanks); rest != ""; {
		token, after, err := cutToken(rest)
		if err != nil {
			return "", nil, err
		}
		next := skipSeparator(after)
		if isRedirection(token) {
			redirections = append(redirections, token)
		} else {
			command += rest[:len(rest)-len(next)]
		}
		rest = next
	}
	return strings.TrimRight(command, blanks+","), redirections, nil
}

// A call is one use of a built-in command.
type call struct {
	sys     *System
	options []string // the letters after each %, in lower case
	quiet   bool     // %n
	args    []arg
}

// parseCall reads what follows a command's name.
func (s *System) parseCall(line string) (*call, error) {
	c := &call{sys: s}
	// A comma after the name is no separator, and holds the place of a parameter.
	for rest := strings.TrimLeft(line, blanks); rest != ""; {
		token, after, err := cutToken(rest)
		if err != nil {
			return nil, err
		}
		rest = skipSeparator(after)
		a := arg{text: token, position: len(c.options) + len(c.args) + 1}
		switch {
		case a.position > s.release.maxParameters:
			return nil, a.blame(ErrTooManyParameters)
		case len(token) > 1 && token[0] == '%' && len(c.args) == 0:
			c.options = append(c.options, strings.ToLower(token[1:]))
			if !s.release.commaEndsOption {
				rest = strings.TrimLeft(strings.TrimPrefix(after, ","), blanks)
			}
			continue
		case strings.HasPrefix(token, "'"), strings.HasPrefix(token, `"`):
			a.text, a.quoted = token[1:len(token)-1], true
		}
		c.args = append(c.args, a)
	}
	c.quiet = c.has('n')
	return c, nil
}

func (c *call) has(option rune) bool {
	return strings.ContainsRune(strings.Join(c.options, ""), option)
}

// arg returns a parameter after the options, which may be absent.
func (c *call) arg(i int) arg {
	if i < len(c.args) {
		return c.args[i]
	}
	return arg{position: len(c.options) + i + 1}
}

// firstBad takes a verdict on each parameter in turn, and blames the first bad one.
func (c *call) firstBad(good ...bool) error {
	for i, ok := range good {
		if !ok {
			return c.arg(i).blame(ErrParameter)
		}
	}
	return nil
}

// sayf prints what %n suppresses.
func (c *call) sayf(format string, args ...any) {
	if !c.quiet {
		c.sys.print(fmt.Sprintf(format, args...))
	}
}
