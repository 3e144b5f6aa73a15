package repl

import (
	"io"
	"syscall"
)

// Bits of a console's output mode. A new console has only the first set, and shows
// escape sequences as text until it has both.
const (
	enableProcessedOutput           = 0x0001
	enableVirtualTerminalProcessing = 0x0004
)

// enableEscapes makes a console obey ANSI escape sequences, and returns the
// function that undoes this. It fails on a console from before Windows 10.
func enableEscapes(fd uintptr) (restore func(), err error) {
	var before uint32
	if err := syscall.GetConsoleMode(syscall.Handle(fd), &before); err != nil {
		return nil, err
	}
	if err := setConsoleMode(fd, before|enableProcessedOutput|enableVirtualTerminalProcessing); err != nil {
		return nil, err
	}
	return func() { _ = setConsoleMode(fd, before) }, nil // it fails only if the console is gone
}

func setConsoleMode(fd uintptr, mode uint32) error {
	succeeded, _, err := syscall.NewLazyDLL("kernel32.dll").NewProc("SetConsoleMode").Call(fd, uintptr(mode))
	if succeeded == 0 {
		return err
	}
	return nil
}

// keyboardOf returns the reader for a console's keys. Package os reports Ctrl-Z at
// a console as the end of input, which would end the program in the middle of an edit.
func keyboardOf(console io.Reader) io.Reader { return ctrlZReader{console} }

// A ctrlZReader turns each end of input back into Ctrl-Z.
type ctrlZReader struct{ console io.Reader }

func (r ctrlZReader) Read(buffer []byte) (int, error) {
	const ctrlZ = "\x1A"
	n, err := r.console.Read(buffer)
	if n == 0 && err == io.EOF {
		return copy(buffer, ctrlZ), nil
	}
	return n, err
}
