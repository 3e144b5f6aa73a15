package floppy_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/dumptest"
)

// withIDs lists the containers that store what the ID fields say.
var withIDs = []*floppy.Container{floppy.DMK, floppy.IMD, floppy.HFE, floppy.HFE3, floppy.TeleDisk}

// smallDisk has twelve cylinders with four sectors on each side.
func smallDisk() dumptest.Tracks {
	tracks := make(dumptest.Tracks, 12)
	for cylinder := range tracks {
		for head := range 2 {
			tracks[cylinder][head] = track(cylinder, head, 4, 256, floppy.Double)
		}
	}
	return tracks
}

// refusedTracks reads the first sector of each track that the disk should have.
// It fails the test for wrong data, and lists the tracks that are another's.
func refusedTracks(t *testing.T, want dumptest.Tracks, d *floppy.Disk) string {
	t.Helper()
	var refused []string
	for n, sides := range want {
		for head, sectors := range sides {
			s, err := d.Read(floppy.Address{Cylinder: n * d.Step(), Head: head})
			if errors.Is(err, floppy.ErrWrongTrack) && errors.Is(err, floppy.ErrNoSector) && s.Data == nil {
				refused = append(refused, fmt.Sprintf("%d.%d", n, head))
			} else if err != nil || !bytes.Equal(s.Data, sectors[0].Data) {
				t.Errorf("%v: track %d, side %d has wrong data (error: %v)", d, n, head, err)
			}
		}
	}
	return strings.Join(refused, " ")
}

func TestIDFieldsAreCompared(t *testing.T) {
	good := smallDisk()
	edited := func(from dumptest.Tracks, edit func(dumptest.Tracks)) dumptest.Tracks {
		tracks := from.Clone()
		edit(tracks)
		return tracks
	}
	always := func(echo dumptest.Echo) func(int) dumptest.Echo { return func(int) dumptest.Echo { return echo } }
	mixedEchoes := good.DoubleStepped(func(n int) dumptest.Echo { return dumptest.Echo(n % 3) })
	for name, test := range map[string]struct {
		tracks  dumptest.Tracks
		refused string
	}{
		"a track repeated": {edited(good, func(d dumptest.Tracks) { d[1][0] = d[2][0] }), "1.0"},
		"track 0 replaced": {edited(good, func(d dumptest.Tracks) { d[0] = d[1] }), "0.0 0.1"},
		"tracks swapped":   {edited(good, func(d dumptest.Tracks) { d[5][1], d[6][1] = d[6][1], d[5][1] }), "5.1 6.1"},
		"sides swapped":    {edited(good, func(d dumptest.Tracks) { d[3][0], d[3][1] = d[3][1], d[3][0] }), "3.0 3.1"},
		"a step missed early": {
			slices.Concat(good[:2], good[1:11]),
			"2.0 2.1 3.0 3.1 4.0 4.1 5.0 5.1 6.0 6.1 7.0 7.1 8.0 8.1 9.0 9.1 10.0 10.1 11.0 11.1",
		},
		"all shifted":           {good.Shifted(1), ""},
		"shifted after track 0": {slices.Concat(good[:1], good.Shifted(1)[1:]), ""},
		"the first step missed": {
			slices.Concat(good[:1], good[:11]),
			"1.0 1.1 2.0 2.1 3.0 3.1 4.0 4.1 5.0 5.1 6.0 6.1 7.0 7.1 8.0 8.1 9.0 9.1 10.0 10.1 11.0 11.1",
		},
		"shifted, and a repeat":   {edited(good.Shifted(1), func(d dumptest.Tracks) { d[2][0] = d[1][0] }), "2.0"},
		"double-stepped":          {good.DoubleStepped(always(dumptest.Nothing)), ""},
		"echoing the one before":  {good.DoubleStepped(always(dumptest.TrackBefore)), ""},
		"echoing the one after":   {good.DoubleStepped(always(dumptest.TrackAfter)), ""},
		"echoing either":          {mixedEchoes, ""},
		"double-stepped, shifted": {mixedEchoes.Shifted(1), ""},
		"double-stepped, a repeat": {
			edited(mixedEchoes, func(d dumptest.Tracks) { d[2][0] = d[4][0] }), "1.0",
		},
		"head 0 in every ID": {edited(good, func(d dumptest.Tracks) {
			for _, sides := range d {
				for i := range sides[1] {
					sides[1][i].Head = 0
				}
			}
		}), ""},
		"a drive with one head": {edited(good, func(d dumptest.Tracks) {
			for n := range d {
				d[n][1] = d[n][0]
			}
		}), "0.1 1.1 2.1 3.1 4.1 5.1 6.1 7.1 8.1 9.1 10.1 11.1"},
	} {
		for _, c := range withIDs {
			if got := refusedTracks(t, good, decode(t, test.tracks.Image(t, c))); got != test.refused {
				t.Errorf("%s in %v: refused %q, want %q", name, c, got, test.refused)
			}
		}
	}
}

func TestRefusalTellsOfAMissedStep(t *testing.T) {
	good := smallDisk()
	for want, tracks := range map[bool]dumptest.Tracks{false: good, true: slices.Concat(good[:3], good[2:])} {
		err := decode(t, tracks.Image(t, floppy.IMD)).Refuse(nil)
		if strings.Contains(err.Error(), "misses a step") != want {
			t.Errorf("with a missed step (%v), the refusal is %q", want, err)
		}
	}
}

func TestAnotherTrackIsNeitherWrittenNorLaundered(t *testing.T) {
	tracks := smallDisk()
	tracks[1] = tracks[2]
	d := decode(t, tracks.Image(t, floppy.DMK))
	if err := d.Write(floppy.Address{Cylinder: 1}, make([]byte, 256), floppy.MarkData); !errors.Is(err, floppy.ErrWrongTrack) {
		t.Errorf("writing gives %v", err)
	}
	layout, _ := d.Layout()
	for _, c := range []*floppy.Container{floppy.Raw(layout), floppy.JV3} {
		if _, err := d.Convert(c); !errors.Is(err, floppy.ErrCannotHold) {
			t.Errorf("converting to %v gives %v", c, err)
		}
	}
	converted, err := d.Convert(floppy.IMD)
	must(t, err)
	if got := refusedTracks(t, smallDisk(), converted); got != "1.0 1.1" {
		t.Errorf("as IMD, %q are refused", got)
	}
}

func TestConvertPacksADoubleSteppedDisk(t *testing.T) {
	good := smallDisk()
	wide := good.DoubleStepped(func(n int) dumptest.Echo { return dumptest.Echo(n % 3) })
	d := decode(t, wide.Image(t, floppy.IMD))
	layout, _ := d.Layout()
	for _, c := range []*floppy.Container{floppy.Raw(layout), floppy.JV3} {
		packed, err := d.Convert(c)
		must(t, err)
		if packed.Step() != 1 || packed.Cylinders() != len(good) || refusedTracks(t, good, packed) != "" {
			t.Errorf("the copy is %v", packed)
		}
	}
	wide[7][0] = track(7, 0, 5, 1024, floppy.Double)
	if _, err := decode(t, wide.Image(t, floppy.IMD)).Convert(floppy.JV3); !errors.Is(err, floppy.ErrCannotHold) {
		t.Errorf("dropping an older format's track gives %v", err)
	}
}

func TestStepOfEmptyOddCylinders(t *testing.T) {
	tracks := smallDisk()
	for n := 1; n < len(tracks); n += 2 {
		tracks[n] = [2][]floppy.Sector{}
	}
	if step := decode(t, tracks.Image(t, floppy.JV3)).Step(); step != 2 {
		t.Errorf("the step is %d", step)
	}
}

func TestDoubleSteppedWithoutIDs(t *testing.T) {
	const size = 10 * 256
	noise := func(n int) (data []byte) {
		for _, s := range track(n, 0, 10, 256, floppy.Single) {
			data = append(data, s.Data...)
		}
		return data
	}
	repeat := func(text string) []byte { return bytes.Repeat([]byte(text), size)[:size] }
	// onEven returns a disk with noise on its even cylinders, and the same on all odd ones.
	onEven := func(odd []byte) func(int) []byte {
		return func(n int) []byte { return [][]byte{noise(n), odd}[n%2] }
	}
	for name, test := range map[string]struct {
		cylinder func(n int) []byte
		step     int
	}{
		"echoing the one before": {func(n int) []byte { return noise(n / 2) }, 2},
		"echoing the one after":  {func(n int) []byte { return noise(min(n+1, 78) / 2) }, 2},
		"zeros between":          {onEven(repeat("\x00")), 2},
		"fillers between":        {onEven(repeat(dumptest.Greaseweazle)), 2},

		"full":                     {noise, 1},
		"empty":                    {func(int) []byte { return repeat("\x6D\xB6") }, 1},
		"empty between":            {onEven(repeat("\xE5")), 1},
		"a file that repeats":      {func(int) []byte { return repeat("ten bytes\r") }, 1},
		"files that are all zeros": {func(n int) []byte { return append([]byte{byte(1 - n%2)}, make([]byte, size-1)...) }, 1},
	} {
		var image, packed []byte
		for n := range 80 {
			image = append(image, test.cylinder(n)...)
			if n%test.step == 0 {
				packed = append(packed, test.cylinder(n)...)
			}
		}
		jv1 := decode(t, image)
		jv3 := decode(t, dumptest.TracksOf(t, image).Image(t, floppy.JV3))
		for _, d := range []*floppy.Disk{jv1, jv3} {
			if d.Step() != test.step || d.WriteProtected() != (test.step == 2) {
				t.Errorf("%s: %v has a step of %d, and is protected by %v", name, d, d.Step(), d.Protection())
			}
			dmk, err := d.Convert(floppy.DMK)
			must(t, err)
			back, err := dmk.Convert(floppy.JV1)
			must(t, err)
			if !bytes.Equal(imageOf(t, back), packed) {
				t.Errorf("%s: %v becomes %v", name, d, back)
			}
		}
	}
}

func TestFillers(t *testing.T) {
	fillers := []string{dumptest.Greaseweazle, "!! BAD SECTOR !!", "!!  MISSING   !!", "_UNREAD_"}
	tracks := dumptest.Tracks{{track(0, 0, 10, 256, floppy.Single)}}
	for number, filler := range fillers {
		tracks.Fill(floppy.Address{Number: number}, filler)
	}
	// A sector that only quotes a filler is data.
	quoting := floppy.Address{Number: 9}
	tracks.Fill(quoting, dumptest.Greaseweazle)
	tracks.Sector(quoting).Data[255] = '\n'

	for _, c := range append(withIDs, floppy.JV1, floppy.JV3) {
		d := decode(t, tracks.Image(t, c))
		for number, filler := range fillers {
			if s, err := d.Read(floppy.Address{Number: number}); !s.Bad || !errors.Is(err, floppy.ErrUnread) || !errors.Is(err, floppy.ErrCRC) {
				t.Errorf("%q in %v gives %v", filler, c, err)
			}
		}
		_, err := d.Read(quoting)
		must(t, err)
		if !d.WriteProtected() {
			must(t, d.Write(floppy.Address{}, make([]byte, 256), floppy.MarkData))
			_, err = decode(t, imageOf(t, d)).Read(floppy.Address{})
			must(t, err)
		}
	}
}

func TestRepeatedSectors(t *testing.T) {
	sectors := track(0, 0, 10, 256, floppy.Double)
	same, bad, other := sectors[0], sectors[1], sectors[2]
	bad.Bad, bad.Data = true, same.Data
	other.Data = same.Data
	tracks := dumptest.Tracks{{slices.Concat([]floppy.Sector{bad}, sectors, []floppy.Sector{same, other})}}
	for _, c := range rich {
		d := decode(t, tracks.Image(t, c))
		for i, want := range []error{nil, nil, floppy.ErrCRC} {
			a := floppy.Address{Number: int(sectors[i].Number)}
			if s, err := d.Read(a); !errors.Is(err, want) || !bytes.Equal(s.Data, sectors[i].Data) {
				t.Errorf("%v: %v gives %v, want %v", c, a, err, want)
			}
			must(t, d.Write(a, make([]byte, 256), floppy.MarkData))
			if s, err := decode(t, imageOf(t, d)).Read(a); err != nil || !bytes.Equal(s.Data, make([]byte, 256)) {
				t.Errorf("%v: once it is written, %v gives %v", c, a, err)
			}
		}
	}
}

func TestPadding(t *testing.T) {
	tracks := make(dumptest.Tracks, 3)
	for cylinder := range tracks {
		tracks[cylinder][0] = track(cylinder, 0, 10, 256, floppy.Single)
	}
	copy(tracks[0][0][0].Data, "\x00\xFE\x11") // a boot sector, by which a JV1 of odd size is known
	for _, c := range append(rich, floppy.JV1) {
		for _, padding := range []string{"\x1A", strings.Repeat("\x1A", 128), strings.Repeat("\x00", 1000), strings.Repeat("\xFF", 512)} {
			d := decode(t, append(tracks.Image(t, c), padding...))
			must(t, d.Protection())
			must(t, d.Write(floppy.Address{Cylinder: 2}, make([]byte, 256), floppy.MarkData))
			if d.Container() != c || d.Cylinders() != 3 || !bytes.HasSuffix(imageOf(t, d), []byte(padding)) {
				t.Errorf("%v with %d bytes of %q is %v", c, len(padding), padding[0], d)
			}
		}
	}
}

func TestRawOfAnyLength(t *testing.T) {
	layout := floppy.Layout{Cylinders: 3, Heads: 1, Track: floppy.TrackLayout{Sectors: 2, Size: 128, Density: floppy.Single}}
	long, err := layout.Decode(make([]byte, layout.Size()+5))
	must(t, errors.Join(err, long.Protection()))
	short, err := layout.Decode(make([]byte, 3*128+5))
	must(t, err)
	_, whole := short.Read(floppy.Address{Cylinder: 1})
	_, partial := short.Read(floppy.Address{Cylinder: 1, Number: 1})
	if whole != nil || !errors.Is(partial, fs.ErrCutShort) || !errors.Is(partial, floppy.ErrNoSector) || !short.WriteProtected() {
		t.Errorf("the last whole sector gives %v, and the next %v", whole, partial)
	}
	if isContainerError(short.Refuse(errors.New("no"))) {
		t.Error("a raw image counts as a known container")
	}
}

func TestUnformatted(t *testing.T) {
	accept := floppy.Unformatted(floppy.JV1, floppy.JV3, floppy.DMK, floppy.IMD, floppy.HFE)
	blanks := map[string][]byte{"jv1": bytes.Repeat([]byte{0xE5}, 35*2560)}
	for _, c := range rich {
		blanks[c.Name()] = imageOf(t, c.New())
	}
	if len(blanks["dmk"]) != 16 {
		t.Errorf("an unformatted DMK has %d bytes", len(blanks["dmk"]))
	}
	for name, image := range blanks {
		if disk := accept(image); disk == nil || disk.Container() != name || disk.Guard().ReadOnly() != nil {
			t.Errorf("an unformatted %s gives %v", name, disk)
		}
		d := decode(t, image)
		must(t, d.FormatTrack(0, 0, track(0, 0, 10, 256, floppy.Single)))
		if formatted := imageOf(t, d); decode(t, formatted).Blank() || accept(formatted) != nil {
			t.Errorf("a %s with data on it is blank", name)
		}
	}

	flagged := slices.Concat([]byte{0xFF}, blanks["dmk"][1:])
	if disk := accept(flagged); disk == nil || disk.Guard().ReadOnly() == nil {
		t.Error("a flagged image is not protected")
	}
	_, used := mixed(t, floppy.DMK)
	if accept(used[:100]) != nil || accept([]byte("text")) != nil || floppy.Unformatted(floppy.IMD)(blanks["dmk"]) != nil {
		t.Error("a cut image, a text or another container is accepted")
	}
	layout := floppy.Layout{Cylinders: 3, Heads: 1, Track: floppy.TrackLayout{Sectors: 2, Size: 128, Density: floppy.Single}}
	if raw := floppy.Unformatted(floppy.Raw(layout)); raw(make([]byte, layout.Size())) == nil || raw(make([]byte, 100)) != nil {
		t.Error("a raw image is not judged by its size")
	}
}

func TestOtherContainersAreNamed(t *testing.T) {
	for signature, name := range map[string]string{
		"CQ\x14": "CopyQM", "EXTENDED CPC DSK File\r\n": "extended DSK", "MV - CPCEMU": "CPCEMU", "SCP": "SCP", "86BF": "86F", "MComprHD": "CHD",
	} {
		_, err := floppy.Decode(append([]byte(signature), make([]byte, 2560-len(signature))...))
		if !isContainerError(err) || !errors.Is(err, errors.ErrUnsupported) || errors.Is(err, floppy.ErrContainer) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gives %v", name, err)
		}
	}
	for _, text := range []string{"SCP is the name of a system", "TD or not TD", strings.Repeat("CAPITALS ONLY\r\n", 1000), "\n"} {
		if _, err := floppy.Decode([]byte(text)); !errors.Is(err, floppy.ErrContainer) || isContainerError(err) {
			t.Errorf("%.20q gives %v", text, err)
		}
	}
}

func TestZeroAndNilValues(t *testing.T) {
	sectors := track(0, 0, 1, 256, floppy.Single)
	for _, c := range []*floppy.Container{nil, {}, floppy.Raw(floppy.Layout{}), floppy.TeleDisk} {
		for _, d := range []*floppy.Disk{c.New(), {}} {
			_, decodeErr := c.Decode(nil)
			_, bytesErr := d.Bytes()
			_, convertErr := d.Convert(c)
			_, readErr := d.Read(floppy.Address{})
			_, namedErr := floppy.Named("dmk", c)
			_, layoutErr := floppy.Layout{}.Decode(nil)
			d.KeepSettings(nil)
			for i, err := range []error{
				decodeErr, bytesErr, convertErr, readErr, namedErr, layoutErr,
				d.Write(floppy.Address{}, nil, 0), d.FormatTrack(0, 0, sectors), d.Refuse(nil),
			} {
				if err == nil || strings.Contains(err.Error(), "%!") {
					t.Errorf("%v, %v: call %d gives %v", floppy.Names(c), d, i, err)
				}
			}
			if _, ok := d.Layout(); ok || d.Step() != 1 || !d.Blank() || d.MayBeCut() || d.Track(0, 0) != nil || floppy.Unformatted(c)(nil) != nil {
				t.Errorf("%v is not empty", d)
			}
		}
	}
	if got := fmt.Sprint(floppy.Interleave(0, 0, 0), floppy.Interleave(0, -1, 1), floppy.Interleave(0, 3, 0), floppy.Interleave(0, 3, -1)); got != "[] [] [0 1 2] [0 2 1]" {
		t.Errorf("Interleave gives %s", got)
	}
	if (&floppy.ContainerError{}).Error() == "" {
		t.Error("a zero ContainerError has no text")
	}
}
