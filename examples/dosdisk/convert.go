package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

var convertCommand = command{
	name: "convert", usage: "IMAGE NEWIMAGE", least: 2, most: 2,
	summary: "Copy an image's sectors into the container that the new one's extension names,\n" +
		"unless that would lose anything. The file system on it need not be known.",
	example: "games.dsk games.dmk",
	setup: func(t *tool, _ *flag.FlagSet) func([]string) error {
		return func(args []string) error { return t.convert(args[0], args[1]) }
	},
}

// sectorContainers can take the sectors of any diskette. So can a raw image.
var sectorContainers = []*floppy.Container{floppy.JV1, floppy.JV3, floppy.DMK, floppy.IMD, floppy.HFE}

const rawExtension = "img"

func (t *tool) convert(from, to string) error {
	image, err := t.converted(from, to)
	if err != nil {
		return err
	}
	return fs.CreateFile(t.host, to, image)
}

// converted lets the disk's own system convert it where that is possible, since
// only the system knows a raw image's layout, and what lies outside the sectors.
func (t *tool) converted(from, to string) ([]byte, error) {
	drive, err := fs.Open(t.host, from, t.formats...)
	if errors.Is(err, fs.ErrNotDisk) || errors.Is(err, fs.ErrAmbiguous) {
		return t.convertUnknown(from, to, err)
	}
	if err != nil {
		return nil, err
	}
	image, err := convertAsSystem(drive, to)
	if err == nil {
		return image, nil
	}
	media := sectorsOf(drive)
	if media == nil {
		return nil, err
	}
	image, sectorErr := convertKnownSectors(drive, media, to)
	if sectorErr == nil {
		return image, nil
	}
	if isUsageError(err) && !isUsageError(sectorErr) {
		return nil, fmt.Errorf("%s: %w", from, sectorErr) // it says what would be lost
	}
	return nil, err
}

func convertAsSystem(drive *fs.Drive, to string) ([]byte, error) {
	format := drive.Format()
	disk := drive.Disk()
	container, err := containerFor(format, to)
	if err != nil {
		return nil, err
	}
	if container == disk.Container() && !isHFE3(disk) {
		return disk.Bytes()
	}
	if format.Convert == nil {
		return nil, fmt.Errorf("%s: a %s image cannot be converted", drive.Path(), disk.Container())
	}
	disk, err = format.Convert(disk, container)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", drive.Path(), err)
	}
	return disk.Bytes()
}

// isHFE3 reports an image that shares its extension with the HFE that is written.
func isHFE3(disk fs.Disk) bool {
	image, _ := disk.Bytes() // the caller asks again, and gets any error
	_, err := floppy.HFE3.Decode(image)
	return err == nil
}

// sectorsOf returns the sectors of a known disk, or nil if it is no diskette. A raw
// image does not say how they lie, so its system converts it to IMD first.
func sectorsOf(drive *fs.Drive) *floppy.Disk {
	disk := drive.Disk()
	if convert := drive.Format().Convert; convert != nil && disk.Container() == rawExtension {
		var err error
		disk, err = convert(disk, floppy.IMD.Name())
		if err != nil {
			return nil
		}
	}
	image, err := disk.Bytes()
	if err != nil {
		return nil
	}
	media, err := floppy.Decode(image)
	if err != nil || media.Container().Name() != disk.Container() {
		return nil
	}
	return media
}

var errFilesLost = errors.New("its system would not find the same files in that container")

// convertKnownSectors is for a container that the disk's system does not offer.
// The result counts only if the system finds the same files in it.
func convertKnownSectors(drive *fs.Drive, media *floppy.Disk, to string) ([]byte, error) {
	image, err := convertSectors(media, to)
	if err != nil {
		return nil, err
	}
	result, err := drive.Format().Decode(image)
	if err != nil || !slices.EqualFunc(drive.Disk().Volumes(), result.Volumes(), sameFiles) {
		return nil, errFilesLost
	}
	return image, nil
}

func sameFiles(a, b fs.Volume) bool {
	filesA, _ := a.List() // a damaged directory shows as files that are missing
	filesB, _ := b.List()
	return slices.EqualFunc(filesA, filesB, func(fileA, fileB fs.File) bool {
		dataA, errA := a.Read(fileA.Key)
		dataB, errB := b.Read(fileB.Key)
		return fileA.Key == fileB.Key && bytes.Equal(dataA, dataB) && (errA == nil) == (errB == nil)
	})
}

// convertUnknown converts an image that does not open, for the given reason.
func (t *tool) convertUnknown(from, to string, reason error) ([]byte, error) {
	source, err := t.readUnpacked(from)
	if err != nil {
		return nil, reason
	}
	media, err := floppy.Decode(source)
	switch {
	case errors.Is(err, floppy.ErrContainer):
		return nil, reason
	case err != nil:
		return nil, fmt.Errorf("%s: %w", from, err)
	case media.Container() == floppy.JV1 && !isSurelyJV1(from, len(source)):
		return nil, fmt.Errorf("%w\nnothing tells how its sectors lie; if it is a JV1 image, give it the extension .jv1", reason)
	}
	image, err := convertSectors(media, to)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", from, err)
	}
	t.note(fmt.Errorf("%s: its file system is not known; its sectors are those of %v", from, media))
	return image, nil
}

func (t *tool) readUnpacked(path string) ([]byte, error) {
	info, err := t.host.Stat(path)
	if err != nil {
		return nil, err
	}
	file, err := readImage(func() (io.ReadCloser, error) { return t.host.Open(path) }, uint64(info.Size()), nil)
	if err != nil {
		return nil, err
	}
	return fs.Unpack(file)
}

// isSurelyJV1 goes by the name, since a JV1 image has no signature. A .dsk file
// could as well be a raw double-density dump, if its size allows that.
func isSurelyJV1(path string, size int) bool {
	const doubleDensityTrack = 18 * 256
	name := extension(strings.TrimSuffix(path, ".gz"))
	return name == floppy.JV1.Name() || name == "dsk" && size%smallestTrack == 0 && size%doubleDensityTrack != 0
}

func convertSectors(media *floppy.Disk, to string) ([]byte, error) {
	container, err := sectorContainer(media, to)
	if err != nil {
		return nil, err
	}
	result, err := media.Convert(container)
	if err != nil {
		return nil, err
	}
	return result.Bytes()
}

func sectorContainer(media *floppy.Disk, path string) (*floppy.Container, error) {
	if extension(path) == rawExtension {
		layout, ok := media.Layout()
		if !ok {
			return nil, errors.New("it has no sectors to put in a raw image")
		}
		return floppy.Raw(layout), nil
	}
	container, err := floppy.Named(extension(path), sectorContainers...)
	if err != nil {
		names := strings.Join(floppy.Names(sectorContainers...), " .")
		return nil, usageError(fmt.Sprintf("the extension of %s must be one of .%s .%s", path, names, rawExtension))
	}
	return container, nil
}
