// Package tape keeps the files of a cassette apart in one stream of bytes.
//
// A tape with one file is just that file's bytes. Each further file starts with
// a mark and the code 1. The mark is the byte FEH and the text "PTDOS TAPE MARK".
// If a file happens to contain the mark, the code 2 follows it there. An empty
// file is the mark and the code 3, so that it differs from a blank tape. Any
// other code belongs to a later version, and is refused.
package tape

import "errors"

// mark has a first byte that occurs nowhere else in it, so two marks never overlap.
const mark = "\xFEPTDOS TAPE MARK"

// The codes that can follow a mark.
const (
	codeNextFile  = 1
	codeLiteral   = 2
	codeEmptyFile = 3
)

// Errors of playing a tape.
var (
	ErrBlank    = errors.New("there is no file on it to read")
	ErrNewer    = errors.New("it has a mark of a later version")
	ErrNoRewind = errors.New("it cannot be rewound")
	ErrEndless  = errors.New("the file on it does not end")
)
