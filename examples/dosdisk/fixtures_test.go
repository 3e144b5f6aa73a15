package main

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/newdos"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func makeFixtures(t *testing.T) afero.Fs {
	games := newdosImage(t, map[string]string{
		"README/TXT": "Two games, and the best scores.\r",
		"GUESS/BAS":  "\xFF\x01\x70\x0A\x00\xB2 \"GUESS A NUMBER\"\x00\x01\x70\x14\x00\x89 N\x00\x00\x00",
		"SCORES/DAT": strings.Repeat("\x00\x07", 1000),
	})
	worn := spoil(t, games, "\x00\x07\x00\x07")
	host := afero.NewMemMapFs()
	for name, content := range map[string]string{
		"games.dsk": games, "worn.dsk": worn, "cut.dsk": games[:len(games)/3], "games.dsk.gz": gzipped(t, games),
		"odd.dsk":   newdosImage(t, map[string]string{"\x1B[2J\u009B": "escape\r", "../X": "up\r", "A": "one\r", fs.Key("A", 2): "two\r"}),
		"other.dmk": foreignImage(t), "notes.txt": "Beat 700.\n", "menu.txt": "tea\ncafé\n", "legacy.txt": "green tea\ncaf\xE9\n",
		"program.bin": "\x3E\x00\xC9", "report.txt": "\x1BEGr\xFC\xDFe\x1BF aus Ivrea\r\n\x1A\x1A",
		"big.bin":               strings.Repeat("\x01", 30000),
		"collection/games.dsk":  games,
		"collection/readme.txt": "My disks.\n",
		"collection/more.zip":   zipped(t, map[string]string{"old/worn.dsk": worn}),
		"attic/copyqm.dsk":      "CQ\x14" + strings.Repeat("\x00", 200),
		"attic/cpm.dsk":         strings.Repeat("\xE5", 89600),
		"attic/newer.tape":      "EGOSTAPE\x02\x00\x00\x00",
		"attic/._cpm.dsk":       strings.Repeat("\x00", 4096),
		"attic/cpm.img.gz":      gzipped(t, "no sectors"),
		"attic/empty.imd":       "",
		"attic/other.dmk":       foreignImage(t),
		"nested.zip":            nested(t, games, maxZipDepth), "deep.zip": nested(t, games, maxZipDepth+1),
		"hostile.zip": zipped(t, map[string]string{"../../up.dsk": games, "CON": games, "con": games, "bad.dsk": games[:9000]}),
	} {
		must(t, afero.WriteFile(host, name, []byte(content), 0o644))
	}
	return host
}

func newdosImage(t *testing.T, files map[string]string) string {
	disk, err := newdos.Format.New(fs.Blank{Geometry: "TC=12,DDSL=6", Container: "dmk", Label: "GAMES"})
	must(t, err)
	for _, key := range slices.Sorted(maps.Keys(files)) {
		must(t, disk.Volumes()[0].Write(key, []byte(files[key]), nil))
	}
	image, err := disk.Bytes()
	must(t, err)
	return string(image)
}

// spoil gives a CRC error to the second sector that begins with some bytes.
func spoil(t *testing.T, image, start string) string {
	media, err := floppy.Decode([]byte(image))
	must(t, err)
	seen := 0
	for cylinder := range media.Cylinders() {
		sectors := slices.Clone(media.Track(cylinder, 0))
		for i := range sectors {
			if bytes.HasPrefix(sectors[i].Data, []byte(start)) {
				seen++
				sectors[i].Bad = seen == 2
			}
		}
		must(t, media.FormatTrack(cylinder, 0, sectors))
	}
	spoilt, err := media.Bytes()
	must(t, err)
	return string(spoilt)
}

// foreignImage has the tracks of a PC's diskette.
func foreignImage(t *testing.T) string {
	media := floppy.DMK.New()
	for cylinder := range 40 {
		var sectors []floppy.Sector
		for _, number := range floppy.Interleave(1, 9, 1) {
			sectors = append(sectors, floppy.Sector{Cylinder: byte(cylinder), Number: number, Density: floppy.Double, Mark: floppy.MarkData, Data: make([]byte, 512)})
		}
		must(t, media.FormatTrack(cylinder, 0, sectors))
	}
	image, err := media.Bytes()
	must(t, err)
	return string(image)
}

func gzipped(t *testing.T, content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(content))
	must(t, errors.Join(err, w.Close()))
	return packed.String()
}

// nested returns an image within that many zip files.
func nested(t *testing.T, image string, depth int) string {
	packed := zipped(t, map[string]string{"games.dsk": image})
	for range depth - 1 {
		packed = zipped(t, map[string]string{"inner.zip": packed})
	}
	return packed
}

func zipped(t *testing.T, members map[string]string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		w, err := archive.Create(name)
		must(t, err)
		_, err = w.Write([]byte(members[name]))
		must(t, err)
	}
	must(t, archive.Close())
	return packed.String()
}
