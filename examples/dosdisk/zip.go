package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync"

	"example.com/dosfamily/fs"
)

// Limits that keep a small zip file from causing endless work.
const (
	maxZipDepth = 4 // the outermost zip file counts as 1

	// Members that are larger than any disk, and packed this tightly, are suspect.
	suspectRatio    = 100
	maxSuspectBytes = 1 << 30

	// Packing a zip file again multiplies its ratio, so the inner ones have a
	// common allowance, which grows with the size of the outermost.
	innerAllowance      = 256 << 20
	innerAllowanceRatio = 200
	leastMemberCost     = 16 << 10 // even an empty member takes time
)

var (
	errZipBomb  = errors.New("it looks like a zip bomb: its members overlap, or unpack to far more than any disks hold")
	errZipDepth = fmt.Errorf("zip files are opened only %d deep", maxZipDepth)
)

func isZip(name string) bool { return extension(name) == "zip" }

// An unzipping is the walk through one zip file and those within it.
type unzipping struct {
	finder
	suspectBytes uint64
	allowance    int64 // what is left for the members of inner zip files
}

func (f finder) unzipFile(path, folder string, size int64) error {
	file, err := f.host.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	u := unzipping{finder: f, allowance: innerAllowance + innerAllowanceRatio*size}
	return u.unzip(path, folder, &lockedReaderAt{source: file}, size, 1)
}

// unzip finds the sources in a zip file, and returns when all have been read. An
// error that matches errZipBomb ends the walk of the outermost zip file too.
func (u *unzipping) unzip(name, folder string, content io.ReaderAt, size int64, depth int) error {
	archive, err := zip.NewReader(content, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // safePath deals with those
		return err
	}
	if u.isBomb(archive, size, depth) {
		return errZipBomb
	}
	var reading sync.WaitGroup
	defer reading.Wait()
	for _, member := range archive.File {
		if member.FileInfo().IsDir() {
			continue
		}
		memberName := name + "/" + member.Name
		memberFolder := u.claim(filepath.Join(folder, safePath(member.Name)))
		if isZip(member.Name) {
			err := u.unzipMember(member, memberName, memberFolder, depth+1)
			if errors.Is(err, errZipBomb) {
				return err
			}
			if err != nil {
				u.failed(memberName, true, err)
			}
			continue
		}
		reading.Add(1)
		u.found(source{
			name: memberName, folder: memberFolder, size: int64(min(member.UncompressedSize64, fs.MaxImageSize)),
			read: func(buffer []byte) ([]byte, error) {
				defer reading.Done()
				return readImage(member.Open, member.UncompressedSize64, buffer)
			},
		})
	}
	return nil
}

func (u *unzipping) unzipMember(member *zip.File, name, folder string, depth int) error {
	if depth > maxZipDepth {
		return errZipDepth
	}
	content, err := readImage(member.Open, member.UncompressedSize64, nil)
	if err != nil {
		return err
	}
	return u.unzip(name, folder, bytes.NewReader(content), int64(len(content)), depth)
}

// largeImage is more than any of the media hold.
const largeImage = 16 << 20

// isBomb counts a zip file's members against the limits, and reports whether one
// is exceeded. Members past the limit for an image are never unpacked.
func (u *unzipping) isBomb(archive *zip.Reader, size int64, depth int) bool {
	var packed uint64
	for _, member := range archive.File {
		packed += min(member.CompressedSize64, uint64(size)+1)
		unpacked := member.UncompressedSize64
		if unpacked > fs.MaxImageSize {
			unpacked = 0
		}
		if unpacked > largeImage && unpacked/suspectRatio > member.CompressedSize64 {
			u.suspectBytes += unpacked
		}
		if depth > 1 {
			u.allowance -= max(int64(unpacked), leastMemberCost)
		}
	}
	return packed > uint64(size) || u.suspectBytes > maxSuspectBytes || u.allowance < 0
}

// safePath turns a member's name into a path that stays within its folder.
func safePath(name string) string {
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '\\' })
	for i, part := range parts {
		parts[i] = fs.Naming{}.HostName(fs.NameString([]byte(part)))
	}
	return filepath.Join(parts...)
}

// lockedReaderAt is needed because not every afero file can be read concurrently.
type lockedReaderAt struct {
	mu     sync.Mutex
	source io.ReaderAt
}

func (r *lockedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.source.ReadAt(p, offset)
}
