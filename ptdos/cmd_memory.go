package ptdos

import (
	"math"

	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/global"
)

var readCommand = command{
	name:    "READ",
	usage:   "READ FILE[,FIRST[,LAST|>COUNT]][,*]",
	summary: "Read a file into memory.",
	details: "FIRST is 100 unless given. The file is closed unless * is given.",
	run:     (*job).read,
}

func (j *job) read() error {
	a, err := j.parse(args.Any, args.KeepOpenKey)
	if err != nil {
		return err
	}
	first, count, err := args.ParseRange(a.From(1), userStart)
	if err != nil {
		return err
	}
	if count == args.NoEnd {
		count = memorySize + 1 // so that a file too long for memory is an error
	}
	f, err := j.file(a.At(0), systemBuffer)
	if err != nil {
		return err
	}
	n, err := f.readToMemory(uint16(first), count, noDelimiter)
	err = withoutEOF(err)
	if err == nil || n > 0 {
		j.printf("LOAD COUNT: %04X\n", n)
	}
	if err != nil {
		return err
	}
	return j.closeUnlessKept(f, a)
}

var writeCommand = command{
	name:    "WRITE",
	usage:   "WRITE FILE[,!BLOCKSIZE],FIRST,LAST|>COUNT[,*][,<]",
	summary: "Write memory to a file.",
	details: "With < the file ends there. It is closed unless * is given.",
	run:     (*job).write,
}

func (j *job) write() error {
	a, err := j.parse(args.Any, args.KeepOpenKey, args.EndFileKey)
	if err != nil {
		return err
	}
	blockSize, rest, err := args.CutBlockSize(a.From(1), dataSpec.BlockSize)
	if err != nil {
		return err
	}
	first, count, err := args.ParseRange(rest, userStart)
	switch {
	case err != nil:
		return err
	case a.At(0) == "":
		return ErrNameExpected
	case count == args.NoEnd:
		return ErrAddressExpected
	case first+count > memorySize:
		return ErrIllegalCount
	}
	f, err := j.outputFile(a.At(0), Spec{Type: TypeData, BlockSize: blockSize}, systemBuffer)
	if err != nil {
		return err
	}
	data := j.sys.machine.Bytes(uint16(first), count)
	if a.Has(args.EndFileKey) {
		err = f.replaceRest(data)
	} else {
		_, err = f.Write(data)
	}
	if err != nil {
		return err
	}
	return j.closeUnlessKept(f, a)
}

var zipCommand = command{
	name:    "ZIP",
	usage:   "ZIP [BYTE]",
	summary: "Fill the user's memory below the system.",
	details: "The byte is 76, which is HLT, unless given.",
	run:     (*job).zip,
}

func (j *job) zip() error {
	const haltOpcode = 0x76
	a, err := j.parse(1)
	if err != nil {
		return err
	}
	value, err := args.Hexadecimal(0, math.MaxUint8).ParseOr(a.At(0), haltOpcode)
	if err != nil {
		return err
	}
	memory := j.sys.Memory()
	for at := j.sys.globals.Get(global.Protect); at < j.sys.userEnd(); at++ {
		memory[at] = byte(value)
	}
	return nil
}
