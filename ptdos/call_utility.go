package ptdos

import (
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/image"
)

// noError has Explain show no message.
const noError Error = 0xFF

// Explain shows an error's message on the console, after the name of the SYS
// operation with that code, if there is one (the utility UXOP).
func (s *System) Explain(ctx context.Context, operation byte, code Error) error {
	s.start()
	s.console.screen.endLine()
	return s.console.say(ctx, "%s\n", explanation(operation, code))
}

func explanation(failed byte, code Error) string {
	text := "ERROR:"
	if op := operation(failed); op.exists() {
		text = operationNames[op].title + " " + text
	}
	if code != noError {
		text += " " + code.Error()
	}
	return text
}

// showDiskFault prints the disk driver's line about a damaged block, if err is one.
func (s *System) showDiskFault(ctx context.Context, err error) {
	if b, ok := errors.AsType[*disk.BlockError](err); ok {
		line := fmt.Sprintf("DSK: %04X %02X,%02X %04X %04X\n", b.FileID, b.Place.Sector(), b.Place.Track(), b.HeaderID, b.HeaderSize)
		_ = s.print(ctx, line) // the error itself follows, whether or not this can be written
	}
}

// LoadModule loads an overlay from the utility file whose number is in GLUTF
// (UTIL). A utility file holds numbered pieces of machine code, called modules.
// LoadModule returns the module's starting address, if it has one.
func (s *System) LoadModule(ctx context.Context, number byte) (start uint16, startable bool, err error) {
	f, err := s.File(ctx, s.Global(GLUTF)[0])
	if err != nil {
		return 0, false, err
	}
	if f.device != nil {
		return 0, false, ErrIllegalUtility // the system's own modules are not machine code here
	}
	if err := f.SeekByte(0); err != nil {
		return 0, false, err
	}
	modules, err := f.readUtility()
	if err != nil {
		return 0, false, err
	}
	module := modules[number]
	if module == nil {
		return 0, false, ErrIllegalUtility
	}
	return module.Start, module.Form != image.NoStart, s.loadImage(module.Image)
}

// readUtility reads the rest of a file as a utility file.
func (f *File) readUtility() (*image.Utility, error) {
	data, err := f.readRest()
	if err != nil {
		return nil, err
	}
	modules, err := image.ParseUtility(data)
	if err != nil {
		return nil, syserr.Explained(ErrBadImage, err)
	}
	return modules, nil
}
