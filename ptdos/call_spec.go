package ptdos

import "example.com/dosfamily/ptdos/internal/disk"

// A Type is a file's type: a character, with bit 7 set unless the file is a program.
type Type byte

// The types that commands give to new files, and that of a device file.
const (
	TypeData    = Type(disk.TypeData)    // .
	TypeImage   = Type(disk.TypeImage)   // I.
	TypeCommand = Type(disk.TypeCommand) // $
	TypeArchive = Type(disk.TypeArchive) // A
	TypeDevice  = Type(disk.TypeDevice)  // D, which is FFH
)

// IsImage reports whether the command interpreter would load such a file.
func (t Type) IsImage() bool { return disk.Type(t).IsImage() }

// String returns the type as RETYPE takes it.
func (t Type) String() string { return disk.Type(t).String() }

// Protection is a file's protection attributes, one for each bit.
type Protection byte

// The attributes, by what they forbid.
const (
	NoKill        = Protection(disk.NoKill)        // K
	NoWrite       = Protection(disk.NoWrite)       // W
	NoRead        = Protection(disk.NoRead)        // R
	NoInfo        = Protection(disk.NoInfo)        // I: being listed
	NoReattribute = Protection(disk.NoReattribute) // A
	NoRename      = Protection(disk.NoRename)      // N: a new name or type
	NoResize      = Protection(disk.NoResize)      // E: growing or shrinking
)

// String returns the attributes' letters.
func (p Protection) String() string { return disk.Protection(p).String() }

// A Spec is what a file is created with. A file is a chain of blocks, all of one size.
type Spec struct {
	Type       Type
	BlockSize  int // 1 to 4095; commands use 0x4C0
	Protection Protection
}

func specOf(s disk.Spec) Spec { return Spec{Type(s.Type), s.BlockSize, Protection(s.Protection)} }

func (s Spec) onDisk() disk.Spec {
	return disk.Spec{Type: disk.Type(s.Type), BlockSize: s.BlockSize, Protection: disk.Protection(s.Protection)}
}

// The files that commands create, unless they are told otherwise.
var (
	dataSpec  = Spec{Type: TypeData, BlockSize: disk.DefaultBlock}
	imageSpec = Spec{Type: TypeImage, BlockSize: disk.SectorSize}
	macroSpec = Spec{Type: TypeCommand, BlockSize: disk.SectorSize}
)
