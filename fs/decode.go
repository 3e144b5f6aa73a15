package fs

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
)

// MaxImageSize is the size in bytes of the largest image that is read.
const MaxImageSize = 64 << 20

const gzipSignature = "\x1F\x8B\x08"

// Decode finds the one format that recognises an image. A gzipped image is
// unpacked, and its disk is write-protected. If no format accepts the image,
// the error is an *UnrecognizedError.
func Decode(image []byte, formats ...*Format) (Disk, *Format, error) {
	if err := checkFormats(formats); err != nil {
		return nil, nil, err
	}
	unpacked, err := Unpack(image)
	if err != nil {
		return nil, nil, err
	}
	if len(unpacked) == 0 {
		return nil, nil, fmt.Errorf("%w: the file is empty", ErrNotDisk)
	}
	disk, format, err := recognize(unpacked, formats)
	if err == nil && isGzipped(image) {
		disk.Guard().Protect(errors.New("the image is gzipped"))
	}
	return disk, format, err
}

func recognize(image []byte, formats []*Format) (Disk, *Format, error) {
	var (
		disk     Disk
		format   *Format
		accepted []string
		declined UnrecognizedError
	)
	for _, f := range formats {
		d, err := f.Decode(image)
		if err != nil {
			declined.Reasons = append(declined.Reasons, Refusal{f.Name, err})
			continue
		}
		disk = d
		format = f
		accepted = append(accepted, f.Name)
	}
	switch {
	case len(accepted) == 0:
		return nil, nil, &declined
	case len(accepted) > 1:
		return nil, nil, fmt.Errorf("%w: %s", ErrAmbiguous, strings.Join(accepted, " and "))
	}
	return disk, format, nil
}

// Unpack returns the image that a gzipped file holds, and any other file as it
// is. It fails with ErrTooLarge if the result would exceed MaxImageSize.
func Unpack(file []byte) ([]byte, error) {
	if len(file) > MaxImageSize {
		return nil, ErrTooLarge
	}
	if !isGzipped(file) {
		return file, nil
	}
	image, err := gunzip(file)
	if err != nil {
		return nil, fmt.Errorf("unpacking: %w", err)
	}
	return image, nil
}

func isGzipped(file []byte) bool { return bytes.HasPrefix(file, []byte(gzipSignature)) }

// decodeToMount is Decode for a machine's drive, which also takes a disk that is
// still to be formatted.
func (f *Format) decodeToMount(image []byte) (Disk, error) {
	disk, _, err := Decode(image, f)
	if errors.Is(err, ErrNotDisk) && f.Unformatted != nil {
		if blank := f.Unformatted(image); blank != nil {
			return blank, nil
		}
	}
	return disk, err
}

// gunzip measures before it unpacks, so that a bomb costs no memory.
func gunzip(packed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	var size int64
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(r, MaxImageSize+1))
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, ErrCutShort
	case err != nil:
		return nil, err
	case size > MaxImageSize:
		return nil, ErrTooLarge
	}
	if err := r.Reset(bytes.NewReader(packed)); err != nil {
		return nil, err
	}
	image := make([]byte, size)
	_, err = io.ReadFull(r, image)
	return image, err
}
