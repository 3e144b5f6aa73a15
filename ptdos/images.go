package ptdos

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/image"
)

func (j *job) image() error {
	// The manual's first example has a blank in place of the comma after the file.
	if file, rest, ok := strings.Cut(strings.TrimLeft(j.text, blanks), " "); ok && !strings.Contains(file, ",") &&
		!strings.HasPrefix(withoutBlanks(rest), ",") && !strings.HasPrefix(withoutBlanks(rest), "/") {
		j.text = file + "," + rest
	}
	a, err := j.parse(anyNumber)
	spec := imageSpec
	args, sizeErr := cutBlockSize(a.from(1), &spec)
	if err := cmp.Or(err, checkGiven(a.at(0)), sizeErr); err != nil {
		return err
	}
	if len(args) < 2 {
		return ErrAddressExpected
	}
	var m image.Image
	for len(args) >= 2 {
		var segment image.Segment
		if segment, args, err = j.cutSegment(args); err != nil {
			return err
		}
		m.Segments = append(m.Segments, segment)
	}
	if len(args) == 1 {
		if m.Start, err = parseAddress(args[0]); err != nil {
			return err
		}
		m.Form = image.StartAtEnd
	}
	return j.replace(a.at(0), spec, m.Bytes())
}

// cutSegment takes FIRST,LAST or FIRST,>COUNT, and any :ADDRESS after it.
func (j *job) cutSegment(args []string) (segment image.Segment, rest []string, err error) {
	first, err := anAddress.parse(args[0])
	count, extentErr := parseExtent(first, args[1])
	if err := cmp.Or(err, extentErr); err != nil {
		return segment, nil, err
	}
	address, rest := first, args[2:]
	if len(rest) > 0 && strings.HasPrefix(rest[0], ":") {
		if address, err = anAddress.parse(rest[0][1:]); err != nil {
			return segment, nil, err
		}
		rest = rest[1:]
	}
	if count == 0 || max(first, address)+count > memorySize {
		return segment, nil, ErrIllegalCount
	}
	return image.Segment{Address: uint16(address), Data: j.machine.Bytes(uint16(first), count)}, rest, nil
}

func (j *job) extract() error {
	a, err := j.parse(3, "S")
	letters := strings.Join(a.from(1), "")
	if a.has("S") { // as the other commands would have it
		letters += "S" + a.keyed["S"]
	}
	o, optionErr := parseOptions(letters, "SL")
	if err := cmp.Or(err, optionErr); err != nil {
		return err
	}
	f, err := j.file(a.at(0), ownBytes)
	if err != nil {
		return err
	}
	m, err := readImage(f)
	if err != nil {
		return err
	}
	if joined := m.Joined(); o['S'] && len(joined.Segments) < len(m.Segments) {
		if m, err = joined, f.rewrite(joined.Bytes()); err != nil {
			return err
		}
	}
	if !o.off('L') {
		for _, segment := range m.Segments {
			j.printf("LENGTH %04X  LOAD ADDRESS %04X\n", len(segment.Data), segment.Address)
		}
		if m.Form != image.NoStart {
			j.printf("STARTING ADDRESS %04X\n", m.Start)
		}
	}
	return nil
}

var aModule = hexadecimal(0, image.MaxModules-1)

// bldutil writes the file once, and only if all its arguments were good.
func (j *job) bldutil() error {
	args := strings.Split(strings.TrimRight(withoutBlanks(j.text), ","), ",")
	f, err := j.output(args[0], dataSpec, inOwn)
	if err == nil {
		err = f.Rewind()
	}
	if err != nil {
		return err
	}
	modules, err := readUtility(f)
	if err != nil {
		return err
	}
	before, deleting := *modules, false
	for _, arg := range args[1:] {
		key, value, keyed := cutKeyword(arg)
		if deleting = key == "D" && keyed || deleting && !keyed; !keyed {
			value = arg
		}
		switch {
		case deleting:
			var number int
			number, err = aModule.parse(strings.TrimPrefix(value, "#"))
			modules[number] = nil
		case keyed && key[0] == 'I':
			err = j.insertModule(modules, key[1:], value)
		case keyed && key == "S":
			err = j.listModules(modules, value)
		default:
			err = ErrSyntax
		}
		if err != nil {
			return err
		}
	}
	if *modules == before && f.cursor > 0 {
		return nil
	}
	data, err := modules.Bytes()
	if err != nil {
		return syserr.Explained(ErrOutOfRange, err)
	}
	if err := f.rewrite(data); err != nil {
		return err
	}
	return f.Randomize()
}

func (j *job) insertModule(modules *image.Utility, position, name string) error {
	number, err := aModule.or(position, slices.Index(modules[:], nil))
	if err != nil {
		return err
	}
	if number < 0 {
		return ErrDirectoryFull
	}
	f, err := j.file(name, inOwn)
	if err != nil {
		return err
	}
	m, err := readImage(f)
	if err := cmp.Or(err, j.done(f)); err != nil {
		return err
	}
	if m.Form == image.NoStart {
		return syserr.Explainedf(ErrBadImage, "%s has no starting address", name)
	}
	if modules[number] != nil {
		if replace, err := j.confirm("MODULE %X EXISTS. REPLACE IT? ", number); !replace {
			return err
		}
	}
	modules[number] = &image.Module{Name: f.name, Image: m}
	return nil
}

func (j *job) listModules(modules *image.Utility, letters string) error {
	o, err := parseOptions(letters, "L")
	for number, m := range modules {
		if m != nil && o['L'] {
			j.printf("%s\n", strings.TrimRight(fmt.Sprintf("%02X %s", number, printable(m.Name)), " "))
		}
	}
	return err
}
