package ptdos

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"

	"example.com/dosfamily/ptdos/internal/disk"
)

// Operation codes that are needed apart from their table.
const (
	opRead      = 3
	opWrite     = 4
	noOperation = 0xFF
)

type operation struct {
	symbol string
	title  string // as an error message has it
	serve  func(*request) error
	saves  bool // it may finish with a file, so the host gets the changes
}

// operations returns the operations of SYS, by their code.
func operations() [25]operation {
	return [...]operation{
		{"CREOP", "CREATE", func(r *request) error { return r.Create(r.name(r.m.DE()+specSize), r.spec(r.m.DE())) }, true},
		{"OPEOP", "OPEN", (*request).open, false},
		{"KILOP", "KILL", func(r *request) error { return r.Kill(r.name(r.m.DE())) }, true},
		opRead:  {"RBLOP", "READ", func(r *request) error { return r.read(noDelimiter) }, false},
		opWrite: {"WBLOP", "WRITE", func(r *request) error { return r.write(noDelimiter) }, false},
		{"SPAOP", "SPACE", func(r *request) error { return r.space(noDelimiter) }, false},
		{"EOFOP", "ENDFILE", func(r *request) error { return r.onFile((*File).EndFile) }, false},
		{"CLOOP", "CLOSE", func(r *request) error { return r.onFile((*File).Close) }, true},
		{"CHTOP", "CHANGE TYPE", func(r *request) error { return r.ChangeType(r.name(r.m.DE()), Type(r.m.H)) }, true},
		{"CHAOP", "CHANGE ATTRIBUTES", func(r *request) error { return r.ChangeAttributes(r.name(r.m.DE()), Protection(r.m.H)) }, true},
		{"CHNOP", "CHANGE NAME", func(r *request) error { return r.ChangeName(r.name(r.m.DE()), r.name(r.m.HL())) }, true},
		{"INFOP", "FINFO", (*request).info, false},
		{"SUNOP", "SET UNIT", func(r *request) error { return r.SetUnit(int(r.m.A)) }, false},
		{"RETOP", "RETURN", func(*request) error { return errReturned }, false},
		{"RESOP", "RESET", (*request).reset, false},
		{"ABTOP", "ABORT", (*request).abortCall, false},
		{"SEKOP", "SEEK", func(r *request) error { return r.onFile(func(f *File) error { return f.seek(r.m.HL(), r.m.B != 0) }) }, false},
		{"RNDOP", "RANDOM", func(r *request) error { return r.onFile((*File).Randomize) }, false},
		{"CAOP", "CLOSE ALL", func(r *request) error { return r.CloseAll(r.ctx, int(r.m.A)) }, true},
		{"CTLOP", "CONTROL", (*request).control, false},
		{"SREOP", "RESET", (*request).reset, false},
		{"DRDOP", "DELIMITED READ", func(r *request) error { return r.read(int(r.m.L)) }, false},
		{"DWROP", "DELIMITED WRITE", func(r *request) error { return r.write(int(r.m.L)) }, false},
		{"DSPOP", "DELIMITED SPACE", func(r *request) error { return r.space(int(r.m.L)) }, false},
		{"RTROP", "RETURN", func(r *request) error { r.program.trap = new(r.m.HL()); return errReturned }, false},
	}
}

func (r *request) sys() error {
	code, all := r.inline(0), operations()
	if int(code) >= len(all) {
		return r.conclude(code, 1, ErrIllegalOperation)
	}
	r.call.Name = all[code].symbol
	err := all[code].serve(r)
	if err == nil && all[code].saves {
		err = r.drives.Save()
	}
	return r.conclude(code, 1, r.awaitDrive(err))
}

// specSize is the length of a type, a block size and attributes in memory.
const specSize = 4

func (r *request) spec(address uint16) Spec {
	return Spec{Type(r.m.Mem[address]), int(r.m.Word(address + 1)), Protection(r.m.Mem[address+3])}
}

func (r *request) open() error {
	f, err := r.Open(r.ctx, r.name(r.m.DE()), Buffer(r.m.HL()))
	if err != nil {
		return err
	}
	r.m.A, r.m.B = f.number, byte(f.fileType())
	if f.isCodeDevice() {
		code := f.device.driver.(*codeDriver)
		r.m.SetDE(code.size)
		r.m.SetHL(code.table)
	}
	return nil
}

// advance accounts for a transfer in DE and BC.
func (r *request) advance(n int) {
	r.m.SetDE(r.m.DE() + uint16(n))
	r.m.SetBC(r.m.BC() - uint16(n))
}

func (r *request) read(delimiter int) error {
	return r.onFile(func(f *File) error {
		n, err := f.readToMemory(r.m.DE(), int(r.m.BC()), delimiter)
		r.advance(n)
		return err
	})
}

// readToMemory reads as far as memory may be loaded. It fails only if the file
// has more to give.
func (f *File) readToMemory(address uint16, count, delimiter int) (int, error) {
	room, refusal := f.s.loadable(address)
	if room == 0 && count > 0 {
		return 0, cmp.Or[error](f.ready(NoRead), refusal)
	}
	data := make([]byte, min(count, room))
	n, err := f.read(data, delimiter)
	err = cmp.Or(err, f.s.store(address, data[:n]))
	if _, delimited := delimit(data[:n], delimiter); err != nil || n == count || delimited {
		return n, err
	}
	if f.device == nil && f.cursor == f.size() {
		return n, io.EOF
	}
	return n, refusal
}

func (r *request) write(delimiter int) error {
	return r.onFile(func(f *File) error {
		data, _ := delimit(r.m.Bytes(r.m.DE(), int(r.m.BC())), delimiter)
		n, err := f.Write(data)
		r.advance(n)
		return err
	})
}

// space takes the kind of move from D.
func (r *request) space(delimiter int) error {
	return r.onFile(func(f *File) error {
		distance := int(r.m.BC())
		switch direction := int8(r.m.D); {
		case direction == 0:
			return f.Rewind()
		case direction == -1:
			return f.SpaceToEnd()
		case direction < 0:
			distance = -distance
		}
		passed, err := f.space(distance, delimiter)
		r.m.SetBC(r.m.BC() - uint16(passed))
		return err
	})
}

func (r *request) info() error {
	info, err := r.Info(r.name(r.m.DE()))
	if errors.Is(err, ErrFileNotFound) {
		return graded{ErrFileNotFound, 2} // to ask is no mistake
	} else if err != nil {
		return err
	}
	block := struct {
		ID, Index, First, Blocks uint16
		_                        byte
		Open                     bool
		_                        byte
		Type                     Type
		BlockSize                uint16
		Protection               Protection
		Name                     [disk.NameLength + 1]byte
	}{
		ID: info.ID, Index: info.Index, First: info.First, Blocks: uint16(info.Blocks), Open: info.Open,
		Type: info.Type, BlockSize: uint16(info.BlockSize), Protection: info.Protection,
	}
	copy(block.Name[:], info.Name)
	data, _ := binary.Append(nil, binary.LittleEndian, block) // it fails only for a type of no fixed size
	return r.store(r.m.HL(), data)
}

func (r *request) control() error {
	return r.onFile(func(f *File) error {
		c, err := f.Control(Control{r.m.B, r.m.A, r.m.DE(), r.m.HL()})
		if err == nil {
			r.m.A = c.A
			r.m.SetDE(c.DE)
			r.m.SetHL(c.HL)
		}
		return err
	})
}

func (r *request) abortCall() error {
	code := Error(r.m.A)
	if err := r.Abort(r.ctx, code, r.m.B, r.m.HL()); err != nil {
		return err
	}
	return endedBy(code)
}

// endedBy ends a program that has shown a code of its own choice.
func endedBy(code Error) error {
	if code == 0 || code == noError {
		return errReturned
	}
	return shown{code}
}
