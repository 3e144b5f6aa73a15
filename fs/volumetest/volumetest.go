// Package volumetest holds an implementation of [fs.Volume] to its contract.
//
// [Run] writes, reads, renames and removes files, and fills and empties the disk
// against a model in memory. [Exercise] looks for faults in the decoder:
//
//	func TestVolume(t *testing.T) {
//		volumetest.Run(t, Format, fs.Blank{Geometry: "sssd35"}, fs.Attrs{"invisible": "true"})
//	}
//
//	func FuzzDecode(f *testing.F) {
//		f.Fuzz(func(t *testing.T, image []byte) { volumetest.Exercise(t, Format, image) })
//	}
package volumetest

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

// Run tests the disks that format makes for blank. The format must accept names
// such as A, B1 and F123. Attrs are attributes that a new file does not have by
// default; they may be nil if the format has none.
func Run(t *testing.T, format *fs.Format, blank fs.Blank, attrs fs.Attrs) {
	if format == nil || format.New == nil || format.Decode == nil {
		t.Fatal("the format, its New or its Decode is nil")
	}
	tests := []struct {
		name string
		run  func(*subject)
	}{
		{"empty", testEmpty},
		{"sizes", testSizes},
		{"missing", testMissing},
		{"replace", testReplace},
		{"rename", testRename},
		{"attrs", testAttrs},
		{"twins", testTwins},
		{"structure", testStructure},
		{"protected", testProtected},
		{"no room", testNoRoom},
		{"afero", testAfero},
		{"folder", testFolder},
		{"grind", grind},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			disk, err := format.New(blank)
			if err != nil {
				t.Fatal(err)
			}
			test.run(&subject{
				T: t, format: format, attrs: attrs, disk: disk, Volume: disk.Volumes()[0],
				model: map[string][]byte{}, random: rand.NewChaCha8([32]byte{1}),
			})
		})
	}
}

// A subject is a volume together with a model of what it should hold.
type subject struct {
	*testing.T
	fs.Volume
	format *fs.Format
	attrs  fs.Attrs
	disk   fs.Disk
	model  map[string][]byte
	random *rand.ChaCha8
}

func (s *subject) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *subject) wantError(what string, err, want error) {
	s.Helper()
	if !errors.Is(err, want) {
		s.Errorf("%s: the error is %v, want %v", what, err, want)
	}
}

// store writes random bytes, and on success updates the model.
func (s *subject) store(key string, size int, attrs fs.Attrs) error {
	if padding := s.Info().Padding; padding > 0 {
		size = (size + padding - 1) / padding * padding
	}
	data := make([]byte, size)
	_, _ = s.random.Read(data) // it never fails
	err := s.Write(key, data, attrs)
	if err == nil {
		s.model[key] = data
	}
	return err
}

func (s *subject) remove(key string) {
	s.Helper()
	s.must(s.Remove(key))
	delete(s.model, key)
}

func (s *subject) list(v fs.Volume) []fs.File {
	s.Helper()
	files, err := v.List()
	s.must(err)
	return slices.DeleteFunc(files, func(f fs.File) bool { return f.Structure })
}

// verify compares the model with the volume, and with its image decoded again.
func (s *subject) verify() {
	s.Helper()
	image, err := s.disk.Bytes()
	s.must(err)
	again, err := s.format.Decode(image)
	s.must(err)
	for _, v := range []fs.Volume{s.Volume, again.Volumes()[0]} {
		s.compare(v)
		if problems := v.Check().Problems; len(problems) > 0 {
			s.Fatalf("Check finds %v", problems)
		}
	}
	if a, b := s.Info(), again.Volumes()[0].Info(); a.Free != b.Free || a.Label != b.Label || a.Geometry != b.Geometry {
		s.Fatalf("Info is %+v, but %+v when decoded again", a, b)
	}
}

func (s *subject) compare(v fs.Volume) {
	s.Helper()
	files := s.list(v)
	if len(files) != len(s.model) {
		s.Fatalf("%d files are listed, want %d", len(files), len(s.model))
	}
	for _, f := range files {
		want, known := s.model[f.Key]
		got, err := v.Read(f.Key)
		if !known || err != nil || f.Damage != nil || f.Size != int64(len(want)) || !bytes.Equal(got, want) {
			s.Fatalf("%s: listed with %d bytes and damage %v, read as %d with error %v; want those %d that were written",
				f.Key, f.Size, f.Damage, len(got), err, len(want))
		}
	}
}

// alterable reports whether files can be changed, and checks the refusal if not.
func (s *subject) alterable() bool {
	if !s.Info().AppendOnly {
		return true
	}
	s.must(s.store("A", 1, nil))
	s.wantError("Write", s.Write("A", nil, nil), fs.ErrAppendOnly)
	s.wantError("Remove", s.Remove("A"), fs.ErrAppendOnly)
	s.wantError("Rename", s.Rename("A", "B"), fs.ErrAppendOnly)
	s.wantError("SetAttrs", s.SetAttrs("A", s.attrs), fs.ErrAppendOnly)
	s.verify()
	return false
}

func testEmpty(s *subject) {
	info := s.Info()
	if info.Free <= 0 || info.Free > info.Size || info.ReadOnly != nil {
		s.Errorf("a new volume has Info %+v", info)
	}
	s.verify()
	twin, err := s.format.New(fs.Blank{Geometry: info.Geometry, Label: info.Label, Attrs: info.Attrs})
	s.must(err)
	if got := twin.Volumes()[0].Info(); got.Free != info.Free || got.Label != info.Label || !maps.Equal(got.Attrs, info.Attrs) {
		s.Errorf("a volume made from Info %+v has Info %+v", info, got)
	}
}

func testSizes(s *subject) {
	for i, size := range []int{0, 1, 127, 128, 255, 256, 257, 511, 512, 1024, 1279, 1280, 1281, 33000} {
		free := s.Info().Free
		s.must(s.store(fmt.Sprint("F", i), size, nil))
		if taken := free - s.Info().Free; taken < int64(size) {
			s.Errorf("%d bytes took only %d of the free space", size, taken)
		}
	}
	s.verify()
}

func testMissing(s *subject) {
	_, err := s.Read("A")
	s.wantError("Read", err, iofs.ErrNotExist)
	s.wantError("Write with a name too long", s.Write(string(bytes.Repeat([]byte("A"), 300)), nil, nil), fs.ErrBadName)
	s.wantError("Write with no name", s.Write("", nil, nil), fs.ErrBadName)
	if s.alterable() {
		s.wantError("Remove", s.Remove("A"), iofs.ErrNotExist)
		s.wantError("Rename", s.Rename("A", "B"), iofs.ErrNotExist)
		s.wantError("SetAttrs", s.SetAttrs("A", nil), iofs.ErrNotExist)
	}
}

func testReplace(s *subject) {
	if !s.alterable() {
		return
	}
	free := s.Info().Free
	for _, size := range []int{3000, 9000, 10, 0, 700} {
		s.must(s.store("A", size, nil))
		s.verify()
	}
	s.remove("A")
	s.verify()
	if s.Info().Free != free {
		s.Errorf("%d bytes are free after removal, want %d", s.Info().Free, free)
	}
}

func testRename(s *subject) {
	if !s.alterable() {
		return
	}
	s.must(errors.Join(s.store("A", 700, nil), s.store("B", 70, nil)))
	s.wantError("Rename onto a file", s.Rename("A", "B"), iofs.ErrExist)
	s.must(s.Rename("A", "LONGER"))
	s.model["LONGER"] = s.model["A"]
	delete(s.model, "A")
	s.verify()
}

func (s *subject) wantAttrs(v fs.Volume, key string) {
	s.Helper()
	files := s.list(v)
	got := files[slices.IndexFunc(files, func(f fs.File) bool { return f.Key == key })].Attrs
	for name, want := range s.attrs {
		if got[name] != want {
			s.Errorf("%s has the attributes %v, want among them %v", key, got, s.attrs)
		}
	}
}

func testAttrs(s *subject) {
	s.wantError("an unknown attribute", s.store("C", 1, fs.Attrs{"no such": "thing"}), fs.ErrBadAttr)
	s.must(s.store("B", 1024, s.attrs))
	s.wantAttrs(s.Volume, "B")
	if s.alterable() {
		s.must(s.store("B", 2048, nil))
		s.wantAttrs(s.Volume, "B")
		s.must(s.store("A", 1024, nil))
		s.must(s.SetAttrs("A", s.attrs))
		s.wantAttrs(s.Volume, "A")
	}
	s.verify()
}

func testTwins(s *subject) {
	s.must(errors.Join(s.store("A", 300, nil), s.store(fs.Key("A", 2), 600, nil)))
	s.verify()
	if !s.Info().AppendOnly {
		s.remove("A")
		s.model = map[string][]byte{"A": s.model[fs.Key("A", 2)]}
		s.verify()
	}
}

func testStructure(s *subject) {
	files, err := s.List()
	s.must(err)
	for _, f := range files {
		if data, err := s.Read(f.Key); !f.Structure || err != nil || int64(len(data)) != f.Size {
			s.Errorf("a new volume has %+v, which reads as %d bytes with error %v", f, len(data), err)
		}
		s.wantError("Write", s.Write(f.Key, nil, nil), iofs.ErrPermission)
		s.wantError("Remove", s.Remove(f.Key), iofs.ErrPermission)
		s.wantError("Rename", s.Rename(f.Key, "A"), iofs.ErrPermission)
	}
	s.verify()
}

func testProtected(s *subject) {
	s.must(s.store("A", 300, nil))
	s.disk.Guard().Protect(errors.New("a test"))
	s.wantError("Info", s.Info().ReadOnly, fs.ErrReadOnly)
	s.wantError("Write", s.store("B", 0, nil), fs.ErrReadOnly)
	s.wantError("Remove", s.Remove("A"), iofs.ErrPermission)
	s.wantError("Rename", s.Rename("A", "B"), iofs.ErrPermission)
	s.verify()
}

func testNoRoom(s *subject) {
	s.must(s.store("A", 3000, nil))
	before, err := s.disk.Bytes()
	s.must(err)
	tooMuch := int(s.Info().Size) + 1
	s.wantError("a new file", s.store("B", tooMuch, nil), fs.ErrNoSpace)
	if !s.Info().AppendOnly {
		s.wantError("an old file", s.store("A", tooMuch, nil), fs.ErrNoSpace)
	}
	if after, err := s.disk.Bytes(); err != nil || !bytes.Equal(before, after) {
		s.Errorf("a refused Write changed the image (error: %v)", err)
	}
}

func testAfero(s *subject) {
	s.must(errors.Join(s.store("A", 700, nil), s.store("B1", 0, nil)))
	view := fs.Afero(s.Volume)
	s.model["C"] = bytes.Repeat([]byte{0xC3}, 1024)
	s.must(afero.WriteFile(view, "C", s.model["C"], 0o644))
	s.must(fstest.TestFS(afero.NewIOFS(view), "A", "B1", "C"))
	s.verify()
}

// testFolder checks that a folder keeps all that an image does.
func testFolder(s *subject) {
	host := afero.NewMemMapFs()
	drive, err := fs.Mount(host, "/", s.format, fs.HostText(), fs.WithGeometry(s.Info().Geometry))
	s.must(err)
	s.Volume = drive
	s.must(errors.Join(s.store("Z", 700, nil), s.store("B", 1024, s.attrs), s.store("A", 0, nil), drive.Save()))

	again, err := fs.Mount(host, "/", s.format, fs.HostText())
	s.must(err)
	s.compare(again)
	same := func(a, b fs.File) bool { return a.Key == b.Key && maps.Equal(a.Attrs, b.Attrs) }
	if want, got := s.list(drive), s.list(again); !slices.EqualFunc(want, got, same) || drive.Info().Free != again.Info().Free {
		s.Errorf("the folder comes back as %v with %d bytes free, want %v with %d", got, again.Info().Free, want, drive.Info().Free)
	}
}
