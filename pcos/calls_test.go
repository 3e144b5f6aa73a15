package pcos_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

func TestFile(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	data := bytes.Repeat([]byte("0123456789"), 100)
	f, err := m.OpenFile("1:data/pw", pcos.OpenUpdate, 2)
	must(t, err)
	for _, b := range data {
		must(t, f.WriteByte(b))
	}
	if !f.EOF() || f.Size() != 1000 || f.Position() != 1000 || f.Name() != "data" {
		t.Errorf("%s has %d bytes, at %d", f.Name(), f.Size(), f.Position())
	}
	_, err = f.Seek(0, io.SeekStart)
	must(t, errors.Join(err, iotest.TestReader(f, data)))
	_, err = f.Seek(-3, io.SeekEnd)
	must(t, err)
	if b, err := f.LookByte(); b != '7' || err != nil || f.Position() != 997 {
		t.Errorf("LookByte gives %q, %v", b, err)
	}
	_, err = f.Seek(-998, io.SeekCurrent)
	m.wantError("seeking before the start", err, pcos.ErrRecordNumber)
	_, err = m.OpenFile("data/pw", pcos.OpenInput, 0)
	m.wantError("a second open", err, pcos.ErrFileOpen)
	must(t, f.Close())
	m.wantError("a second Close", f.Close(), iofs.ErrClosed)

	saved, err := fs.Open(m.host, "320k.img", pcos.Format)
	must(t, err)
	if files, _ := saved.List(); len(files) != 1 || files[0].Attrs.String() != "blocks=5 password=pw" {
		t.Errorf("after Close the host has %v", files)
	}

	f, err = m.OpenFile("data/pw", pcos.OpenAppend, 0)
	must(t, err)
	_, err = f.ReadByte()
	m.wantError("reading in OpenAppend", err, pcos.ErrFileMode)
	_, err = f.Write(make([]byte, 300_000))
	m.wantError("writing too much", err, fs.ErrNoSpace)
	must(t, errors.Join(f.WriteByte('!'), m.Mount(1, m.host, "320k.img")))
	m.wantError("writing after a change of disk", f.WriteByte('?'), pcos.ErrDiskChanged)
	if got := m.get(1, "data"); got != string(data)+"!" {
		t.Errorf("the file ends in %q", got[990:])
	}
}

func TestVolumeCalls(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.put(0, "ghost.txt", "boo", fs.Attrs{"hidden": "true"})
	must(t, errors.Join(m.Rename("brief.txt", "post.txt"), m.Remove("SAMPLE:readme"), m.SetVol(1)))
	free, freeErr := m.DiskFree(pcos.CurrentDrive)
	name, nameErr := m.VolumeName(0)
	names, searchErr := m.Search(0, "*t*.t?t")
	must(t, errors.Join(freeErr, nameErr, searchErr))
	if free != 1088 || name != "SAMPLE" || !slices.Equal(names, []string{"letter.txt", "post.txt"}) || m.GetVol() != 0 {
		t.Errorf("%d blocks are free, and %s has %q", free, name, names)
	}
	m.wantError("SetVol", m.SetVol(2), fs.ErrNoDrive)
	m.wantError("Remove", m.Remove("readme"), iofs.ErrNotExist)
	m.wantError("Rename", m.Rename("post.txt", "letter.txt"), iofs.ErrExist)
	m.shows("fl %n ghost.txt", "boo")
}

func TestErrorNumbers(t *testing.T) {
	for release, want := range map[pcos.Release]int{pcos.Release20: 78, pcos.Release41: 75} {
		m := newMachine(t, pcos.Config{Release: release}, "")
		m.run("fw readme")
		err := m.Run(t.Context(), "fk readme")
		shown, ok := err.(shell.SystemError)
		if !ok || shown.Code() != want || !errors.Is(err, pcos.ErrWriteProtected) || !errors.Is(err, iofs.ErrPermission) {
			t.Errorf("release %v gives %#v", release, err)
		}
	}
	if err := new(pcos.Release).Set("3"); err == nil {
		t.Error("there is a release 3")
	}
}

func TestTextCalls(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.DString("a\rb\r\n")
	m.DHexByte(10)
	m.DHex(0xBC)
	m.DHexLong(0xDEF)
	m.DNumW(12, 4)
	m.DLong(70000)
	m.CrLf()
	m.PrintError(fmt.Errorf("wrapped: %w", pcos.ErrDiskFull))
	if want := "a\nb\n0A00BC00000DEF  1270000\nError 61\n"; m.screen.String() != want {
		t.Errorf("the screen has %q, want %q", m.screen, want)
	}
}

func TestClock(t *testing.T) {
	if m := newMachine(t, pcos.Config{}, ""); m.GetDate()+" "+m.GetTime() != "01/01/1982 00:00:01" {
		t.Errorf("without a clock it is %s %s", m.GetDate(), m.GetTime())
	}
	now := time.Date(2001, 2, 3, 4, 5, 6, 0, time.FixedZone("east", 7200))
	m := newMachine(t, pcos.Config{Now: func() time.Time { return now }}, "")
	must(t, errors.Join(m.SetDate("12.31.9998"), m.SetTime("23:59:30")))
	now = now.Add(time.Minute)
	if m.GetDate()+" "+m.GetTime() != "01.01.9999 00:00:30" {
		t.Errorf("a minute later it is %s %s", m.GetDate(), m.GetTime())
	}
	for _, text := range []string{"", "1/2", "1/2/83/", "1//83", "0/1/83", "1/1/1899", "1/1/12345"} {
		m.wantError(text, m.SetDate(text), pcos.ErrTimeOrDate)
	}
}

func TestAllocation(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "\n\ny\n\n\n\n\no\n")
	allocated := func(name string, want int) {
		t.Helper()
		rows := strings.Split(m.run("vl %n 1:"+name), "\n")
		if got := strings.Fields(rows[3])[2]; got != fmt.Sprint(want) {
			t.Errorf("%s has %s blocks, want %d", name, got, want)
		}
	}
	m.put(0, "exact", strings.Repeat("x", 512), nil)
	m.run("fc 0:exact,1:", "fm %n 0:letter.txt,1:moved", "fn 1:spare,30", "fc 0:letter.txt,1:spare")
	allocated("exact", 11) // a full last block makes a file grow
	allocated("moved", 8)
	allocated("spare", 2)
	m.run("fk 1:exact", "fc %n 0:readme,1:spare")
	if names, _ := m.Search(1, ""); !slices.Equal(names, []string{"spare", "moved"}) {
		t.Errorf("a file that is written over must take the first free entry: %q", names)
	}

	m.run("vn %n 1:", "fn a,500", "fn b,88", "fk a")
	m.shows("fn c,600", "Full Extents Not Allocated: 100")
	m.put(0, "long", strings.Repeat("x", 200_000), nil)
	m.fails("fc 0:long,1:", pcos.ErrDiskFull)
	m.fails("fm %n 0:long,1:long", pcos.ErrDiskFull)
	m.fails("fm 0:long,1:b", pcos.ErrDiskFull)
	m.fails("fc %n 0:long,1:b", pcos.ErrDiskFull)
	if names, _ := m.Search(1, ""); !slices.Equal(names, []string{"c", "b"}) {
		t.Errorf("the failed copies leave %q", names)
	}
	allocated("b", 88)

	// On a full disk, a file can still be written over by one of its size.
	m.run("vn %n 1:", "fc 0:long,1:", "fn rest,305", "fc %n 0:long,1:")
}

func TestCopyProtection(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.put(0, "never.x", "secret", fs.Attrs{"copyguard": "255"})
	m.put(0, "once.x", "secret", fs.Attrs{"copyguard": "1"})
	m.fails("fc never.x,1:", pcos.ErrCopyProtected)
	m.fails("fl 0:once.x", pcos.ErrCopyProtected)
	m.fails("vc %n 0:,1:", pcos.ErrCopyProtected)
	m.run("fc %u 0:*.x,1:", "fc 0:once.x,1:")
	if files, _ := m.Drives().Drive(1).List(); len(files) != 1 || files[0].Attrs["copyguard"] != "1" {
		t.Errorf("the copies are %v", files)
	}
}

func TestWholeDisks(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "")
	m.insert(10, "hd")
	m.shows("vv 10:", "Cylinder:179\n\t\tTesting Side:0\n")
	m.fails("vc 0:,10:", pcos.ErrVolumeSizes)
	m.fails("vf %n %s 10:", pcos.ErrVolumeSizes)
	m.fails("vn %n 1: +d1:log", pcos.ErrFileOpen)

	// A folder takes the size of the disk that is copied onto it.
	must(t, errors.Join(m.host.Mkdir("folder", 0o755), m.Mount(1, m.host, "folder")))
	m.run("vc %n 0:,1:")
	must(t, m.Mount(1, m.host, "folder"))
	if info := m.Drives().Drive(1).Info(); info.Geometry != "320k" || info.Label != "SAMPLE" || m.get(1, "readme") != m.get(0, "readme") {
		t.Errorf("the folder is %+v", info)
	}
}

func TestPaging(t *testing.T) {
	m := newMachine(t, pcos.Config{}, "\n")
	m.console.Paging = true
	for i := range 8 {
		m.put(0, fmt.Sprint("f", i), "", nil)
	}
	m.shows("vl", "   12 FILES          Hit any key to continue\n\nVOLUME:")
	m.run("vl %n", "ss ,,,,1", "vl")
}
