package pcos

import (
	"golang.org/x/text/encoding"

	"example.com/dosfamily/pcos/internal/keyboard"
	"example.com/dosfamily/pcos/internal/national"
)

// KeyLocks says which of the keyboard's two locks are on.
type KeyLocks int

// The locks. They can be added.
const (
	ShiftLock  KeyLocks = keyboard.ShiftLock  // small letters and capitals change places
	CursorLock KeyLocks = keyboard.CursorLock // the keypad's digits and arrows change places
)

const allLocks = ShiftLock | CursorLock

// SetKeyLocks sets the locks and returns their former state (call 114, and CKEY
// with %f).
func (s *System) SetKeyLocks(locks KeyLocks) (former KeyLocks) {
	former = KeyLocks(s.input.keys.Locks)
	s.input.keys.Locks = int(locks & allLocks)
	return former
}

// KeyCode returns the character or function that a key gives, as CKEY shows it.
func (s *System) KeyCode(key byte) byte { return s.input.keys.Codes[key] }

// LineTerminator returns the key that ended the last typed line: 0 for ENTER, 1
// for S1 and 2 for S2 (LTERM). S1 and S2 were two further ENTER keys of the M20.
// Any key becomes one of them when CKEY gives it the code &A8 or &A9.
func (s *System) LineTerminator() int { return s.input.terminator }

// Charset returns the character set that SLANG has chosen.
func (s *System) Charset() encoding.Encoding { return s.alphabet.Encoding }

// country returns the country that SLANG has chosen.
func (s *System) country() national.Country {
	country, _ := national.Lookup(s.settings.Country) // the settings are always valid
	return country
}

// setCountry loads a country's keys, characters and font.
func (s *System) setCountry(number int) {
	s.settings.Country = number
	s.alphabet = s.country().Alphabet()
	s.input.alphabet = s.alphabet
	s.input.keys.SetLayout(s.country().Layout)
	s.display.setAlphabet(s.alphabet)
}

// unicode returns the characters that a string of codes stands for.
func (s *System) unicode(text string) string { return s.alphabet.Decode(codesOf(text)) }
