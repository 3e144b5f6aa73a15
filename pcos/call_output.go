package pcos

import (
	"context"
	"fmt"
	"io"
	"slices"

	"example.com/dosfamily/internal/hosttext"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
)

// Output returns the writer for an added command's UTF-8 text. The text goes where
// that of the built-in commands goes, so redirection words such as +d apply to it,
// and so does Capture. A character that the national set lacks is written as "?",
// and makes Write return an *fs.CharError.
func (s *System) Output(ctx context.Context) io.Writer {
	return hosttext.NewWriter(func(text string) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		codes, lacking := s.alphabet.Encode(text)
		s.emit(codes)
		return lacking
	})
}

// DString prints text wherever output goes at present (call 89). Each rune is one
// of the system's codes, and CR, LF or both end a line.
func (s *System) DString(text string) { s.emit(unifyLines(codesOf(text))) }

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

func (s *System) print(text string) { s.emit(codesOf(text)) }

func (s *System) printf(format string, args ...any) { s.print(fmt.Sprintf(format, args...)) }

// printASCII is print for help texts, whose brackets must not turn into national
// letters on the console.
func (s *System) printASCII(text string) {
	if s.route().sinks.has(console) && !s.display.isLive() {
		s.console.Print(text)
	}
	s.record(codesOf(text))
}

// emit sends text to every sink, which is a device or file that output goes to.
func (s *System) emit(codes []byte) {
	if s.route().sinks.has(console) {
		s.display.show(forScreen(codes))
	}
	s.copyToSinks(codes)
}

// echo is emit for typed keys, which the user's console may be set not to show.
func (s *System) echo(codes []byte) {
	if s.console.NoEcho {
		s.record(codes)
	} else {
		s.emit(codes)
	}
}

// record is emit for text that the user's console has shown already. The text
// still goes to the M20's own screen, and to the other sinks.
func (s *System) record(codes []byte) {
	if s.route().sinks.has(console) {
		s.display.draw(forScreen(codes))
	}
	s.copyToSinks(codes)
}

// copyToSinks sends text to every sink but the console. A sink that fails is
// dropped, and the command fails.
func (s *System) copyToSinks(codes []byte) {
	if len(codes) == 0 {
		return
	}
	s.midLine = codes[len(codes)-1] != '\n'
	for id := printer; id < deviceCount; id++ {
		if s.route().sinks.has(id) {
			s.writeSink(id, codes)
		}
	}
	if log := s.route().log; log != nil {
		s.writeLog(log, codes)
	}
}

// endLine starts a new line, unless the output is at the start of one.
func (s *System) endLine() {
	if s.midLine {
		s.record([]byte("\n"))
		s.console.EndLine() // which does nothing if a caller has ended the line there
	}
}

// writeSink sends output to the printer or to a port.
func (s *System) writeSink(id deviceID, codes []byte) {
	var err error
	if id == printer {
		err = s.printOnPaper(codes)
	} else {
		err = s.ports[id].send(withCRLF(codes))
	}
	if err == nil {
		return
	}
	for i := range s.routes {
		s.routes[i].sinks.remove(id)
	}
	s.sinkFailed(err)
}

// writeLog sends output to the file of a +d word. It writes a block at a time, so
// that the file grows in the same steps as on the original.
func (s *System) writeLog(log *File, codes []byte) {
	for piece := range slices.Chunk(withCRLF(codes), disk.BlockSize) {
		if _, err := log.Write(piece); err != nil {
			s.dropLog(log)
			s.sinkFailed(err)
			return
		}
	}
}

// sinkFailed reports the failure of a sink. It switches the screen on first, since
// otherwise the message and all later output could be lost.
func (s *System) sinkFailed(err error) {
	s.route().sinks.add(console)
	s.report(err)
}

// printOnPaper sends text to the printer, laid out as SFORM has set.
func (s *System) printOnPaper(codes []byte) error {
	codes = s.paper.layOut(codes, s.settings.Form)
	if s.settings.Form.Serial {
		return s.ports[serial].send(withCRLF(codes))
	}
	if _, err := io.WriteString(s.config.Printer, s.alphabet.Decode(codes)); err != nil {
		return syserr.Explained(ErrTimeOut, err)
	}
	return nil
}
