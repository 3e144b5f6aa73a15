package pcos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/pcos/internal/disk"
)

// selectFiles returns the files that a parameter names, of which there is at
// least one, and whether it has wildcards.
func (s *System) selectFiles(text string) (entries []entry, several bool, err error) {
	spec, err := s.parseSelection(text)
	if err != nil || spec.name == "" {
		return nil, false, ErrFileName
	}
	v, err := s.use(spec.volume)
	if err != nil {
		return nil, false, err
	}
	if !spec.hasWildcards() {
		e, err := v.find(spec)
		if err != nil {
			return nil, false, err
		}
		return []entry{e}, false, nil
	}
	for _, f := range v.search(spec) {
		entries = append(entries, entry{f, v, spec.password})
	}
	if len(entries) == 0 {
		return nil, true, cmp.Or(translate(v.DirectoryErr()), error(ErrFileNotFound))
	}
	return entries, true, nil
}

// orAll lets a volume without a name stand for all its files.
func orAll(text string) string {
	file := withoutVolume(text)
	if file == "" || file[0] == '/' {
		return text[:len(text)-len(file)] + "*" + file
	}
	return text
}

func (s *System) fnew(_ context.Context, c *call) error {
	if len(c.args) == 0 {
		return ErrParameter
	}
	names := c.args
	blocks, hasSize := names[len(names)-1].number()
	if !hasSize {
		blocks = 0
	} else if names = names[:len(names)-1]; len(names) == 0 || blocks != 0 && blocks < s.release.leastBlocks {
		return c.arg(0).blame(ErrParameter)
	}
	for _, name := range names {
		if _, isNumber := name.number(); isNumber {
			return name.blame(ErrFileName)
		}
		if err := s.reserve(c, name.text, max(cmp.Or(blocks, s.settings.ExtentSize), leastFileBlocks)); err != nil {
			return name.blame(err)
		}
	}
	return nil
}

// reserve makes a file of one extent.
func (s *System) reserve(c *call, name string, blocks int) error {
	v, spec, err := s.locate(name)
	if err != nil {
		return err
	}
	missing := max(blocks-v.LongestRun().Count, 0)
	switch _, err := v.Find(spec.name); {
	case err == nil:
		return ErrFileExists
	case blocks >= v.Blocks():
		return s.release.tooManyBlocks
	case blocks > v.Free(), blocks-missing < leastFileBlocks, missing > 0 && !s.release.shortensNewFile:
		return ErrDiskFull
	}
	if _, err = v.create(spec, blocks-missing); err == nil && missing > 0 {
		c.sayf("Full Extents Not Allocated: %d\n", missing)
	}
	return err
}

func (s *System) frename(_ context.Context, c *call) error {
	for i := range 2 {
		if spec, err := s.parseSelection(c.arg(i).text); err == nil && (spec.name == "" || spec.hasWildcards()) {
			_, _ = s.use(spec.volume) // naming a drive makes it current, even so
			return ErrParameter
		}
	}
	return s.Rename(c.arg(0).text, c.arg(1).text)
}

func (s *System) fkill(ctx context.Context, c *call) error {
	if len(c.args) == 0 {
		return ErrParameter
	}
	for _, a := range c.args {
		if err := s.killSelection(ctx, c, a); err != nil {
			return err
		}
	}
	return nil
}

// killSelection reports a file's failure itself, with the file's name before it.
func (s *System) killSelection(ctx context.Context, c *call, a arg) error {
	report := func(name string, err error) {
		s.printError(visible(name)+": ", a.blame(err))
		s.note(err)
	}
	entries, asks, err := s.selectFiles(orAll(a.text))
	if errors.Is(err, ErrFileNotFound) {
		report(a.text, err)
		return nil
	} else if err != nil {
		return a.blame(err)
	}
	pattern, password, hasPassword := strings.Cut(withoutVolume(orAll(a.text)), "/")
	if pattern == "*" && s.release.asksOnceForAll {
		yes, err := c.insist(ctx, fmt.Sprintf("Delete all files on  %s ? ", entries[0].volume.qualify("")))
		if asks = false; !yes {
			return err
		}
	}
	for _, e := range entries {
		if asks {
			if yes, err := c.insist(ctx, fmt.Sprintf("Delete  %s ? ", e.volume.qualify(e.Name))); err != nil {
				return err
			} else if !yes {
				continue
			}
		}
		report(e.Name+choose(hasPassword, "/"+password, ""), s.remove(e))
	}
	return nil
}

// insist repeats a single-key question until the answer is y or n.
func (c *call) insist(ctx context.Context, question string) (bool, error) {
	for {
		if answer, err := c.askKey(ctx, question, 'y'); err != nil || answer == 'y' || answer == 'n' {
			return answer == 'y' && err == nil, err
		}
	}
}

func (s *System) rkill(_ context.Context, c *call) error {
	name := c.arg(0)
	if name.absent() {
		return ErrParameter
	}
	v, spec, err := s.locate(name.text)
	if err != nil {
		return err
	}
	name.position = 1 // the original does not count %n here
	switch err := v.Restore(spec.name); {
	case err == disk.ErrOverwritten && s.release.reportsCorruptFile:
		s.print("Error:  File Corrupt\n")
		s.note(ErrFileNotFound)
	case err == disk.ErrOverwritten:
		return name.blame(ErrFileNotFound)
	case err != nil:
		return name.blame(translate(err))
	default:
		c.sayf("File Successfully Repaired\n")
	}
	return nil
}

// An alteration is what a command does to the attributes of files.
type alteration struct {
	apply  func(*disk.Attributes)
	access access

	// For the files of a selection:
	question  string
	insists   bool               // on y or n
	goesOn    bool               // after a file with another password
	passOver  func(e entry) bool // without a word
	unchanged string             // is said in place of asking, if there is nothing to do
}

// alter applies an alteration to what the parameters select, up to the first failure.
func (s *System) alter(ctx context.Context, c *call, selections []arg, how alteration) error {
	if len(selections) == 0 {
		return ErrParameter
	}
	for _, a := range selections {
		entries, several, err := s.selectFiles(a.text)
		if v, _ := s.volumeIn(s.current); errors.Is(err, ErrFileNotFound) {
			return cmp.Or(s.checkEnabled(v), err)
		} else if err != nil {
			return err
		}
		for _, e := range entries {
			changed, agreed, err := e.Attributes, true, error(nil)
			if how.apply(&changed); several {
				agreed, err = how.ask(ctx, c, e, changed)
			}
			if agreed {
				err = s.setAttributes(e, changed, how.access)
			}
			if err != nil && (!how.goesOn || !errors.Is(err, ErrPassword)) {
				return err
			}
			s.report(err)
		}
	}
	return nil
}

func (how alteration) ask(ctx context.Context, c *call, e entry, changed disk.Attributes) (bool, error) {
	question := how.question + e.volume.qualify(e.Name)
	if how.passOver != nil && how.passOver(e) {
		return false, nil
	}
	if how.insists {
		return c.insist(ctx, question+" ? ")
	}
	if err := c.sys.admit(e, how.access); err != nil {
		return false, err
	}
	if how.unchanged != "" && changed == e.Attributes {
		c.sayf("%s%s\n", question, how.unchanged)
		return false, nil
	}
	answer, err := c.askKey(ctx, question+" ? ", 'y')
	return answer == 'y' && err == nil, err
}

func (s *System) setAttributes(e entry, a disk.Attributes, how access) error {
	if err := s.admit(e, how); err != nil {
		return err
	}
	return translate(e.SetAttributes(a))
}

func (s *System) setProtection(question string, protected bool) func(context.Context, *call) error {
	return func(ctx context.Context, c *call) error {
		return s.alter(ctx, c, c.args, alteration{
			apply:  func(a *disk.Attributes) { a.Protected = protected },
			access: protecting, question: question, unchanged: "...no change.",
		})
	}
}

func (s *System) passwordAccess() access {
	return choose(s.release.strictPasswords, changing, protecting)
}

func (s *System) fpass(ctx context.Context, c *call) error {
	last := len(c.args) - 1
	if last < 1 || !s.validName(c.args[last].text) {
		return ErrParameter
	}
	return s.alter(ctx, c, c.args[:last], alteration{
		apply:  func(a *disk.Attributes) { a.Password = c.args[last].text },
		access: s.passwordAccess(), question: "Set Password on  ", insists: true, goesOn: true,
	})
}

func (s *System) fdepass(ctx context.Context, c *call) error {
	if slices.ContainsFunc(c.args, func(a arg) bool { return !strings.Contains(withoutVolume(a.text), "/") }) {
		return ErrParameter
	}
	return s.alter(ctx, c, c.args, alteration{
		apply:  func(a *disk.Attributes) { a.Password = "" },
		access: s.passwordAccess(), question: "Delete Password of  ",
		passOver: func(e entry) bool { return e.Password != e.password },
	})
}

func (s *System) ffree(ctx context.Context, c *call) error {
	selection := c.arg(0)
	spec, err := s.parseSelection(selection.text)
	if err != nil {
		return selection.blame(err)
	}
	v, err := s.useEnabled(spec.volume)
	if err != nil {
		return err
	}
	if yes, err := c.askLine(ctx, "You may not change disks while FFree in progress.  Continue? ", `Answer "y" or "n", please: `); !yes {
		return err
	}
	c.sayf("\n")
	before := v.Free()
	for _, f := range v.search(spec) {
		c.sayf("%s", withLeader(visible(f.Name)))
		switch freed, err := s.trim(entry{f, v, spec.password}); {
		case errors.Is(err, ErrWriteProtected):
			c.sayf("write-protected\n")
		case errors.Is(err, ErrDiskIO):
			return err
		case err != nil:
			s.report(err)
		default:
			c.sayf("%4d block(s) freed\n", freed)
		}
	}
	c.sayf("\nFFree complete -- %5d block(s) freed\n", v.Free()-before)
	return nil
}

// trim gives back a file's spare blocks, and returns their number.
func (s *System) trim(e entry) (int, error) {
	before := e.Allocated()
	if err := s.admit(e, changing); err != nil {
		return 0, err
	}
	err := e.Reserve(min(disk.BlocksFor(e.Size), e.DataBlocks()))
	return before - e.Allocated(), translate(err)
}

// withLeader follows a name with a blank and a row of dots.
func withLeader(name string) string {
	const leader = ". . . . . . . . . ."
	return name + " " + leader[len([]rune(name))+1:]
}
