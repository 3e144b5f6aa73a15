package egos

import "example.com/dosfamily/internal/syserr"

var initCommand = command{
	name:    "INIT",
	usage:   "INIT [SEGMENT]",
	summary: "Clear the memory and start anew.",
	details: "SEGMENT is the last one to be chained: 01, 02, 04 and so on to 80. The copy of\n" +
		"the directory goes to BAF8, and the device table gets CON and KLOG.",
	run: (*job).initialize,
}

func (j *job) initialize() error {
	last, _ := ZLE(j.args, byteDigits, Hexadecimal)
	j.initializeMemory(Segment(last))
	return j.reset(j.ctx)
}

var rketCommand = command{
	name:    "RKET",
	usage:   "RKET SEGMENT,FROM,TO",
	summary: "Lead the chain from one address to another.",
	details: "FROM must be in the chain. If it is the end, it becomes free space. The segment\n" +
		"has two digits and each address four. Example: RKET 01,4100,BAF8",
	run: (*job).rket,
}

func (j *job) rket() error {
	in := scanner(j.args)
	segment, segmentOK := in.segment()
	in.separator()
	from, fromOK := in.hex(wordDigits)
	in.separator()
	to, toOK := in.hex(wordDigits)
	if !segmentOK || !fromOK || !toOK || in != "" && isNameCharacter(in[0]) {
		return ErrOperand
	}
	// The walk's error is ignored, because RKET is how a broken header is mended.
	for o := range j.walk(segment.At(windowStart)) {
		if !o.At.same(segment.At(from)) || o.Kind == kindLink || o.At.inROM() {
			continue
		}
		if o.Kind == KindEnd {
			j.memory.setFree(o.At, to)
		} else {
			j.memory.link(o.At, to)
		}
		return nil
	}
	return ErrOperand
}

var reladCommand = command{
	name:    "RELAD",
	usage:   "RELAD NAME[,NAME...]",
	summary: "Bind a program to the address where it lies.",
	details: "It applies the table of kind 10 that has the program's name. Use it once only.",
	run:     (*job).relad,
}

func (j *job) relad() error {
	in := scanner(j.args)
	if in == "" {
		return ErrOperand
	}
	for {
		sameName := in
		table, err := sameName.object(j.System, KindRelocation)
		if err != nil {
			return err
		}
		program, err := in.object(j.System, KindCommand)
		if err != nil {
			return err
		}
		if err := j.relocate(program, table); err != nil {
			return err
		}
		if in == "" {
			return nil
		}
		if !in.comma() {
			return ErrOperand
		}
	}
}

// relocate adds the address of a program's code to each word that the table names.
func (j *job) relocate(program, table Object) error {
	var offsets []uint16
	for at := table.Body; j.memory.word(at) != endOfTable; at = at.plus(wordSize) {
		if at.inROM() { // the address has wrapped round
			return syserr.Explainedf(ErrBrokenChain, "the table at %v has no end", table.At)
		}
		offsets = append(offsets, j.memory.word(at))
	}
	for _, offset := range offsets {
		at := program.Body.plus(int(offset))
		j.memory.setWord(at, j.memory.word(at)+program.Body.Offset)
	}
	return nil
}
