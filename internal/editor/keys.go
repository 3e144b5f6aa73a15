package editor

import (
	"strings"

	"example.com/dosfamily/shell"
)

// Help describes the keys, for a command's Details.
const Help = `  ^X save and leave     ^S save             ^Q leave without saving
  arrows, ^P ^N ^B ^F   move                ^A ^E, Home End  line's start, end
  PgUp PgDn  scroll     Tab ^Z  next, last tab stop          ^]  next line
  Enter new line        Ins insert mode     Del ^D delete    ^K  erase the rest
  ^Y delete line        ^U put lines back   ^R restore line  ^L  redraw
  ^W search down        ^G go to the mark   ^V enter a control character
  Esc enters and leaves command mode: GOTO N, DELETE (up to the mark),
  FILE NAME, or a text to search for. ^O or ^T and then a key of the top row:
        ^O               ^T                   ^O              ^T
    1   command mode     insert mode      7   set the mark    last tab stop
    2   delete line      delete           8   search up       search down
    3   split line       join lines       9   text up 1       text down 1
    4   line's start     line's end       0   text up 10      text down 10
    5   put lines back   save             -   text up 20      text down 20
    6   leave            save and leave   =   top             bottom`

// A function is something that a key does.
type function byte

const (
	none function = iota
	typeChar
	enter
	backspace
	deleteChar
	eraseRest
	restoreLine
	deleteLine
	insertBuffer
	splitLine
	joinLines
	setMark
	goToMark
	searchUp
	searchDown
	up
	down
	left
	right
	nextLine
	lineStart
	lineEnd
	tab
	backTab
	textUpLine
	textUpHalf
	textUpScreen
	textDownLine
	textDownHalf
	textDownScreen
	top
	bottom
	toggleInsert
	toggleCommand
	redraw
	save
	saveAndLeave
	abort
)

// ctrl is the difference between the codes of a capital letter and of its control key.
const ctrl = 0x40

// These keys are followed by a second one. The M20 had the keys COMMAND and CONTROL,
// which were held down with a key of the top row. A terminal cannot report that.
const (
	commandPrefix = 'O' - ctrl
	controlPrefix = 'T' - ctrl
	literalPrefix = 'V' - ctrl

	topRow = "1234567890-="
)

var (
	withCommand = [len(topRow)]function{
		toggleCommand, deleteLine, splitLine, lineStart, insertBuffer, abort,
		setMark, searchUp, textUpLine, textUpHalf, textUpScreen, top,
	}
	withControl = [len(topRow)]function{
		toggleInsert, deleteChar, joinLines, lineEnd, save, saveAndLeave,
		backTab, searchDown, textDownLine, textDownHalf, textDownScreen, bottom,
	}
	controlKeys = [' ']function{
		'A' - ctrl: lineStart, 'B' - ctrl: left, 'C' - ctrl: abort, 'D' - ctrl: deleteChar, 'E' - ctrl: lineEnd,
		'F' - ctrl: right, 'G' - ctrl: goToMark, 'H' - ctrl: backspace, 'I' - ctrl: tab, 'K' - ctrl: eraseRest,
		'L' - ctrl: redraw, 'M' - ctrl: enter, 'N' - ctrl: down, 'P' - ctrl: up, 'Q' - ctrl: abort,
		'R' - ctrl: restoreLine, 'S' - ctrl: save, 'U' - ctrl: insertBuffer, 'W' - ctrl: searchDown,
		'X' - ctrl: saveAndLeave, 'Y' - ctrl: deleteLine, 'Z' - ctrl: backTab, '[' - ctrl: toggleCommand, ']' - ctrl: nextLine,
	}
	// specialKeys is indexed by the negated key.
	specialKeys = [...]function{
		-shell.KeyUp: up, -shell.KeyDown: down, -shell.KeyLeft: left, -shell.KeyRight: right,
		-shell.KeyHome: lineStart, -shell.KeyEnd: lineEnd, -shell.KeyPageUp: textDownScreen, -shell.KeyPageDown: textUpScreen,
		-shell.KeyInsert: toggleInsert, -shell.KeyDelete: deleteChar,
	}
)

const rubout = 0x7F

// decode returns a key's function, and for typeChar the character.
func (s *session) decode(key shell.Key) (function, rune) {
	prefix := s.prefix
	s.prefix = 0
	place := strings.IndexRune(topRow, rune(key))
	switch {
	case prefix == commandPrefix && place >= 0:
		return withCommand[place], 0
	case prefix == controlPrefix && place >= 0:
		return withControl[place], 0
	case prefix == literalPrefix && key == '?':
		return typeChar, rubout
	case prefix == literalPrefix && key >= 0:
		return typeChar, rune(key) % ' ' // a letter of either case becomes its control character
	case prefix != 0:
		s.message = "No such function"
	case key == commandPrefix, key == controlPrefix, key == literalPrefix:
		s.prefix = key
	case key == rubout:
		return backspace, 0
	case key >= ' ':
		return typeChar, rune(key)
	case key >= 0:
		return controlKeys[key], 0
	case int(-key) < len(specialKeys):
		return specialKeys[-key], 0
	}
	return none, 0
}
