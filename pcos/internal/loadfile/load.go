package loadfile

import (
	"fmt"

	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/memory"
)

// A program's entry is a descriptor: a word whose low byte is one of these
// kinds, and what the kind says.
const (
	mainOnly       = iota // the main code
	startupAndMain        // a pointer to the start-up code, and then the main code
	twoPointers           // pointers to the start-up code and to the main code

	descriptorSize = 2
	pointerSize    = 4
)

// An Image is a program in memory.
type Image struct {
	Flags  Flags
	Title  string // in the system's codes
	Blocks []LoadedBlock

	// Main is run for each use of the command.
	Main z8000.Address

	// Startup, if HasStartup is set, is run once after loading.
	Startup    z8000.Address
	HasStartup bool
}

// A LoadedBlock says where a block lies.
type LoadedBlock struct {
	Number byte
	Start  z8000.Address
	Size   int
}

// Load puts a program in memory, in blocks that belong to an owner. If it fails,
// the caller should release that owner's blocks. With too little room, the error
// is memory.ErrFull.
func (p *Program) Load(m *memory.Memory, owner memory.Owner) (*Image, error) {
	image := &Image{Flags: p.Flags, Title: p.Title}
	var starts [256]z8000.Address
	for _, b := range p.Blocks {
		start, err := m.Allocate(max(b.Size, 1), owner)
		if err != nil {
			return nil, err
		}
		m.Write(start, make([]byte, b.Size))
		m.Write(start, b.Data)
		starts[b.Number] = start
		image.Blocks = append(image.Blocks, LoadedBlock{b.Number, start, b.Size})
	}
	for _, f := range p.Fixups {
		f.apply(m, starts[f.Block].Add(int(f.Offset)), starts[f.Target])
	}
	if err := image.readDescriptor(m, starts[p.Entry.Block].Add(int(p.Entry.Offset))); err != nil {
		return nil, err
	}
	return image, nil
}

func (f Fixup) apply(m *memory.Memory, at, target z8000.Address) {
	const longOffset = 0x80 // tells the processor that a whole word of offset follows
	if !f.Segment {
		m.SetWord(at, m.Word(at)+target.Offset())
		return
	}
	old := m.Byte(at)
	m.SetByte(at, old&longOffset|(old+byte(target.Segment()))&^longOffset)
}

func (image *Image) readDescriptor(m *memory.Memory, at z8000.Address) error {
	kind := byte(m.Word(at))
	at = at.Add(descriptorSize)
	switch kind {
	case mainOnly:
		image.Main = at
	case startupAndMain:
		image.Main = at.Add(pointerSize)
	case twoPointers:
		image.Main = m.Pointer(at.Add(pointerSize))
	default:
		return fmt.Errorf("its entry is of the unknown kind %d", kind)
	}
	if kind != mainOnly {
		image.Startup = m.Pointer(at)
		image.HasStartup = true
	}

	// By custom, the main code starts with a short jump over its title.
	const jumpAlways, longestTitle = 0xE8, 80
	if image.Title == "" && m.Holds(image.Main) && m.Byte(image.Main) == jumpAlways {
		image.Title = titleIn(m.Read(image.Main.Add(2), longestTitle))
	}
	return nil
}

// titleIn returns the text up to the first control code.
func titleIn(data []byte) string {
	for i, code := range data {
		if code < ' ' {
			return string(data[:i])
		}
	}
	return string(data)
}
