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
	"fmt"
	"strings"
)

const (
	blanks     = " \t"
	separators = blanks + ","
	quotes     = `'"`
	hexMark    = "&"

	// nameEnders are the characters that start something else, wherever they stand.
	nameEnders = separators + quotes + hexMark + "+"
)

// The causes of a ParamError.
var (
	ErrQuote    = errors.New("a text in quotes has no end")
	ErrTooLarge = errors.New("a number does not fit in 16 bits")
	ErrTooMany  = errors.New("there are too many parameters")
)

// A ParamError says why a parameter cannot be read.
type ParamError struct {
	Position int
	Cause    error
}

func (e *ParamError) Error() string { return fmt.Sprintf("parameter %d: %v", e.Position, e.Cause) }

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

	// Redirections are the words that are attached to a name, as in "vq 1:+prt".
	Redirections []string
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

// A Line is a command line without the separators between its three parts.
type Line struct {
	Lasting []string // the redirection words before the command
	Command string   // its name and parameters, which may be empty
	Passing []string // the words among or after those, which hold for this command only
}

// Split takes the redirection words, which start with + or -, out of a line. It
// leaves a word that is attached to the one before it for Parse to find.
func Split(text string) Line {
	var line Line
	for rest := skipSeparator(text); rest != ""; {
		word, after := cutWord(rest)
		next := skipSeparator(after)
		switch {
		case !isRedirection(word):
			line.Command += strings.TrimSuffix(rest, next)
		case line.Command == "":
			line.Lasting = append(line.Lasting, splitAttached(word)...)
		default:
			line.Passing = append(line.Passing, splitAttached(word)...)
		}
		rest = next
	}
	line.Command = strings.TrimRight(line.Command, blanks)
	return line
}

func isRedirection(word string) bool { return strings.IndexAny(word, "+-") == 0 }

// splitAttached splits "+prt+cc" before each plus sign.
func splitAttached(text string) []string {
	words := strings.Split(text[1:], "+")
	for i := range words {
		words[i] = "+" + words[i]
	}
	words[0] = text[:len(words[0])] // the first keeps its own sign
	return words
}

// cutWord splits off the text before the next separator that is not in quotes.
func cutWord(text string) (word, rest string) {
	rest = text
	for rest != "" && !startsWithSeparator(rest) {
		_, rest, _ = cutToken(rest) // an open quote takes the rest, and Parse reports it
	}
	return strings.TrimSuffix(text, rest), rest
}

// CutName splits a command into its name and the text that follows the name.
func CutName(command string) (name, rest string) { return cutAtAny(command, nameEnders) }

// CutAtSeparator is CutName for a name that only a blank or a comma ends.
func CutAtSeparator(command string) (name, rest string) { return cutAtAny(command, separators) }

func cutAtAny(command, enders string) (name, rest string) {
	end := strings.IndexAny(command, enders)
	if end < 0 {
		return command, ""
	}
	return command[:end], command[end:]
}

// Parse reads the text that follows a command's name. Its error is a *ParamError.
func (s Syntax) Parse(text string) (Args, error) {
	var args Args
	// Only blanks are skipped here: a comma right after the name leaves out the
	// first parameter.
	rest := strings.TrimLeft(text, blanks)
	for rest != "" {
		position := len(args.Options) + len(args.Params) + 1
		token, after, err := cutToken(rest)
		switch {
		case err != nil:
		case position > s.MaxParams:
			err = ErrTooMany
		case isTooLarge(token):
			err = ErrTooLarge
		}
		if err != nil {
			return Args{}, &ParamError{position, err}
		}
		rest = skipSeparator(after)
		switch {
		case isRedirection(token):
			args.Redirections = append(args.Redirections, token)
		case len(token) > 1 && token[0] == '%' && len(args.Params) == 0:
			args.Options = append(args.Options, strings.ToLower(token[1:]))
			if !s.CommaEndsOption {
				rest = strings.TrimLeft(strings.TrimPrefix(after, ","), blanks)
			}
		default:
			args.Params = append(args.Params, newParam(token, position))
		}
	}
	return args, nil
}

func startsWithQuote(text string) bool { return strings.IndexAny(text, quotes) == 0 }

func startsWithSeparator(text string) bool { return strings.IndexAny(text, separators) == 0 }

// cutToken splits off a text in quotes, a hexadecimal number, or a name. The next
// token may follow it without a separator. Before a separator, the token is empty.
func cutToken(text string) (token, rest string, err error) {
	switch {
	case startsWithQuote(text):
		var closed bool
		_, rest, closed = strings.Cut(text[1:], text[:1])
		if !closed {
			err = ErrQuote
		}
	case strings.HasPrefix(text, hexMark):
		rest = strings.TrimLeft(text[len(hexMark):], hexDigits)
	default:
		_, rest = CutName(strings.TrimPrefix(text, "+"))
	}
	return strings.TrimSuffix(text, rest), rest, err
}

// skipSeparator drops leading blanks with at most one comma among them.
func skipSeparator(line string) string {
	line = strings.TrimLeft(line, blanks)
	line = strings.TrimPrefix(line, ",")
	return strings.TrimLeft(line, blanks)
}
