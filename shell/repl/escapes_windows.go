package repl

import "syscall"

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
