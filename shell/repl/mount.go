package repl

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/fs"
)

// maxSkipWarnings keeps a crowded folder from filling the screen.
const maxSkipWarnings = 8

func (r *run) options() (options []fs.Option) {
	if r.flags.readOnly {
		options = append(options, fs.ReadOnly())
	}
	if !r.flags.raw {
		options = append(options, fs.HostText())
	}
	return options
}

func (r *run) mount(drive int, path string) error {
	mounting, skips := true, 0
	warn := fs.OnWarning(func(warning error) {
		if _, skip := warning.(*fs.SkipError); skip && mounting {
			if skips++; skips > maxSkipWarnings {
				return
			}
		}
		r.report(warning)
	})
	err := r.system.Mount(drive, r.host.Fs, path, append(r.options(), warn)...)
	if mounting = false; skips > maxSkipWarnings {
		r.report(fmt.Errorf("%s: %d more are not loaded; !drives lists them all", path, skips-maxSkipWarnings))
	}
	return err
}

// mountArguments gives a path without a number the next drive that is not taken.
func (r *run) mountArguments() error {
	numbers := r.system.Drives().Numbers()
	var named []int
	for _, arg := range r.flags.paths {
		if drive, _, ok := splitDrive(arg); ok {
			named = append(named, drive)
		}
	}
	next := 0
	for _, arg := range r.flags.paths {
		drive, path, ok := splitDrive(arg)
		for ; !ok; next++ {
			if next >= len(numbers) {
				return fmt.Errorf("%s: no drive is left of %v", path, numbers)
			}
			drive, ok = numbers[next], !slices.Contains(named, numbers[next]) && r.system.Drives().Drive(numbers[next]) == nil
		}
		if r.system.Drives().Drive(drive) != nil {
			return fmt.Errorf("%s: drive %d is given twice", path, drive)
		}
		if err := r.mount(drive, path); err != nil {
			return err
		}
		next = slices.Index(numbers, drive) + 1
	}
	return nil
}

func splitDrive(arg string) (drive int, path string, ok bool) {
	number, path, found := strings.Cut(arg, "=")
	if drive, err := strconv.Atoi(number); found && err == nil {
		return drive, path, true
	}
	return 0, arg, false
}

// mountSamples puts the sample in the first drive, and a blank in any second.
func (r *run) mountSamples() error {
	format := r.system.Drives().Format()
	sample, sampleErr := r.program.Sample()
	blank, blankErr := format.New(fs.Blank{Geometry: format.Geometries[0].Name})
	if err := errors.Join(sampleErr, blankErr); err != nil {
		return err
	}
	disks, paths := []fs.Disk{sample, blank}, []string{"(sample in memory)", "(blank in memory)"}
	for i, drive := range r.system.Drives().Numbers() {
		if i == len(disks) {
			break
		}
		if err := r.system.Drives().Insert(drive, paths[i], disks[i], r.options()...); err != nil {
			return err
		}
	}
	return nil
}
