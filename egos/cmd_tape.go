package egos

import (
	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/internal/syserr"
)

var kinitCommand = command{
	name:    "KINIT",
	usage:   "KINIT [DRIVE]",
	summary: "Erase the tape and give it an empty directory.",
	details: "The only drive is 1. A folder's files are moved to .dosfamily-trash in it.",
	run:     (*job).kinit,
}

func (j *job) kinit() error {
	drive, digits := ZLE(j.args, 1, Decimal)
	if digits != len(j.args) {
		return ErrOperand
	}
	if drive == 0 {
		drive = tapeDrive
	}
	// The driver erases the tape when a new file with this name is opened.
	open := Request{Mode: OpenNew, Drive: int(drive), Name: tape.DirectoryName}
	return j.withFile(open, &tape.Header{}, func() error { return nil })
}

var readCommand = command{
	name:    "READ",
	usage:   "READ [DRIVE,]NAME[,SEGMENT][,R]",
	summary: "Load a file from tape.",
	details: "A file with a load address returns to it, and R lets it cut short an object\n" +
		"that is in its way. Any other goes to the first free space. Afterwards the\n" +
		"chain usually ends with the file, and the tape gives error C7 until RKET leads\n" +
		"from that end to BAF8.",
	run: (*job).read,
}

func (j *job) read() error {
	f, err := parseFileOperands(j.args)
	if err != nil {
		return err
	}
	mayCut := f.rest == "R"
	if f.hasRest && !mayCut {
		return ErrOperand
	}
	var header tape.Header
	return j.withFile(Request{Mode: OpenInput, Drive: f.drive, Name: f.name}, &header, func() error {
		at, err := j.makeRoom(f.segment.At(header.Load()), header.Size(), mayCut)
		if err != nil {
			return err
		}
		return j.transfer(OpReadBinary, at, header.Size())
	})
}

// makeRoom prepares the chain for a file, and returns where the file is to go. A
// load address of 0 stands for wherever there is room.
func (j *job) makeRoom(load Address, size int, mayCut bool) (Address, error) {
	switch {
	case size == 0:
		return load, syserr.Explainedf(ErrEndOfFile, "the file is empty")
	case size >= memorySize || int(load.Offset)+size > memorySize:
		return load, syserr.Explainedf(ErrNoRoom, "%XH bytes from %04XH on would pass the end of memory", size, load.Offset)
	case load.Offset != 0 && load.inROM():
		return load, syserr.Explainedf(ErrNoRoom, "the load address %04XH lies in the ROM", load.Offset)
	case load.Offset != 0:
		return load, j.leadChainTo(load, mayCut)
	}
	free, err := j.RSF(uint16(size))
	switch {
	case err == ErrNotFound:
		return load, ErrNoRoom
	case err != nil:
		return load, syserr.Explainedf(ErrNoRoom, "the search for free space gave %v", err)
	}
	return free.At, nil
}

// leadChainTo makes the chain lead to the address at which a file is about to be
// loaded. If the address lies within an object, mayCut allows it to be cut short.
func (j *job) leadChainTo(load Address, mayCut bool) error {
	var before Object // the last header below the address
	for o, err := range j.walk(load.Segment.At(windowStart)) {
		if o.At.same(load) {
			return nil
		}
		if o.At.Offset > load.Offset {
			break
		}
		if err != nil {
			return err
		}
		if load.inWindow() && o.At.Segment != load.Segment {
			return ErrNoRoom
		}
		before = o
	}
	switch {
	case before == (Object{}), before.Kind == kindLink, load.Offset-before.At.Offset < headerSize:
		return ErrNoRoom
	case before.Kind == KindEnd:
		j.memory.setFree(before.At, load.Offset)
	case mayCut:
		j.memory.link(before.At, load.Offset)
	default:
		return ErrNoRoom
	}
	return nil
}

var writeCommand = command{
	name:    "WRITE",
	usage:   "WRITE [DRIVE,]NAME[,SEGMENT][,A|B]\nWRITE [DRIVE,]NAME,SEGMENT,START,END",
	summary: "Save memory as a new file on tape.",
	details: "The first form saves the objects from E to F, of kind 13 (A) or 1C (B), as a\n" +
		"file that loads anywhere. The second saves up to the byte before END, rounded\n" +
		"up to blocks of 256. Example: WRITE COPY,01,4000,4100",
	run: (*job).write,
}

func (j *job) write() error {
	f, err := parseFileOperands(j.args)
	if err != nil {
		return err
	}
	var start, end, load uint16
	switch {
	case f.rest == "R":
		err = ErrBadCharacter
	case f.rest == "B":
		start, end, err = j.workArea(f.segment, KindBASIC)
	case f.rest == "A" || !f.hasRest:
		start, end, err = j.workArea(f.segment, KindWorkArea)
		if err != nil && f.hasSegment && !f.hasRest { // with only a segment, either kind will do
			start, end, err = j.workArea(f.segment, KindBASIC)
		}
	default:
		start, end, err = parseRange(f.rest)
		load = start
	}
	if err != nil {
		return err
	}
	if f.name == tape.DirectoryName { // opening that name would erase the tape
		return ErrFileExists
	}
	header := tape.NewHeader(load, int(end-start))
	size := header.Size()
	return j.withFile(Request{Mode: OpenNew, Drive: f.drive, Name: f.name}, &header, func() error {
		return j.transfer(OpWriteBinary, f.segment.At(start), size)
	})
}

// workArea returns the bounds of a work area. That is the memory between two empty
// objects named E and F, with their headers.
func (j *job) workArea(segment Segment, kind Kind) (start, end uint16, err error) {
	first, err := j.RSU(kind, "E")
	if err != nil {
		return 0, 0, err
	}
	last, err := j.RSU(kind, "F")
	if err != nil {
		return 0, 0, err
	}
	if first.At.Segment != segment || last.At.Segment != segment || last.At.Offset < first.At.Offset {
		return 0, 0, syserr.Explainedf(ErrNotFound, "E at %v and F at %v enclose nothing in segment %02X", first.At, last.At, byte(segment))
	}
	return first.At.Offset, last.Body.Offset, nil
}

// withFile opens a file on unit 4, calls use, and closes the file. As on the
// original, the driver gets the request to close even if opening has failed.
func (j *job) withFile(open Request, header *tape.Header, use func() error) error {
	open.Unit = tapeUnit
	err := j.NIXE(j.ctx, open.LIY(OpOpen, header[:]))
	if err == nil {
		err = use()
	}
	closeErr := j.NIXE(j.ctx, &Request{Unit: tapeUnit, Op: OpClose})
	if err != nil {
		return err
	}
	return closeErr
}

// transfer reads the open file's data into memory, or writes it from there.
func (j *job) transfer(op Op, at Address, length int) error {
	return j.requestInMemory(j.ctx, DriverFunc(j.NIXE), &Request{Unit: tapeUnit, Op: op}, at, length)
}
