package volumetest

import (
	"bytes"
	"slices"
	"testing"

	"example.com/dosfamily/fs"
)

// Exercise is the body of a fuzz test. Whatever the image holds, a format that
// accepts it must list, read and check it without changing it. If it then takes
// a new file, every intact file must stay as it was.
func Exercise(t *testing.T, format *fs.Format, image []byte) {
	if format == nil || format.Decode == nil {
		t.Fatal("the format, or its Decode, is nil")
	}
	original := slices.Clone(image)
	disk, err := format.Decode(image)
	if err != nil {
		return
	}
	intact := make([]map[string][]byte, len(disk.Volumes()))
	for i, v := range disk.Volumes() {
		intact[i] = readIntact(t, v)
		v.Check()
	}
	if after, err := disk.Bytes(); err != nil || !bytes.Equal(after, original) {
		t.Fatalf("reading changed the image (error: %v)", err)
	}

	const name = "FUZZ"
	v := disk.Volumes()[0]
	data := bytes.Repeat([]byte("0123456789ABCDEF"), 128)
	if v.Write(name, data, nil) != nil {
		return
	}
	intact[0][name] = data
	for key, want := range intact[0] {
		if got, err := v.Read(key); err != nil || !bytes.Equal(got, want) {
			t.Errorf("after a write, %q has changed (error: %v)", key, err)
		}
	}
	if _, err := disk.Bytes(); err != nil || !bytes.Equal(image, original) {
		t.Errorf("a write changed the slice that was decoded, or cannot be saved (error: %v)", err)
	}
}

func readIntact(t *testing.T, v fs.Volume) map[string][]byte {
	intact := map[string][]byte{}
	files, _ := v.List() // the directory may well be damaged
	v.Info().Names.HostNames(files)
	for _, f := range files {
		data, err := v.Read(f.Key)
		if (err != nil) != (f.Damage != nil) || err == nil && int64(len(data)) != f.Size {
			t.Errorf("%q is listed with %d bytes and damage %v, but reads as %d with %v", f.Key, f.Size, f.Damage, len(data), err)
		}
		if err == nil && !f.Structure {
			intact[f.Key] = data
		}
	}
	return intact
}
