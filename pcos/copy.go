package pcos

import (
	"cmp"
	"context"
	"errors"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/disk"
)

func (s *System) fcopy(ctx context.Context, c *call) error {
	from, to := c.arg(0), c.arg(1)
	if from.absent() || to.absent() {
		return ErrParameter
	}
	sources, several, err := s.selectFiles(from.text)
	if err != nil {
		return from.blame(err)
	}
	target, err := parseSelection(to.text)
	if err != nil || target.hasWildcards() {
		return to.blame(ErrFileName)
	}
	v, err := s.useEnabled(target.volume)
	if several {
		s.current = sources[0].volume.number
	}
	switch {
	case err != nil:
		return to.blame(err)
	case several && target.name != "":
		return to.blame(ErrParameter)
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
	target.name, target.password = cmp.Or(target.name, source.Name), cmp.Or(target.password, source.Password)
	blocks := disk.BlocksFor(int64(len(data)))
	e, err := v.find(target)
	exists := err == nil
	switch {
	case exists && e.File == source.File:
		return ErrParameter
	case exists:
		err = s.admit(e, changing)
	case errors.Is(err, ErrFileNotFound):
		e, err = v.create(target, 1+blocks)
	}
	// The original notices a protected disk only once it writes the data.
	if err == nil || errors.Is(err, fs.ErrReadOnly) {
		shown := choose(target.volume.id == "", "", target.volume.id+":") + visible(target.name)
		c.sayf("COPY FILE %s TO %s\n", source.volume.qualify(source.Name), shown)
	}
	if err != nil {
		return err
	}
	if exists && !c.has('a') {
		if yes, err := c.askLine(ctx, "File already exists.  Do you wish to overwrite (y or n)? ", `Please answer "y" or "n": `); !yes {
			return err
		}
		if err := e.Replace(nil, blocks); err != nil {
			return translate(err)
		}
	}
	if err := s.fill(e, data, ModeAppend); err != nil {
		return err
	}
	return s.inherit(e, source)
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
	from, to := c.arg(0), c.arg(1)
	if from.absent() {
		return ErrParameter
	}
	spec, err := parseFileSpec(from.text)
	if err != nil {
		return from.blame(err)
	}
	target, err := parseSelection(to.text)
	if err != nil || target.hasWildcards() {
		return to.blame(ErrFileName)
	}
	await := func(which, pass string) error {
		if c.quiet {
			return nil
		}
		return s.awaitDisk(ctx, "    Please put "+which+" disk in drive,\nthen press any key (^C to abort)"+pass+": ")
	}
	if err := await("SOURCE", ""); err != nil {
		return err
	}
	source, err := s.findFile(from.text)
	if err != nil {
		return from.blame(err)
	}
	data, err := s.readOriginal(source)
	if err != nil {
		return from.blame(err)
	}
	c.sayf("File transfer will take 1 pass(s).\n")
	if err := await("DESTINATION", " (pass 1 of 1)"); err != nil {
		return err
	}
	target.name, target.password = cmp.Or(target.name, spec.name), cmp.Or(target.password, source.Password)
	return choose(to.absent(), from, to).blame(s.finishMove(ctx, c, source, data, target))
}

func (s *System) finishMove(ctx context.Context, c *call, source entry, data []byte, target fileSpec) error {
	v, err := s.useEnabled(target.volume)
	if err != nil {
		return err
	}
	answer := 'o'
	if _, err := v.Find(target.name); err == nil {
		const question = "overwrite, append or quit? (o/a/q) "
		answer, err = c.askKey(ctx, "File exists: "+question, 'o')
		for err == nil && answer != 'o' && answer != 'a' && answer != 'q' {
			answer, err = c.askKey(ctx, question, 'o')
		}
		if err != nil || answer == 'q' {
			return err
		}
	}
	if err := s.store(v, target, data, choose(answer == 'a', ModeAppend, ModeUpdate)); err != nil {
		return err
	}
	e, err := v.find(target)
	if err != nil {
		return err
	}
	return s.inherit(e, source)
}
