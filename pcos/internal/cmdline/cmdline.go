// Package cmdline splits a PCOS command line into its parts:
//
//	fc %n 0:letter.txt,1: +dprt:
//
// has the command's name (fc), an option (%n), two parameters, and a redirection
// word (+dprt:). Blanks or a comma separate the parts. A further comma holds the
// place of a parameter that is left out.
package cmdline

import (
	"errors"
	"strings"
)

const (
	blanks     = " \t"
	separators = blanks + ","
)

// Errors of a line.
var (
	ErrQuote   = errors.New("a text in quotes does not end properly")
	ErrTooMany = errors.New("there are too many parameters")
)

// Syntax holds the rules in which the releases of PCOS differ.
type Syntax struct {
	// MaxParams is the greatest number of parameters, options included.
	MaxParams int

	// CommaEndsOption makes the comma in "%n ," a separator. Otherwise that comma
	// holds the place of the first parameter.
	CommaEndsOption bool
}

// Args are the options and parameters of one command.
type Args struct {
	Options []string // the letters after each %, in lower case
	Params  []Param
}

// Has reports whether an option was given.
func (a Args) Has(option rune) bool {
	return strings.ContainsRune(strings.Join(a.Options, ""), option)
}

// Param returns a parameter by its index, which does not count the options. One
// beyond the end of the line is absent.
func (a Args) Param(index int) Param {
	if index < len(a.Params) {
		return a.Params[index]
	}
	return Param{Position: len(a.Options) + index + 1}
}

// SplitRedirections takes the redirection words, which start with + or -, out of
// a line. It returns the rest of the line as the command.
func SplitRedirections(line string) (command string, redirections []string, err error) {
	rest := strings.TrimLeft(line, blanks)
	for rest != "" {
		token, after, err := cutToken(rest)
		if err != nil {
			return "", nil, err
		}
		next := skipSeparator(after)
		if strings.HasPrefix(token, "+") || strings.HasPrefix(token, "-") {
			redirections = append(redirections, token)
		} else {
			command += strings.TrimSuffix(rest, next)
		}
		rest = next
	}
	return strings.TrimRight(command, separators), redirections, nil
}

// CutName splits a command into its name and the text that follows the name.
func CutName(command string) (name, rest string) {
	end := strings.IndexAny(command, separators)
	if end < 0 {
		return command, ""
	}
	return command[:end], command[end:]
}

// Parse reads the text that follows a command's name.
func (s Syntax) Parse(text string) (Args, error) {
	var args Args
	// Only blanks are skipped here: a comma right after the name leaves out the
	// first parameter.
	rest := strings.TrimLeft(text, blanks)
	for position := 1; rest != ""; position++ {
		token, after, err := cutToken(rest)
		if err != nil {
			return Args{}, err
		}
		if position > s.MaxParams {
			return Args{}, ErrTooMany
		}
		rest = skipSeparator(after)
		isOption := len(token) > 1 && token[0] == '%' && len(args.Params) == 0
		if !isOption {
			args.Params = append(args.Params, newParam(token, position))
			continue
		}
		args.Options = append(args.Options, strings.ToLower(token[1:]))
		if !s.CommaEndsOption {
			rest = strings.TrimLeft(strings.TrimPrefix(after, ","), blanks)
		}
	}
	return args, nil
}

func startsWithQuote(text string) bool {
	return strings.HasPrefix(text, "'") || strings.HasPrefix(text, `"`)
}

// cutToken splits off the text before the next separator. A token that starts
// with a quote runs to the matching quote, and may hold blanks and commas.
func cutToken(line string) (token, rest string, err error) {
	if !startsWithQuote(line) {
		token, rest = CutName(line)
		return token, rest, nil
	}
	_, rest, closed := strings.Cut(line[1:], line[:1])
	if !closed || rest != "" && !strings.Contains(separators, rest[:1]) {
		return "", "", ErrQuote
	}
	return strings.TrimSuffix(line, rest), rest, nil
}

// skipSeparator drops leading blanks with at most one comma among them.
func skipSeparator(line string) string {
	line = strings.TrimLeft(line, blanks)
	line = strings.TrimPrefix(line, ",")
	return strings.TrimLeft(line, blanks)
}
