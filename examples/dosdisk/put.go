package main

import (
	"errors"
	"flag"
	"fmt"
	iofs "io/fs"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
)

var putCommand = command{
	name: "put", usage: "[-text] [-as NAME] [-attr KEY=VALUE] [-f] IMAGE FILE...", least: 2,
	summary: "Add files to an image: all of them, or none if one fails. Files that get wrote\n" +
		"come back with their names and attributes.",
	example: "-text games.dsk notes.txt",
	setup: func(t *tool, set *flag.FlagSet) func([]string) error {
		var job fs.Import
		textFlags(set, &job.Text, &job.Charset, "convert text to the system's line ends and character set")
		set.StringVar(&job.Name, "as", "", "give the one file this `NAME`")
		set.BoolVar(&job.Replace, "f", false, "replace files that are on the image")
		attrs := fs.Attrs{}
		set.Func("attr", "set an attribute, `KEY=VALUE` as ls -l shows them; may be repeated", func(pair string) error {
			key, value, ok := strings.Cut(pair, "=")
			if !ok {
				return errors.New("it must be KEY=VALUE")
			}
			attrs[key] = value
			return nil
		})
		return func(args []string) error { return t.put(job, attrs, args[0], args[1:]) }
	},
}

func (t *tool) put(job fs.Import, attrs fs.Attrs, image string, files []string) error {
	if job.Name != "" && len(files) > 1 {
		return usageError("-as takes one file")
	}
	drive, err := fs.Open(t.host, image, t.formats...)
	if err != nil {
		return err
	}
	outcomes, err := job.RunWithAttrs(drive, attrs, t.host, files...)
	for _, outcome := range outcomes {
		if outcome.PassedOver {
			t.note(fmt.Errorf("%s is passed over: %w", outcome.Path, fs.ErrStructure))
		}
		if outcome.Unconverted != nil {
			t.note(fmt.Errorf("%s was not converted: %w", outcome.Path, outcome.Unconverted))
		}
	}
	switch {
	case errors.Is(err, iofs.ErrExist):
		err = fmt.Errorf("%w; -f replaces it", err)
	case errors.Is(err, fs.ErrBadName) && job.Name == "":
		err = fmt.Errorf("%w; -as gives it another", err)
	}
	if err != nil && len(files) > 1 {
		err = fmt.Errorf("%w\nnone of the files was added", err)
	}
	return err
}

var rmCommand = command{
	name: "rm", usage: "IMAGE NAME...", least: 2,
	summary: "Remove files from an image: all of them, or none if one fails. A glob leaves\n" +
		"the disk's own structure alone.",
	example: "games.dsk '*.BAK'",
	setup: func(t *tool, _ *flag.FlagSet) func([]string) error {
		return func(args []string) error { return t.remove(args[0], args[1:]) }
	},
}

func (t *tool) remove(image string, names []string) error {
	picks, err := t.choose(image, names)
	if err != nil {
		return err
	}
	// Last first, so that removing a file does not change the key of its twin.
	for _, p := range slices.Backward(picks) {
		if p.Structure && !p.namedOutright {
			continue
		}
		if err := p.volume.Remove(p.Key); err != nil {
			return fmt.Errorf("%s: %w", image, err)
		}
	}
	return picks[0].volume.drive.Save()
}
