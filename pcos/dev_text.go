package pcos

import (
	"bytes"
	"math"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/national"
)

// Within this package, text is in the M20's own one-byte codes, and LF ends a
// line. A []byte holds the codes as they are. A string holds one rune for each
// code, as the name of a file on a disk does; fs.NameString makes such a string.

// codesOf returns the codes in a string. A rune that is no code becomes ?.
func codesOf(text string) []byte {
	codes := make([]byte, 0, len(text))
	for _, r := range text {
		if r > math.MaxUint8 {
			r = '?'
		}
		codes = append(codes, byte(r))
	}
	return codes
}

// encodeTyped returns the codes of Unicode text that the user has typed.
func encodeTyped(alphabet *national.Alphabet, text string) ([]byte, error) {
	codes, err := alphabet.Encode(text)
	if err != nil {
		return nil, syserr.Explained(ErrParameter, err)
	}
	return codes, nil
}

// visible replaces control codes with ?, so that a name from a disk cannot break
// the line on which it is shown.
func visible(name string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' {
			return '?'
		}
		return r
	}, name)
}

// isControl reports whether a code is a control code other than tab.
func isControl(code rune) bool { return code < ' ' && code != '\t' }

// withoutControls drops the control codes, except tabs.
func withoutControls(text string) string {
	return strings.Map(func(r rune) rune {
		if isControl(r) {
			return -1
		}
		return r
	}, text)
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n")

// unifyLines turns CR LF, LF CR and a lone CR into LF.
func unifyLines(codes []byte) []byte { return []byte(lineEnds.Replace(string(codes))) }

// withCRLF gives text the line ends that files and ports get.
func withCRLF(codes []byte) []byte { return bytes.ReplaceAll(codes, []byte("\n"), []byte("\r\n")) }
