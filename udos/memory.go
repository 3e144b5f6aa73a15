package udos

import (
	"context"
	"fmt"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

// The system's cells, which hold its settings for commands and programs alike.
const (
	systemStack    = 0x0D00
	cellInput      = 0x0D8A // CONIBF
	cellDriveTypes = 0x0EEB // FDCONF
	cellDate       = 0x0FA2
	cellErrorCode  = 0x0FB4 // ERCODE
	cellParameters = 0x0FBB // INPTR
	cellNulls      = 0x0FBF // NULLCT
	cellLineFeeds  = 0x0FC0 // LFCNT
	cellPrompt     = 0x0FC1 // the monitor's
	cellLineDelete = 0x0FC2 // LINDEL
	cellCharDelete = 0x0FC3 // CHRDEL
	cellFlags      = 0x100E // SYSFLG
	commandBuffer  = 0x13DF

	// In cellFlags.
	flagVerbose = 1 << 1
	flagAsTyped = 1 << 2 // a program's next command line is shown and reported as the user's are

	interruptPage = 0x0F
)

var (
	allMemory  = memory.Span{First: 0, Last: 0xFFFF}
	userMemory = memory.Span{First: 0x4000, Last: 0xFAFF}
)

// Memory returns the machine's memory.
func (s *System) Memory() *[65536]byte { return &s.cpu.Mem }

func (s *System) resetMemory() {
	m := s.cpu
	clear(m.Mem[:])
	m.Registers = z80.Registers{SP: systemStack, I: interruptPage, IM: 2, IFF1: true, IFF2: true}
	m.SetWord(cellDriveTypes, uint16(defaultDriveTypes))
	m.Mem[cellInput], m.Mem[cellNulls], m.Mem[cellLineFeeds] = '\r', 1, 1
	m.Mem[cellPrompt], m.Mem[cellLineDelete], m.Mem[cellCharDelete] = '>', keyRubout, '\b'
	s.markSystemCode()

	s.allocated.Set(allMemory, true)
	s.allocated.Set(userMemory, false)
	s.loader = loader{frames: []*frame{{}}, resident: map[uint16]resident{}}
}

func (s *System) date() []byte { return s.cpu.Mem[cellDate:][:disk.DateSize] }

// Allocate claims the first free block of size bytes between two addresses, in
// units of 128 bytes, and returns it. With ErrInsufficientMemory it claims
// nothing, and returns the longest free block there.
func (s *System) Allocate(low, high uint16, size int) (start uint16, length int, err error) {
	if size <= 0 || high < low {
		return 0, 0, ErrOperand
	}
	span, ok := s.allocated.Find(memory.Span{First: int(low), Last: int(high)}, size)
	if !ok {
		return uint16(span.First), span.Size(), ErrInsufficientMemory
	}
	s.allocated.Set(span, true)
	return uint16(span.First), span.Size(), nil
}

// Deallocate frees a block. If any of it is free already, it frees nothing and
// returns ErrMemoryProtect.
func (s *System) Deallocate(start uint16, size int) error {
	span := memory.Sized(int(start), min(size, len(s.cpu.Mem)))
	switch {
	case size <= 0 || start == 0:
		return ErrOperand
	case !s.allocated.All(span, true):
		return ErrMemoryProtect
	}
	s.allocated.Set(span, false)
	return nil
}

// expressions evaluates the first count words.
func expressions(args string, count int) ([]uint16, error) {
	values := make([]uint16, count)
	for i := range values {
		var word string
		var ok bool
		word, args = syntax.Word(args)
		if values[i], ok = syntax.Expression(word); !ok {
			return nil, ErrOperand
		}
	}
	return values, nil
}

func (s *System) allocate(_ context.Context, args string) error {
	v, err := expressions(args, 3)
	if err == nil {
		_, _, err = s.Allocate(v[0], v[1], int(v[2]))
	}
	return err
}

func (s *System) deallocate(_ context.Context, args string) error {
	v, err := expressions(args, 2)
	if err != nil {
		return err
	}
	return s.Deallocate(v[0], int(v[1]))
}

func (s *System) display(ctx context.Context, _ string) error {
	const perGroup, perRow = 8, 32
	text := []byte("                    MEMORY ALLOCATION MAP\n\n" +
		"            0        400       800       C00\n" +
		"            |   |     |   |     |   |     |   |")
	for n, inUse := range s.allocated {
		if n%perRow == 0 {
			text = fmt.Appendf(text, "\n%04X      ", n*memory.BlockSize)
		}
		if n%perGroup == 0 {
			text = append(text, "  "...)
		}
		if text = append(text, '.'); inUse {
			text[len(text)-1] = 'A'
		}
	}
	s.say(ctx, "%s\n\n        \".\" => FREE    \"A\" => ALLOCATED", text)
	return nil
}
