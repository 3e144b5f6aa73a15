package ptdos

import (
	"strings"

	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/image"
)

var imageCommand = command{
	name:    "IMAGE",
	usage:   "IMAGE FILE[,!BLOCKSIZE],FIRST,LAST|>COUNT[,:ADDRESS]...[,START]",
	summary: "Save memory as an image file, which its name then loads.",
	details: "Each range is a segment, which loads at ADDRESS if that is given.\n" +
		"Example: IMAGE PROGRAM,100,>8FC,24D",
	run: (*job).image,
}

func (j *job) image() error {
	a, err := args.Parse(withCommaAfterFile(j.arguments), args.Any)
	if err != nil {
		return err
	}
	if a.At(0) == "" {
		return ErrNameExpected
	}
	blockSize, rest, err := args.CutBlockSize(a.From(1), imageSpec.BlockSize)
	if err != nil {
		return err
	}
	if len(rest) < 2 {
		return ErrAddressExpected
	}
	var program image.Image
	for len(rest) >= 2 {
		var segment image.Segment
		if segment, rest, err = j.cutSegment(rest); err != nil {
			return err
		}
		program.Segments = append(program.Segments, segment)
	}
	if len(rest) == 1 {
		if program.Start, err = args.ParseAddress(rest[0]); err != nil {
			return err
		}
		program.Form = image.StartAtEnd
	}
	return j.replace(a.At(0), Spec{Type: TypeImage, BlockSize: blockSize}, program.Bytes())
}

// withCommaAfterFile accepts a blank in place of the comma after the file, as the
// manual's first example has it.
func withCommaAfterFile(arguments string) string {
	file, rest, hasBlank := strings.Cut(strings.TrimLeft(arguments, args.Blanks), " ")
	next := args.WithoutBlanks(rest)
	if !hasBlank || strings.Contains(file, ",") || strings.HasPrefix(next, ",") || strings.HasPrefix(next, "/") {
		return arguments
	}
	return file + "," + rest
}

// cutSegment takes FIRST,LAST or FIRST,>COUNT off a list, with any :ADDRESS after
// it, and copies that range of memory.
func (j *job) cutSegment(list []string) (segment image.Segment, rest []string, err error) {
	first, err := args.Address.Parse(list[0])
	if err != nil {
		return segment, nil, err
	}
	count, err := args.ParseExtent(first, list[1])
	if err != nil {
		return segment, nil, err
	}
	rest = list[2:]
	loadAddress := first
	if len(rest) > 0 && strings.HasPrefix(rest[0], ":") {
		if loadAddress, err = args.Address.Parse(rest[0][1:]); err != nil {
			return segment, nil, err
		}
		rest = rest[1:]
	}
	if count == 0 || max(first, loadAddress)+count > memorySize {
		return segment, nil, ErrIllegalCount
	}
	return image.Segment{Address: uint16(loadAddress), Data: j.sys.machine.Bytes(uint16(first), count)}, rest, nil
}

var extractCommand = command{
	name:    "EXTRACT",
	usage:   "EXTRACT FILE[,S[-L]]",
	summary: "List the segments of an image file.",
	details: "S joins segments that follow on from each other. -L lists nothing.",
	run:     (*job).extract,
}

func (j *job) extract() error {
	a, err := j.parse(3, args.OptionsKey)
	if err != nil {
		return err
	}
	letters := strings.Join(a.From(1), "")
	if a.Has(args.OptionsKey) { // S=-L, as the other commands would have it, counts as S-L
		letters += "S" + a.Value(args.OptionsKey)
	}
	options, err := args.ParseOptions(letters, "SL")
	if err != nil {
		return err
	}
	f, err := j.file(a.At(0), rawBytes)
	if err != nil {
		return err
	}
	program, err := f.readImage()
	if err != nil {
		return err
	}
	if joined := program.Joined(); options['S'] && len(joined.Segments) < len(program.Segments) {
		if err := f.replaceAll(joined.Bytes()); err != nil {
			return err
		}
		program = joined
	}
	if !options.Off('L') {
		j.listSegments(program)
	}
	return nil
}

func (j *job) listSegments(program image.Image) {
	for _, segment := range program.Segments {
		j.printf("LENGTH %04X  LOAD ADDRESS %04X\n", len(segment.Data), segment.Address)
	}
	if program.Form != image.NoStart {
		j.printf("STARTING ADDRESS %04X\n", program.Start)
	}
}
