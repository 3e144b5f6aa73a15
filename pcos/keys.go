package pcos

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/pcos/internal/keyboard"
)

// KeyLocks says which of the keyboard's two locks are on.
type KeyLocks int

// The locks. They can be added.
const (
	ShiftLock  KeyLocks = keyboard.ShiftLock  // small letters and capitals change places
	CursorLock KeyLocks = keyboard.CursorLock // the keypad's digits and arrows do
)

// SetKeyLocks sets the locks and returns their former state (call 114, and CKEY
// with %f).
func (s *System) SetKeyLocks(locks KeyLocks) (former KeyLocks) {
	former, s.keys.Locks = KeyLocks(s.keys.Locks), int(locks&(ShiftLock|CursorLock))
	return former
}

// KeyCode returns the character or function that a key gives, as CKEY shows it.
func (s *System) KeyCode(key byte) byte { return s.keys.Codes[key] }

// LineTerminator returns the key that ended the last typed line: 0 for ENTER, 1
// for S1 and 2 for S2 (LTERM). A key becomes S1 or S2 when CKEY gives it the code
// &A8 or &A9.
func (s *System) LineTerminator() int { return s.terminator }

// code reads a parameter that is a number or one character.
func (a arg) code() (byte, bool) {
	if n, ok := a.number(); ok {
		return byte(n), n <= 0xFF
	}
	codes := codesOf(a.text)
	if len(codes) != 1 {
		return 0, false
	}
	return codes[0], true
}

func (s *System) ckey(_ context.Context, c *call) error {
	number, isNumber := c.arg(0).number()
	switch {
	case !isNumber, number > 0xFF, c.has('f') && number > int(ShiftLock|CursorLock):
		return c.arg(0).blame(ErrParameter)
	case c.has('f') && len(c.args) > 1:
		return ErrTooManyParameters
	case c.has('f'):
		s.SetKeyLocks(KeyLocks(number))
	case len(c.args) == 1:
		s.printf("KEY  = %3d\nCODE = %3d\n", number, s.KeyCode(byte(number)))
	default:
		code, ok := c.arg(1).code()
		if !ok {
			return c.arg(1).blame(ErrParameter)
		}
		s.keys.Codes[number] = code
	}
	return nil
}

func (s *System) pkey(ctx context.Context, c *call) error {
	if len(c.args) == 0 {
		return s.listKeys(ctx, c)
	}
	code, ok := c.arg(0).code()
	if !ok {
		return c.arg(0).blame(ErrParameter)
	}
	var text []byte
	for _, a := range c.args[1:] {
		switch n, isNumber := a.number(); {
		case isNumber && n > 0xFF:
			return a.blame(ErrParameter)
		case isNumber:
			text = append(text, byte(n))
		default:
			text = append(text, codesOf(a.text)...)
		}
	}
	_, taken := s.keys.Texts[code]
	switch clears := len(c.args) == 1; {
	case s.release.guardsKeys && clears && !taken:
		return ErrParameter
	case s.release.guardsKeys && !clears && taken:
		return ErrKeyExists
	case clears:
		delete(s.keys.Texts, code)
	default:
		s.keys.Texts[code] = text
	}
	return nil
}

func (s *System) listKeys(ctx context.Context, c *call) error {
	s.printf("Code  Char%38s\n%s\n", "String", strings.Repeat("-", s.display.screen.Mode.Columns))
	for _, code := range slices.Sorted(maps.Keys(s.keys.Texts)) {
		s.printf("%4d   %c  : %s\n", code, choose(printable(code), code, ' '), spell(s.keys.Texts[code]))
	}
	if !c.pages() {
		return nil
	}
	s.print("< Press any key to exit >\n")
	_, err := s.readKey(ctx)
	return err
}

func printable(code byte) bool { return ' ' <= code && code <= '~' }

// spell writes a key's text with numbers for the codes that cannot be shown.
func spell(text []byte) string {
	var parts []string
	for i, code := range text {
		switch {
		case !printable(code):
			parts = append(parts, strconv.Itoa(int(code)))
		case i > 0 && printable(text[i-1]):
			parts[len(parts)-1] += string(code)
		default:
			parts = append(parts, string(code))
		}
	}
	return strings.Join(parts, ",")
}
