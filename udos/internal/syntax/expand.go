package syntax

import (
	"errors"
	"strings"

	"example.com/dosfamily/shell"
)

const (
	maxParameters = 64
	maxExpansion  = shell.MaxLine
)

// Errors of a command file's line, in the original's words.
var (
	ErrFormal     = errors.New("FORMAL PARAMETER FORMAT ERROR")
	ErrParameter  = errors.New("PARAMETER EXPANSION ERROR")
	ErrUnbalanced = errors.New("UNBALANCED CONDITIONAL EXPANSION")
)

// Expand puts the nth parameter in place of each #n. It keeps what lies within
// n pairs of brackets only if there are at least n parameters.
func Expand(line string, parameters []string) (string, error) {
	var out strings.Builder
	depth := 0
	for line != "" {
		c := line[0]
		line = line[1:]
		switch {
		case c == '[':
			depth++
		case c == ']':
			depth--
			if depth < 0 {
				return "", ErrUnbalanced
			}
		case depth > len(parameters): // the character is left out
		case c == '#':
			rest := strings.TrimLeft(line, "0123456789")
			n, ok := Decimal(strings.TrimSuffix(line, rest), maxParameters)
			if !ok || n == 0 {
				return "", ErrFormal
			}
			if n > len(parameters) || out.Len() > maxExpansion {
				return "", ErrParameter
			}
			out.WriteString(parameters[n-1])
			line = rest
		default:
			out.WriteByte(c)
		}
	}
	return out.String(), nil
}
