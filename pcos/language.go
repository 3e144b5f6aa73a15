package pcos

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/unicode/norm"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/charset"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/keyboard"
)

// A country is a national keyboard with its character set.
type country struct {
	language string // as SLANG spells it
	charset  string
	layout   keyboard.Layout
}

// unitedStates is the default, and the one country that puts the month first.
const unitedStates = 4

// countries is indexed by SLANG's numbers, of which 9 is unused.
var countries = [...]country{
	0: {"Italian", "italian", keyboard.Layout{
		Plain:   "<abcdefghijkl,nopqrstuvzxyw{#]\"'(_}^\\)-~$m`*;:|",
		Shifted: ">ABCDEFGHIJKL?NOPQRSTUVZXYW0123456789[+=&M%@./!",
	}},
	1: {"West German", "german", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxzy0123456789~'}+|{#,.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXZY=!\"@$%&/()?`]*\\[^;:_",
	}},
	2: {"French", "french", keyboard.Layout{
		Plain:   "<qbcdefghijkl,noparstuvzxyw@#{\"'(-}_\\)=^$m|`;:!",
		Shifted: ">QBCDEFGHIJKL?NOPARSTUVZXYW0123456789[+~*M%&./]",
	}},
	3: {"English/British", "british", keyboard.American},
	4: {"English/American", "ascii", keyboard.American},
	5: {"Spanish", "spanish", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789'`}+|{~,.-",
		Shifted: `>ABCDEFGHIJKLMNOPQRSTUVWXYZ=!"#$%&/()?^]*\[@;:_`,
	}},
	6: {"Portugese", "portuguese", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789'`}+|{~,.-",
		Shifted: `>ABCDEFGHIJKLMNOPQRSTUVWXYZ=!"#$%&/()?^]*\[@;:_`,
	}},
	7: {"Swedish Finnish", "swedish", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789+@}~|{',.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXYZ=!\"#$%&/()?`]^\\[*;:_",
	}},
	8: {"Danish", "danish", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789+@}~{|',.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXYZ=!\"#$%&/()?`]^[\\*;:_",
	}},
	10: {"Yugoslavian", "yugoslav", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxzy0123456789/+`{~|},.-",
		Shifted: `>ABCDEFGHIJKLMNOPQRSTUVWXZY=!"#$%&'()?*@[^\];:_`,
	}},
	11: {"Norwegian", "norwegian", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789+@}~|{',.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXYZ=!\"#$%&/()?`]^\\[*;:_",
	}},
	12: {"Greek", "greek", keyboard.Layout{
		Plain:   "\\\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xCA\xCB\xCC\xCD\xCE\xCF\xD0\xAF\xD2\xD3\xD4\xD5\xD6\xD7\xD8\xD9\xDA0123456789-^@[;:],./",
		Shifted: "\xDCABCDEFGHIJKLMNOPQRSTUVWXYZ_!\"#$%&'()=\xDE\xC0\xDB+*\xDD<>?",
	}},
	13: {"French Swiss", "swiss", keyboard.Layout{
		Plain:        "<abcdefghijklmnopqrstuvwxzy0123456789'^]@~[$,.-",
		Shifted:      ">ABCDEFGHIJKLMNOPQRSTUVWXZY=+\"*\\%&/()?`}!|{#;:_",
		FixedControl: true,
	}},
	14: {"German Swiss", "swiss", keyboard.Layout{
		Plain:        "<abcdefghijklmnopqrstuvwxzy0123456789'^}@|{$,.-",
		Shifted:      ">ABCDEFGHIJKLMNOPQRSTUVWXZY=+\"*\\%&/()?`]!~[#;:_",
		FixedControl: true,
	}},
	15: {"Original German", "german", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxzy0123456789~^}+|{$,.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXZY/;\"=%&()_@:`]*\\[#?!'",
	}},
	16: {"Datev German", "german", keyboard.Layout{
		Plain:        "<abcdefghijklmnopqrstuvwxzy0123456789~'}+|{#,.-",
		Shifted:      ">ABCDEFGHIJKLMNOPQRSTUVWXZY=!\"@$%&/()?`]*\\[^;:_",
		FixedControl: true, Extra: "\xAA\xAB\xAF\xAC",
	}},
}

func isCountry(number int) bool {
	return 0 <= number && number < len(countries) && countries[number].language != ""
}

// alphabet is a character set, ready for use.
type alphabet struct {
	encoding encoding.Encoding
	chars    [256]rune // utf8.RuneError for a code that has none
}

func newAlphabet(name string) *alphabet {
	a := new(alphabet)
	a.encoding, _ = charset.Named(name) // the names are constants
	var codes [256]byte
	for code := range codes {
		codes[code] = byte(code)
	}
	chars, _ := a.encoding.NewDecoder().Bytes(codes[:]) // decoding never fails
	copy(a.chars[:], []rune(string(chars)))
	return a
}

// decode returns the characters that codes stand for.
func (a *alphabet) decode(codes []byte) string {
	var text strings.Builder
	for _, code := range codes {
		text.WriteRune(a.chars[code])
	}
	return text.String()
}

// code returns a character's code. All of ASCII stands for itself, so that a
// German can type the @ that shows as a section sign.
func (a *alphabet) code(char rune) (byte, bool) {
	if 0 <= char && char <= unicode.MaxASCII {
		return byte(char), true
	}
	for code, own := range a.chars {
		if own == char && char != utf8.RuneError {
			return byte(code), true
		}
	}
	return 0, false
}

// encode returns the codes of typed text. The error names a character that has none.
func (a *alphabet) encode(text string) ([]byte, error) {
	var codes []byte
	for _, char := range norm.NFC.String(text) {
		code, ok := a.code(char)
		if !ok {
			return nil, syserr.Explained(ErrParameter, &fs.CharError{Char: char})
		}
		codes = append(codes, code)
	}
	return codes, nil
}

// Charset returns the character set that SLANG has chosen.
func (s *System) Charset() encoding.Encoding { return s.alphabet.encoding }

// setCountry loads a country's keys, characters and font.
func (s *System) setCountry(number int) {
	s.settings.Country, s.alphabet = number, newAlphabet(countries[number].charset)
	s.keys.SetLayout(countries[number].layout)
	s.display.own, s.display.builtIn = nil, nil
}

func (s *System) slang(ctx context.Context, c *call) error {
	number, ok := c.arg(0).number()
	if ok && !isCountry(number) {
		return ErrParameter
	}
	if !ok {
		s.print(s.release.languageMenu)
	}
	for !ok || !isCountry(number) {
		answer, err := s.readLine(ctx, s.release.languagePrompt, withoutHost)
		if answer = strings.TrimSpace(answer); err != nil || strings.EqualFold(answer, "q") {
			return err
		}
		number, ok = arg{text: answer}.number()
	}
	s.settings.MonthFirst = number == unitedStates
	s.display.screen.KeepFont(s.font())
	s.setCountry(number)
	c.sayf("Language requested : %s    (%d)\n", countries[number].language, number)
	return nil
}
