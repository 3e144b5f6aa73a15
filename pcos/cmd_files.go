package pcos

import (
	"cmp"
	"errors"

	"example.com/dosfamily/pcos/internal/disk"
)

var fnewCommand = command{
	name:    "FNEW",
	usage:   "fn FILE...[,BLOCKS]",
	summary: "Make empty files, and reserve blocks for them.",
	details: "A block has 256 bytes, and the first is for the system.\n" +
		"Example: fn 1:ledger/secret,15",
	run: (*job).fnew,

	title: "File New", showsTitle: true,
	options: "n", maxParams: manyParams,
}

func (j *job) fnew() error {
	if len(j.Params) == 0 {
		return j.errNoFile()
	}
	names := j.Params
	blocks := j.sys.settings.ExtentSize
	if size, ok := names[len(names)-1].Number(); ok {
		names = names[:len(names)-1]
		if len(names) == 0 || size != 0 && size < j.sys.release.LeastBlocks {
			return inParameter(j.Param(max(len(names)-1, 0)), ErrParameter)
		}
		blocks = cmp.Or(size, blocks)
	}
	for _, name := range names {
		if kindOf(name) != aText {
			return inParameter(name, ErrFileName)
		}
		if err := j.reserve(name.Text, max(blocks, leastFileBlocks)); err != nil {
			if j.quiet && j.sys.release.QuietFailureTitle {
				j.showTitle()
			}
			return inParameter(name, err)
		}
	}
	return nil
}

// reserve makes an empty file whose blocks lie in one run.
func (j *job) reserve(name string, blocks int) error {
	s := j.sys
	at, err := s.locate(name)
	if err != nil {
		return err
	}
	if _, err := at.find(); err == nil {
		return ErrFileExists
	}
	v := at.volume
	granted := min(blocks, v.LongestRun().Count)
	switch {
	case blocks >= v.Blocks() && s.release.HugeFileIsBadRecord:
		return ErrRecordNumber
	case blocks > v.Free(), granted < leastFileBlocks:
		return ErrDiskFull
	case granted < blocks && !s.release.ShortensNewFile:
		return ErrDiskFull
	}
	f, err := s.open(at, opening{mode: OpenAppend, blocks: granted})
	if err != nil {
		return err
	}
	if granted < blocks {
		j.sayf("Full Extents Not Allocated: %d\n", blocks-granted)
	}
	return f.Close()
}

var frenameCommand = command{
	name:    "FRENAME",
	usage:   "fr FILE,NAME",
	summary: "Give a file another name.",
	run:     (*job).frename,

	title: "File Rename ", showsTitle: true,
	options: "n", maxParams: 2,
	kinds: []paramKind{aText}, wrongKind: ErrParameter,
}

func (j *job) frename() error {
	oldName, newName := j.Param(0).Text, j.Param(1).Text
	if j.refusesPattern(oldName) || newName == "" {
		return ErrParameter
	}
	// The original looks for the file before it looks at the new name.
	if _, err := j.sys.findFile(oldName); err != nil {
		return err
	}
	if j.refusesPattern(newName) {
		return ErrParameter
	}
	return j.sys.Rename(oldName, newName)
}

// refusesPattern reports whether a name has wildcards, or is only a volume. Like the
// original, it makes that volume's drive the current one all the same.
func (j *job) refusesPattern(name string) bool {
	spec, err := j.sys.parseSelection(name)
	if err != nil || spec.NamesOneFile() {
		return false
	}
	_, _ = j.sys.use(spec.Volume) // the name is refused either way
	return true
}

var ffreeCommand = command{
	name:    "FFREE",
	usage:   "ff [VOLUME:][PATTERN]",
	summary: "Give back the spare blocks of files.",
	run:     (*job).ffree,

	title: "File Free ", showsTitle: true,
	options: "n", maxParams: 1, tooMany: parameterError{ErrParameter, 1},
	kinds: []paramKind{aText | leftOut}, wrongKind: ErrDataType, namesParam: true,
}

func (j *job) ffree() error {
	s := j.sys
	spec, err := s.parseSelection(j.Param(0).Text)
	if err != nil {
		return inParameter(j.Param(0), err)
	}
	v, err := s.useEnabled(spec.Volume)
	if err != nil {
		return err
	}
	const question = "You may not change disks while FFree in progress.  Continue? "
	if yes, err := j.confirmByLine(question, `Answer "y" or "n", please: `); !yes {
		return err
	}
	j.sayf("\n")
	freeBefore := v.Free()
	for _, f := range v.search(spec) {
		j.sayf("%s", withLeader(visible(f.Name)))
		freed, err := j.trim(entry{f, v, spec.Password})
		switch {
		case errors.Is(err, ErrWriteProtected):
			j.sayf("write-protected\n")
		case errors.Is(err, ErrDiskIO):
			return err
		case err != nil:
			s.report(err)
		default:
			j.sayf("%4d block(s) freed\n", freed)
		}
	}
	j.sayf("\nFFree complete -- %5d block(s) freed\n", v.Free()-freeBefore)
	return nil
}

// trim gives back a file's spare blocks, and returns their number.
func (j *job) trim(e entry) (int, error) {
	if err := j.sys.checkAccess(e, changing); err != nil {
		return 0, err
	}
	before := e.Allocated()
	err := e.Reserve(min(disk.BlocksFor(e.Size), e.DataBlocks()))
	return before - e.Allocated(), translate(err)
}

// withLeader follows a name with a blank and a row of dots, up to a fixed width.
func withLeader(name string) string {
	const leader = ". . . . . . . . . ."
	return name + " " + leader[len([]rune(name))+1:]
}
