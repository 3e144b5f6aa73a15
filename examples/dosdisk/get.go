package main

import (
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/charset"
)

var getCommand = command{
	name: "get", usage: "[-text] [-salvage] [-deleted] [-f] -o DIR IMAGE [NAME...]", least: 1,
	summary: "Copy all files, or those named, into a folder. Their attributes go in its\n" +
		".dosfamily.json. A NAME is in the system's spelling or the host's, or a glob.",
	example: "-o games games.dsk '*.BAS'",
	setup: func(t *tool, set *flag.FlagSet) func([]string) error {
		export, dir := exportFlags(set)
		deleted := deletedFlag(set)
		return func(args []string) error {
			if *dir == "" {
				return usageError("-o is missing")
			}
			return t.get(*export, *dir, args[0], args[1:], *deleted)
		}
	},
}

func exportFlags(set *flag.FlagSet) (export *fs.Export, dir *string) {
	export = new(fs.Export)
	textFlags(set, &export.Text, &export.Charset, "convert text and tokenised programs to UTF-8 text")
	set.BoolVar(&export.Salvage, "salvage", false, "write what can be read of a damaged file, as NAME"+fs.SalvageSuffix)
	set.BoolVar(&export.Overwrite, "f", false, "overwrite host files that differ")
	return export, set.String("o", "", "write into `DIR`")
}

// textFlags defines -text, and -charset, which implies it.
func textFlags(set *flag.FlagSet, text *bool, chosen *encoding.Encoding, help string) {
	set.BoolVar(text, "text", false, help)
	set.Func("charset", "the disk's character `SET` for -text: "+strings.Join(charset.Names(), ", "), func(name string) (err error) {
		*text = true
		*chosen, err = charset.Named(name)
		return err
	})
}

func (t *tool) get(export fs.Export, dir, image string, names []string, deleted bool) error {
	volumes, err := t.open(image, deleted)
	if err != nil {
		return err
	}
	chosen := newSelection(volumes, names)
	export.Select = chosen.has
	for i, v := range volumes {
		files := 0
		err := export.Run(v, v.drive.Format(), t.host, volumeDir(dir, i, len(volumes)), func(result fs.Exported) {
			files++
			t.tellOutcome(v.title(), result)
		})
		if err != nil {
			t.fail(fmt.Errorf("%s: %w", v.title(), err))
		}
		if deleted {
			t.note(fmt.Errorf("%s: %s", v.title(), countDeleted(files)))
		}
	}
	return chosen.missing(image)
}

// tellOutcome reports whatever went wrong in getting one file.
func (t *tool) tellOutcome(image string, result fs.Exported) {
	name := fs.Printable(result.Name)
	if result.Err != nil {
		t.fail(fmt.Errorf("%s: %s: %w%s", image, name, result.Err, advice(result)))
	} else if result.Unconverted != nil {
		t.note(fmt.Errorf("%s: %s was not converted: %w", image, name, result.Unconverted))
	}
}

// volumeDir gives each volume a subfolder if there are several.
func volumeDir(dir string, index, count int) string {
	if count == 1 {
		return dir
	}
	return filepath.Join(dir, fmt.Sprint("volume-", index))
}

// advice says what became of a file that failed, or what to do about it.
func advice(result fs.Exported) string {
	damage, damaged := errors.AsType[*fs.DamageError](result.Err)
	switch {
	case errors.Is(result.Err, fs.ErrDiffers):
		return "; -f overwrites it"
	case !damaged:
		return ""
	case result.Path == "":
		return "; skipped (-salvage writes the rest of it)"
	}
	ranges := make([]string, len(damage.Missing))
	for i, r := range damage.Missing {
		ranges[i] = fmt.Sprintf("%d-%d", r.Start, r.End-1)
	}
	if len(ranges) == 0 {
		return fmt.Sprintf("; wrote %s, of which it is unknown how much is missing", result.Path)
	}
	return fmt.Sprintf("; wrote %s, which lacks bytes %s", result.Path, strings.Join(ranges, ", "))
}
