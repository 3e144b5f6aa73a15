package pcos

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/filespec"
)

var fcopyCommand = command{
	name:    "FCOPY",
	usage:   "fc [%a] FILE,FILE\nfc [%a] [%u] PATTERN,VOLUME:",
	summary: "Copy files.",
	details: "%a appends to a file that exists. %u passes over copy-protected files.\n" +
		"Example: fc 0:*.txt,1:",
	run: (*job).fcopy,

	title: "File Copy", showsTitle: true,
	options: "nau", maxParams: 2,
	kinds: []paramKind{aText}, wrongKind: ErrParameter,
}

// fcopy makes its checks in the original's order, which decides the error that a
// line with several faults gets.
func (j *job) fcopy() error {
	s := j.sys
	from, to := j.Param(0), j.Param(1)
	if from.Absent() || to.Absent() {
		return ErrParameter
	}
	target, targetErr := s.parseSelection(to.Text)
	if targetErr == nil && (target.HasWildcards() || target.Name == "" && target.Password != "") {
		return ErrParameter
	}
	sources, isPattern, err := j.copySources(from.Text)
	switch {
	case err != nil:
		return inParameter(from, err)
	case targetErr != nil:
		return inParameter(to, targetErr)
	case isPattern && target.Name != "":
		return ErrParameter
	}
	v, err := s.useEnabled(target.Volume)
	if isPattern {
		s.current = sources[0].volume.number // as the original leaves it
	}
	if err != nil {
		return inParameter(to, err)
	}
	shownVolume := target.Volume.ID
	if shownVolume == "" {
		shownVolume = strconv.Itoa(v.number)
	}

	for _, source := range sources {
		if err := j.ctx.Err(); err != nil {
			return err
		}
		if j.Has('u') && source.CopyGuard != 0 {
			continue
		}
		data, err := j.readForCopy(source)
		if err != nil {
			return inParameter(from, err)
		}
		at := location{v, cmp.Or(target.Name, source.Name), target.Password}
		report := fmt.Sprintf("COPY FILE %s TO %s:%s\n", source.fullName(), shownVolume, visible(at.name))
		if err := j.writeCopy(source, data, at, report); err != nil {
			return inParameter(to, err)
		}
	}
	return nil
}

// copySources returns the files to be copied, and checks the passwords that can be
// checked before the first is read.
func (j *job) copySources(text string) (sources []entry, isPattern bool, err error) {
	sources, isPattern, err = j.sys.selectFiles(filespec.OrAll(text))
	if err != nil {
		return nil, false, err
	}
	if isPattern {
		return sources, true, j.sys.checkEnabled(sources[0].volume)
	}
	return sources, false, j.sys.checkAccess(sources[0], reading)
}

func (j *job) readForCopy(source entry) ([]byte, error) {
	return readAll(j.sys.openEntry(source, opening{mode: OpenInput, copying: true}))
}

// writeCopy writes one copy, and gives it those protections of the source that it
// does not have of its own.
func (j *job) writeCopy(source entry, data []byte, at location, report string) error {
	f, err := j.openCopy(source, at, blocksFor(data), report)
	if f == nil {
		return err
	}
	if err := f.writeLast(data); err != nil {
		return err
	}
	attributes := f.entry.Attributes
	attributes.Password = cmp.Or(attributes.Password, source.Password)
	attributes.CopyGuard = cmp.Or(attributes.CopyGuard, source.CopyGuard)
	attributes.Protected = source.Protected && j.sys.release.CopyKeepsProtected
	return j.sys.setAttributes(f.entry, attributes, protecting)
}

// openCopy opens the file that receives a copy, and prints the report at the point
// where the original does. It returns no file if the user keeps the old one.
func (j *job) openCopy(source entry, at location, blocks int, report string) (*File, error) {
	s := j.sys
	appending := opening{mode: OpenAppend, blocks: blocks}
	old, err := at.find()
	if errors.Is(err, ErrFileNotFound) {
		at.password = cmp.Or(at.password, source.Password)
		f, err := s.open(at, appending)
		// The original notices a write-protected disk only after its report.
		if err == nil || errors.Is(err, fs.ErrReadOnly) {
			j.sayf("%s", report)
		}
		return f, err
	}
	if err != nil {
		return nil, err
	}

	if old.File == source.File {
		return nil, ErrParameter
	}
	if err := s.checkAccess(old, changing); err != nil {
		return nil, err
	}
	j.sayf("%s", report)
	if j.Has('a') {
		return s.openEntry(old, appending)
	}
	const question = "File already exists.  Do you wish to overwrite (y or n)? "
	if yes, err := j.confirmByLine(question, `Please answer "y" or "n": `); !yes {
		return nil, err
	}
	at.password = old.Password
	if err := j.makeRoom(old, blocks); err != nil {
		return nil, err
	}
	return s.openNew(at, appending)
}

// blocksFor returns the size of a file that holds data and has no spare blocks.
func blocksFor(data []byte) int {
	const descriptor = 1
	return max(descriptor+disk.BlocksFor(int64(len(data))), leastFileBlocks)
}

// makeRoom deletes a file that is to be written over, so that the new one can lie
// in one piece. It leaves the file alone unless the new one is sure to fit.
func (j *job) makeRoom(old entry, blocks int) error {
	v := old.volume
	room := v.Free()
	longestRun := v.LongestRun().Count
	// Of a damaged file, some blocks may be of no use.
	if old.Damage() == nil {
		room += old.Allocated()
		if len(old.Extents) == 1 {
			longestRun = max(longestRun, old.DataBlocks())
		}
	}
	needed := blocks
	if dataBlocks := blocks - 1; dataBlocks > longestRun {
		// A file in many pieces needs further blocks to list them.
		needed += disk.MostContinuations(blocks)
	}
	if needed > room {
		return ErrDiskFull
	}
	return j.sys.remove(old)
}

var fmoveCommand = command{
	name:    "FMOVE",
	usage:   "fm FILE[,FILE]",
	summary: "Copy a file to another disk in the same drive.",
	details: "When it asks for a disk, give !mount N PATH and then press ENTER.",
	run:     (*job).fmove,

	title: "File Move", showsTitle: true,
	options: "n", maxParams: 2,
	kinds: []paramKind{aText, aText | leftOut}, wrongKind: ErrParameter, namesParam: true,
}

// fmove holds the whole file in memory, so one change of disks is enough.
func (j *job) fmove() error {
	if len(j.Params) == 0 {
		return ErrParameter
	}
	s := j.sys
	for _, p := range j.Params {
		if spec, err := s.parseSelection(p.Text); err == nil && spec.Name == "" {
			return inParameter(p, ErrFileName)
		}
	}
	const request = "    Please put %s disk in drive,\nthen press any key (^C to abort)%s: "
	if err := s.awaitDisk(j.ctx, fmt.Sprintf(request, "SOURCE", "")); err != nil {
		return err
	}
	sourceName := j.Param(0).Text
	source, err := s.findFile(sourceName)
	if err != nil {
		return err
	}
	data, err := j.readForCopy(source)
	if err != nil {
		return err
	}

	passes := min(len(data), 1) // the original counts none for an empty file
	s.printf("File transfer will take %d pass(s).\n", passes)
	if err := s.awaitDisk(j.ctx, fmt.Sprintf(request, "DESTINATION", fmt.Sprintf(" (pass 1 of %d)", passes))); err != nil {
		return err
	}
	targetName := j.Param(1).Text
	if targetName == "" {
		targetName = filespec.WithoutVolume(sourceName)
	}
	at, err := s.locate(targetName)
	if err != nil {
		return err
	}
	f, err := j.openMoved(at, blocksFor(data))
	if f == nil {
		return err
	}
	if err := f.writeLast(data); err != nil {
		return err
	}
	attributes := f.entry.Attributes
	attributes.CopyGuard = cmp.Or(attributes.CopyGuard, source.CopyGuard)
	return s.setAttributes(f.entry, attributes, protecting)
}

// openMoved opens the file that FMOVE writes. A new one gets at least the extent
// size. It returns no file if the user quits.
func (j *job) openMoved(at location, blocks int) (*File, error) {
	s := j.sys
	if old, err := at.find(); err == nil {
		answer, err := j.askAboutOld(old)
		if err != nil || answer == 'q' {
			return nil, err
		}
		if answer == 'a' {
			return s.openEntry(old, opening{mode: OpenAppend})
		}
		if err := j.makeRoom(old, blocks); err != nil {
			return nil, err
		}
	}
	blocks = max(blocks, min(s.settings.ExtentSize, at.volume.Free()))
	return s.openNew(at, opening{mode: OpenAppend, blocks: blocks})
}

// askAboutOld asks what is to become of a file that exists, and returns o, a or q.
func (j *job) askAboutOld(old entry) (rune, error) {
	if err := j.sys.checkAccess(old, reading); err != nil {
		return 0, err
	}
	const question = "overwrite, append or quit? (o/a/q) "
	answer, err := j.alwaysAskKey("File exists: " + question)
	for err == nil && answer != 'o' && answer != 'a' && answer != 'q' {
		answer, err = j.alwaysAskKey(question)
	}
	return answer, err
}
