package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// This file tells a disk that cannot be read from a file that is no disk at all.

var (
	// imageExtensions are used for nothing but images.
	imageExtensions = []string{"dmk", "hfe", "imd", "jv1", "jv3", "mcz", "svh", "td0"}

	// generalExtensions are used for images, and for other files too.
	generalExtensions = []string{"dsk", "img"}
)

// smallestTrack is the size in bytes of a TRS-80's track in single density.
const smallestTrack = 10 * 256

// isNoImage reports whether a source that gave no files may be passed over.
func isNoImage(s source, refusal error) bool {
	switch {
	case s.named || provesImage(refusal):
		return false
	case errors.Is(refusal, fs.ErrNotDisk):
		return !isNamedLikeImage(s)
	}
	return errors.Is(refusal, fs.ErrTooLarge) || errors.Is(refusal, fs.ErrNotRegular)
}

// isNamedLikeImage goes by a file's name and size, since many images have no
// signature, and damage can destroy one.
func isNamedLikeImage(s source) bool {
	const macMetadataPrefix = "._" // macOS puts such a file beside each one that it copies
	if strings.HasPrefix(filepath.Base(s.name), macMetadataPrefix) {
		return false
	}
	name, gzipped := strings.CutSuffix(s.name, ".gz")
	if slices.Contains(generalExtensions, extension(name)) {
		return gzipped || s.size >= smallestTrack
	}
	return slices.Contains(imageExtensions, extension(name))
}

// provesImage reports whether an error arose only after a file was recognised.
func provesImage(err error) bool {
	_, knownContainer := errors.AsType[*floppy.ContainerError](err)
	return knownContainer || errors.Is(err, fs.ErrBadImage) || errors.Is(err, fs.ErrCutShort)
}

// shortCause puts on one line the reasons for which the systems decline an image.
// If some of them recognised it, only their reasons are given.
func shortCause(refusal error) error {
	declined, ok := errors.AsType[*fs.UnrecognizedError](refusal)
	if !ok || len(declined.Reasons) == 1 {
		return refusal
	}
	reasons := slices.Clone(declined.Reasons)
	if provesImage(refusal) {
		reasons = slices.DeleteFunc(reasons, func(r fs.Refusal) bool { return !provesImage(r.Err) })
	}
	var parts []string
	allAlike := true
	for _, r := range reasons {
		parts = append(parts, fmt.Sprintf("as %s: %v", r.Format, r.Err))
		allAlike = allAlike && r.Err.Error() == reasons[0].Err.Error()
	}
	if allAlike && len(reasons) > 1 {
		return fmt.Errorf("%w: %w", fs.ErrNotDisk, reasons[0].Err)
	}
	return fmt.Errorf("%w %s", fs.ErrNotDisk, strings.Join(parts, "; "))
}
