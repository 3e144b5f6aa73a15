package fs

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A listing is the text of a program with numbered lines. A line may hold any
// byte: graphics in a string, or a line feed that continues the line on the
// screen. On the host such a byte is written \xNN, so that each line of the
// program stays one line of text and can be put back as it was.

var byteEscape = regexp.MustCompile(`\\x[0-9A-F]{2}`)

const escapeLength = len(`\xNN`)

// isListing reports whether a text has lines, and each of them begins with a number.
func isListing(text, newline string) bool {
	if newline == "" {
		return false
	}
	numbered := false
	for line := range strings.SplitSeq(text, newline) {
		line = strings.TrimLeft(line, " ")
		if line == "" {
			continue
		}
		if line[0] < '0' || line[0] > '9' {
			return false
		}
		numbered = true
	}
	return numbered && strings.Contains(text, newline)
}

// listingToHost is ToHost for what is known to be a listing.
func (t Text) listingToHost(listing []byte) []byte {
	numbered := isListing(string(listing), t.Newline)
	if host, err := t.ToHost(listing); err == nil && !numbered {
		return host
	}
	var host []byte
	for rest := string(listing); rest != ""; {
		if after, ok := strings.CutPrefix(rest, t.Newline); ok && t.Newline != "" {
			host = append(host, '\n')
			rest = after
			continue
		}
		looksEscaped := rest[0] == '\\' && byteEscape.MatchString(rest[:min(len(rest), escapeLength)])
		if char, ok := t.listedChar(rest[0]); ok && !looksEscaped {
			host = append(host, char...)
		} else {
			host = fmt.Appendf(host, `\x%02X`, rest[0])
		}
		rest = rest[1:]
	}
	return host
}

// listedChar returns the character for a byte within a line of a listing, or
// false if the byte has to be escaped.
func (t Text) listedChar(c byte) (string, bool) {
	char := t.decode([]byte{c})
	r, _ := utf8.DecodeRuneInString(char)
	return char, r != utf8.RuneError && (r == '\t' || !unicode.IsControl(r))
}

// appendListingLine is appendLine for a listing. It undoes only the escapes that
// listingToHost could have made.
func (t Text) appendListingLine(data []byte, line string, number int) ([]byte, error) {
	done := 0
	for _, match := range byteEscape.FindAllStringIndex(line, -1) {
		start, end := match[0], match[1]
		code, _ := strconv.ParseUint(line[start+len(`\x`):end], 16, 8) // the pattern has checked it
		if _, plain := t.listedChar(byte(code)); plain && code != '\\' {
			continue
		}
		var err error
		data, err = t.appendLine(data, line[done:start], number)
		if err != nil {
			return nil, err
		}
		data = append(data, byte(code))
		done = end
	}
	return t.appendLine(data, line[done:], number)
}
