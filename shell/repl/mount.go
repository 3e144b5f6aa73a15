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
	mounting := true
	skips := 0 // files of a folder that could not be loaded
	warn := fs.OnWarning(func(warning error) {
		if _, isSkip := warning.(*fs.SkipError); isSkip && mounting {
			skips++
			if skips > maxSkipWarnings {
				return
			}
		}
		r.report(warning)
	})
	err := r.system.Mount(drive, r.host.Fs, path, append(r.options(), warn)...)
	mounting = false
	if skips > maxSkipWarnings {
		r.report(fmt.Errorf("%s: %d more are not loaded; !drives lists them all", path, skips-maxSkipWarnings))
	}
	return err
}

// mountArguments mounts the paths of the command line. A path without a number
// goes in the next drive that is empty, and that no other argument names.
func (r *run) mountArguments() error {
	drives := r.system.Drives()
	numbers := drives.Numbers()
	var named []int
	for _, arg := range r.flags.paths {
		if drive, _, numbered := splitDrive(arg); numbered {
			named = append(named, drive)
		}
	}
	isFree := func(drive int) bool { return !slices.Contains(named, drive) && drives.Drive(drive) == nil }

	following := numbers // the drives after the one that was mounted last
	for _, arg := range r.flags.paths {
		drive, path, numbered := splitDrive(arg)
		if !numbered {
			i := slices.IndexFunc(following, isFree)
			if i < 0 {
				return fmt.Errorf("%s: no drive is left of %v", path, numbers)
			}
			drive = following[i]
		}
		if drives.Drive(drive) != nil {
			return fmt.Errorf("%s: drive %d is given twice", path, drive)
		}
		if err := r.mount(drive, path); err != nil {
			return err
		}
		following = numbers[slices.Index(numbers, drive)+1:]
	}
	return nil
}

// splitDrive takes an argument of the form N=PATH apart.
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
	newBlank := func() (fs.Disk, error) { return format.New(fs.Blank{Geometry: format.Geometries[0].Name}) }
	newSample := r.program.Sample
	if newSample == nil {
		newSample = newBlank
	}
	sample, sampleErr := newSample()
	blank, blankErr := newBlank()
	if err := errors.Join(sampleErr, blankErr); err != nil {
		return err
	}
	disks := []fs.Disk{sample, blank}
	paths := []string{"(sample in memory)", "(blank in memory)"}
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
