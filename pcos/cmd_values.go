package pcos

import (
	"errors"
	"io"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
)

// The commands in this file hand values to a program. BASIC runs them with CALL,
// and writes @ before each variable that is to get a result.

// variable returns the parameter at an index as a place for a result. It must be
// of a kind, and come from a program.
func (j *job) variable(index int, kind paramKind) (value, error) {
	p := j.Param(index)
	if !p.Absent() && kindOf(p) != kind {
		return value{}, ErrDataType
	}
	if j.sys.passed == nil && kindOf(p) == aNumber {
		// The original stores the result in the typed line, where nobody sees it.
		return value{Param: p, set: func(string) {}}, nil
	}
	if p.Position > len(j.sys.passed) || j.sys.passed[p.Position-1].set == nil {
		return value{}, syserr.Explainedf(ErrParameter,
			"parameter %d must be a variable, from BASIC's CALL or from Call in Go", p.Position)
	}
	return j.sys.passed[p.Position-1], nil
}

// giveNumber stores a result in the variable at an index.
func (j *job) giveNumber(index, n int) error {
	v, err := j.variable(index, aNumber)
	if err == nil {
		v.setNumber(n)
	}
	return err
}

var ltermCommand = command{
	name:    "LTERM",
	usage:   "lt @KEY",
	summary: "Tell a program which key ended the last line.",
	details: "KEY becomes 0 for ENTER, 1 for S1 and 2 for S2.\n" +
		`Example, in BASIC: T%=0: CALL "lt"(@T%)`,
	run: (*job).lterm,

	title: "LTerm", residence: always,
	options: "n", maxParams: 1, tooMany: ErrParameter,
}

func (j *job) lterm() error { return j.giveNumber(0, j.sys.LineTerminator()) }

var bvolumeCommand = command{
	name: "BVOLUME",
	usage: "bv search,DRIVE,FIRST,LENGTH,@NAME,PATTERN\n" +
		"bv getvolname,@NAME\n" +
		"bv diskfree,DRIVE,@BLOCKS",
	summary: "Tell a program of files, names and free space.",
	details: "DRIVE -1 is the current one. FIRST is 1 for the first name, and 0 for the next.\n" +
		"LENGTH is that of PATTERN, or 0 for all files. NAME must hold 14 characters.\n" +
		`Example, in BASIC: F%=0: CALL "bv"("diskfree",0,@F%)`,
	run: (*job).bvolume,

	title: "Basic Volume", residence: onUse,
	options: "n", maxParams: manyParams,
}

// bvolume goes by the first four letters of its request, as the original does.
func (j *job) bvolume() error {
	switch request := strings.ToLower(j.Param(0).Text); {
	case len(j.Params) == 0:
		j.sayf("Basic Volume Rev. %s \n", j.sys.release.Revision)
		return nil
	case strings.HasPrefix(request, "sear") && len(j.Params) == 6:
		return j.searchForProgram()
	case strings.HasPrefix(request, "getv") && len(j.Params) == 2:
		return j.volumeNameForProgram()
	case strings.HasPrefix(request, "disk") && len(j.Params) == 3:
		return j.diskFreeForProgram()
	}
	return ErrParameter
}

// bvolumeDrive returns the drive in BVOLUME's second parameter: a number, or a
// volume such as "WORK:".
func (j *job) bvolumeDrive() (int, error) {
	if n, isNumber := j.Param(1).Number(); isNumber {
		return int(int16(n)), nil
	}
	parts, err := j.sys.DisectName(j.Param(1).Text)
	return parts.Drive, err
}

// nameVariable is variable for a text that can hold any name.
func (j *job) nameVariable(index int) (value, error) {
	v, err := j.variable(index, aText)
	if err == nil && len(codesOf(v.Text)) < disk.NameLength {
		err = ErrParameter
	}
	return v, err
}

func (j *job) searchForProgram() error {
	first, firstOK := j.Param(2).Number()
	length, lengthOK := j.Param(3).Number()
	pattern := []rune(j.Param(5).Text)
	if !firstOK || !lengthOK || first > 1 || length > len(pattern) {
		return ErrParameter
	}
	result, err := j.nameVariable(4)
	if err != nil {
		return err
	}
	drive, err := j.bvolumeDrive()
	if err != nil {
		return err
	}
	name, err := programsOf(j.sys).search.next(j.sys, drive, string(pattern[:length]), first == 1)
	switch {
	case err == nil:
		result.set(name)
	case err == ErrFileNotFound && first == 0:
		// The end of the list is an error for ON ERROR, and has no message.
		j.sys.note(err)
		return nil
	default:
		const mark = "?Err"
		result.set(mark + string([]rune(result.Text)[len(mark):]))
	}
	return err
}

func (j *job) volumeNameForProgram() error {
	result, err := j.nameVariable(1)
	if err != nil {
		return err
	}
	name, err := j.sys.VolumeName(CurrentDrive)
	if err == nil {
		result.set(name)
	}
	return err
}

func (j *job) diskFreeForProgram() error {
	drive, err := j.bvolumeDrive()
	if err != nil {
		return err
	}
	blocks, err := j.sys.DiskFree(drive)
	if err != nil {
		return err
	}
	return j.giveNumber(2, blocks)
}

var ciCommand = command{
	name:    "CI",
	usage:   "ci PORT,REQUEST,@STATUS[,DATA...]",
	summary: "Let a program use a serial port.",
	details: "PORT is 0 to 2. REQUEST is o to open, c to close, w to write texts and codes,\n" +
		"r to read a line, @TEXT,COUNT or @CODE, and sr or sw to learn in a variable\n" +
		"whether a byte can be read or written. STATUS becomes 0, or 1 for a wrong\n" +
		"parameter, 2 for a port that is not there, and 3 for one that has failed.\n" +
		`Example, in BASIC: E%=0: CALL "ci"(0,"w",@E%,"hello",13)`,
	run: (*job).ci,

	title: "Communication Instruction", residence: untilReset,
	options: "n", maxParams: manyParams,
}

// What CI leaves in its status variable.
const (
	ciDone = iota
	ciWrongParameter
	ciNoPort
	ciTimeOut
)

// ciData is the index of the first parameter after the status.
const ciData = 3

// ci reports a failure in its status variable. Only where it has none, as at the
// prompt, is the failure an error.
func (j *job) ci() error {
	if !j.Param(2).IsNumber() {
		return ErrParameter
	}
	err := j.portRequest()
	status, noVariable := j.variable(2, aNumber)
	switch {
	case noVariable != nil, j.sys.passed == nil, stops(err):
		return err
	case err == nil:
		status.setNumber(ciDone)
	case errors.Is(err, ErrParameter), errors.Is(err, ErrDataType):
		status.setNumber(ciWrongParameter)
	case errors.Is(err, ErrDevice):
		status.setNumber(ciNoPort)
	default:
		status.setNumber(ciTimeOut)
	}
	return nil
}

func (j *job) portRequest() error {
	number, isNumber := j.Param(0).Number()
	if !isNumber {
		return ErrParameter
	}
	port, err := j.sys.OpenPort(number)
	if err != nil {
		return err
	}
	switch strings.ToLower(j.Param(1).Text) {
	case "o", "c":
		return nil // The host's end of a port is always open.
	case "w":
		return j.writePort(port)
	case "r":
		return j.readPort(port)
	case "sr":
		_, arrived := port.LookByte()
		return j.giveNumber(ciData, int(wordFor(arrived)))
	case "sw":
		return j.giveNumber(ciData, int(wordFor(port.Ready())))
	}
	return ErrParameter
}

func (j *job) writePort(port *Device) error {
	var data []byte
	for _, p := range j.Params[ciData:] {
		if !p.IsNumber() {
			data = append(data, codesOf(p.Text)...)
			continue
		}
		code, ok := codeIn(p)
		if !ok {
			return ErrParameter
		}
		data = append(data, code)
	}
	_, err := port.Write(data)
	return err
}

// readPort reads a byte into a number. Into a text it reads a line, or as many
// bytes as the next parameter says.
func (j *job) readPort(port *Device) error {
	kind := kindOf(j.Param(ciData))
	result, err := j.variable(ciData, kind)
	if err != nil {
		return err
	}
	count, counted := j.Param(ciData + 1).Number()
	var text string
	switch {
	case kind == aNumber:
		var code byte
		if code, err = port.GetByte(j.ctx); err == nil {
			result.setNumber(int(code))
		}
	case !counted:
		text, err = port.ReadLine(j.ctx)
	case count > len(codesOf(result.Text)):
		return ErrParameter
	default:
		data := make([]byte, count)
		count, err = port.ReadBytes(j.ctx, data)
		text = fs.NameString(data[:count])
	}
	if kind == aText {
		result.set(text)
	}
	if err == io.EOF {
		return ErrTimeOut
	}
	return err
}
