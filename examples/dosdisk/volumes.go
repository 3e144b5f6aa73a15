package main

import (
	"errors"
	"flag"
	"fmt"

	"example.com/dosfamily/fs"
)

// A volume is one file system of an image, or its deleted files.
type volume struct {
	fs.Volume
	drive   *fs.Drive
	deleted bool
}

func deletedFlag(set *flag.FlagSet) *bool {
	return set.Bool("deleted", false, "take the deleted files whose space nothing else has taken (newdos and pcos)")
}

func countDeleted(files int) string {
	switch files {
	case 0:
		return "no deleted file can be recovered"
	case 1:
		return "1 deleted file, whose contents may be stale"
	}
	return fmt.Sprintf("%d deleted files, whose contents may be stale", files)
}

// open returns the volumes of an image, of which there is at least one.
func (t *tool) open(path string, deleted bool) ([]volume, error) {
	image, err := fs.Open(t.host, path, t.formats...)
	if err != nil {
		return nil, err
	}
	for _, skip := range image.Skipped() {
		if !errors.Is(skip, fs.ErrStructure) { // get leaves such copies in every folder
			t.note(skip)
		}
	}
	var volumes []volume
	for _, drive := range image.Volumes() {
		v := volume{Volume: drive, drive: drive, deleted: deleted}
		if deleted {
			v.Volume, err = fs.Deleted(drive)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		volumes = append(volumes, v)
	}
	return volumes, nil
}

// eachVolume visits the volumes of several images, and goes on past those that
// it cannot open.
func (t *tool) eachVolume(paths []string, deleted bool, visit func(volume)) {
	for _, path := range paths {
		volumes, err := t.open(path, deleted)
		if err != nil {
			t.fail(err)
		}
		for _, v := range volumes {
			visit(v)
		}
	}
}

// title names a volume for a person.
func (v volume) title() string {
	if len(v.drive.Volumes()) > 1 {
		return fmt.Sprintf("%s (%s)", v.drive.Path(), v.Info().Location)
	}
	return v.drive.Path()
}

func (v volume) container() string {
	if v.drive.IsFolder() {
		return "folder"
	}
	return v.drive.Disk().Container()
}
