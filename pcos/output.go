package pcos

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/pcos/internal/disk"
)

// Within the package, text is in the system's codes, with one rune for each byte
// as in a file's name, and with LF for a line's end.

func codesOf(text string) []byte {
	codes := make([]byte, 0, len(text))
	for _, r := range text {
		if r > 0xFF {
			r = '?'
		}
		codes = append(codes, byte(r))
	}
	return codes
}

// visible keeps a name from a disk on its line.
func visible(name string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' {
			return '?'
		}
		return r
	}, name)
}

// unifyLines turns CR LF, LF CR and a lone CR into LF.
func unifyLines(codes []byte) []byte {
	return []byte(strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n").Replace(string(codes)))
}

func (s *System) print(text string) { s.emit(codesOf(text), true) }

func (s *System) printf(format string, args ...any) { s.print(fmt.Sprintf(format, args...)) }

// printASCII keeps brackets from turning into national letters on the console.
func (s *System) printASCII(text string) {
	if s.emit(codesOf(text), false); s.route().sinks.has(console) {
		s.console.Print(text)
	}
}

func (s *System) endLine() {
	if s.midLine {
		s.emit([]byte("\n"), false)
		s.console.EndLine() // which the caller may have done already
	}
}

// emit sends text to every sink. One that fails is dropped, and the command fails.
// Without toConsole the user's console is left out, which has shown the text already.
func (s *System) emit(codes []byte, toConsole bool) {
	if len(codes) == 0 {
		return
	}
	s.midLine = codes[len(codes)-1] != '\n'
	if s.route().sinks.has(console) {
		s.show(codes, toConsole)
	}
	for id := printer; id < deviceCount; id++ {
		if !s.route().sinks.has(id) {
			continue
		}
		if err := s.sendText(id, codes); err != nil {
			for i := range s.routes {
				s.routes[i].sinks.remove(id)
			}
			s.sinkFailed(err)
		}
	}
	if s.route().log != nil {
		s.writeLog(s.route().log, withCRLF(codes))
	}
}

// writeLog goes a block at a time, so that the file grows as it does character by character.
func (s *System) writeLog(log *File, text []byte) {
	for piece := range slices.Chunk(text, disk.BlockSize) {
		if _, err := log.Write(piece); err != nil {
			for i := range s.routes {
				if s.routes[i].log == log {
					s.routes[i].setLog(nil)
				}
			}
			s.sinkFailed(err)
			return
		}
	}
}

// sinkFailed brings the screen back, lest the message and all after it be lost.
func (s *System) sinkFailed(err error) {
	s.route().sinks.add(console)
	s.report(err)
}

func withCRLF(codes []byte) []byte { return bytes.ReplaceAll(codes, []byte("\n"), []byte("\r\n")) }

func (s *System) show(codes []byte, toConsole bool) {
	if s.display.screen.Print(codes); toConsole {
		s.console.Print(s.alphabet.decode(codes))
	}
}

func (s *System) sendText(id deviceID, codes []byte) error {
	if id == printer {
		return s.printOnPaper(codes)
	}
	return s.send(id, withCRLF(codes))
}

// DString prints text wherever output goes at present (call 89). Each rune is one
// of the system's codes, and CR, LF or both end a line.
func (s *System) DString(text string) { s.emit(unifyLines(codesOf(text)), true) }

// CrLf starts a new line (call 90).
func (s *System) CrLf() { s.print("\n") }

// DHexByte prints two hexadecimal digits (call 91).
func (s *System) DHexByte(n uint8) { s.printf("%02X", n) }

// DHex prints four hexadecimal digits (call 92).
func (s *System) DHex(n uint16) { s.printf("%04X", n) }

// DHexLong prints eight hexadecimal digits (call 93).
func (s *System) DHexLong(n uint32) { s.printf("%08X", n) }

// DNumW prints a decimal number at the right of a field (call 94).
func (s *System) DNumW(n uint16, width uint8) { s.printf("%*d", int(width), n) }

// DLong prints a decimal number (call 95).
func (s *System) DLong(n uint32) { s.printf("%d", n) }
