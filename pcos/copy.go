package pcos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/disk"
)

func (s *System) fcopy(ctx context.Context, c *call) error {
	from, to := c.arg(0), c.arg(1)
	if from.absent() || to.absent() {
		return ErrParameter
	}
	target, err := s.parseSelection(to.text)
	if err == nil && (target.hasWildcards() || target.name == "" && target.password != "") {
		return ErrParameter
	}
	sources, several, sourceErr := s.selectFiles(orAll(from.text))
	if sourceErr == nil {
		sourceErr = choose(several, s.checkEnabled(sources[0].volume), s.admit(sources[0], reading))
	}
	switch {
	case sourceErr != nil:
		return from.blame(sourceErr)
	case err != nil:
		return to.blame(err)
	case several && target.name != "":
		return ErrParameter
	}
	v, err := s.useEnabled(target.volume)
	if several {
		s.current = sources[0].volume.number
	}
	if err != nil {
		return to.blame(err)
	}
	for _, source := range sources {
		if c.has('u') && source.CopyGuard != 0 {
			continue
		}
		data, err := s.readOriginal(source)
		if err != nil {
			return from.blame(err)
		}
		if err := cmp.Or(ctx.Err(), s.copyFile(ctx, c, source, data, v, target)); err != nil {
			return to.blame(err)
		}
	}
	return nil
}

func (s *System) copyFile(ctx context.Context, c *call, source entry, data []byte, v volume, target fileSpec) error {
	target.name = cmp.Or(target.name, source.Name)
	blocks := blocksFor(data)
	e, err := v.find(target)
	exists := err == nil
	switch {
	case exists && e.File == source.File:
		return ErrParameter
	case exists:
		err = s.admit(e, changing)
	case errors.Is(err, ErrFileNotFound):
		target.password = cmp.Or(target.password, source.Password)
		e, err = v.create(target, blocks)
	}
	// The original notices a protected disk only once it writes the data.
	if err == nil || errors.Is(err, fs.ErrReadOnly) {
		shown := cmp.Or(target.volume.id, strconv.Itoa(v.number)) + ":" + visible(target.name)
		c.sayf("COPY FILE %s TO %s\n", source.volume.qualify(source.Name), shown)
	}
	if err != nil {
		return err
	}
	if exists && !c.has('a') {
		if yes, err := c.askLine(ctx, "File already exists.  Do you wish to overwrite (y or n)? ", `Please answer "y" or "n": `); !yes {
			return err
		}
		target.password = e.Password
		if err := s.makeRoom(e, blocks); err != nil {
			return err
		}
		if e, err = v.create(target, blocks); err != nil {
			return err
		}
	}
	if err := s.fill(e, data, OpenAppend); err != nil {
		return err
	}
	return s.inherit(e, source)
}

// blocksFor returns the size of a file without spare blocks.
func blocksFor(data []byte) int { return max(1+disk.BlocksFor(int64(len(data))), leastFileBlocks) }

// makeRoom deletes a file that is to be written over, so that the new one can lie
// in one piece. It leaves the file alone unless the new one is sure to fit.
func (s *System) makeRoom(old entry, blocks int) error {
	v := old.volume
	room := v.Free()
	if old.Damage() == nil { // or else some of its blocks are of no use
		room += old.Allocated()
	}
	inOnePiece := max(v.LongestRun().Count, choose(room > v.Free() && len(old.Extents) == 1, old.DataBlocks(), 0))
	if blocks > room || blocks > inOnePiece+1 && blocks+disk.MostContinuations(blocks) > room {
		return ErrDiskFull
	}
	return s.remove(old)
}

// inherit gives a copy its original's protections, where it has none of its own.
func (s *System) inherit(e, source entry) error {
	a := e.Attributes
	a.Password, a.CopyGuard = cmp.Or(a.Password, source.Password), cmp.Or(a.CopyGuard, source.CopyGuard)
	a.Protected = source.Protected && s.release.copyKeepsProtected
	return translate(e.SetAttributes(a))
}

// fmove holds the whole file in memory, so one change of disks is enough.
func (s *System) fmove(ctx context.Context, c *call) error {
	if len(c.args) == 0 {
		return ErrParameter
	}
	for _, a := range c.args {
		if spec, err := s.parseSelection(a.text); err == nil && spec.name == "" {
			return a.blame(ErrFileName)
		}
	}
	await := func(which, pass string) error {
		return s.awaitDisk(ctx, "    Please put "+which+" disk in drive,\nthen press any key (^C to abort)"+pass+": ")
	}
	if err := await("SOURCE", ""); err != nil {
		return err
	}
	source, err := s.findFile(c.arg(0).text)
	if err != nil {
		return err
	}
	data, err := s.readOriginal(source)
	if err != nil {
		return err
	}
	passes := min(len(data), 1)
	s.printf("File transfer will take %d pass(s).\n", passes)
	if err := await("DESTINATION", fmt.Sprintf(" (pass 1 of %d)", passes)); err != nil {
		return err
	}
	v, target, err := s.locate(cmp.Or(c.arg(1).text, withoutVolume(c.arg(0).text)))
	if err != nil {
		return err
	}
	return s.putMoved(ctx, v, target, data, source.CopyGuard)
}

// putMoved makes a new file of at least the extent size, also in place of an old one.
func (s *System) putMoved(ctx context.Context, v volume, target fileSpec, data []byte, guard byte) error {
	blocks := blocksFor(data)
	e, err := v.find(target)
	answer := 'o'
	if err == nil {
		if answer, err = s.askAboutOld(ctx, e); err != nil || answer == 'q' {
			return err
		}
		if answer == 'o' {
			if err := s.makeRoom(e, blocks); err != nil {
				return err
			}
		}
	}
	if answer == 'o' {
		if e, err = v.create(target, max(blocks, min(s.settings.ExtentSize, v.Free()))); err != nil {
			return err
		}
	}
	if err := s.fill(e, data, OpenAppend); err != nil {
		return err
	}
	a := e.Attributes
	a.CopyGuard = cmp.Or(a.CopyGuard, guard)
	return translate(e.SetAttributes(a))
}

// askAboutOld asks even with %n.
func (s *System) askAboutOld(ctx context.Context, old entry) (answer rune, err error) {
	const question = "overwrite, append or quit? (o/a/q) "
	if err := s.admit(old, reading); err != nil {
		return 0, err
	}
	answer, err = s.askKey(ctx, "File exists: "+question)
	for err == nil && answer != 'o' && answer != 'a' && answer != 'q' {
		answer, err = s.askKey(ctx, question)
	}
	return answer, err
}
