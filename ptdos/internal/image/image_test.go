package image

import (
	"bytes"
	"errors"
	"testing"
)

func sample() Image {
	m := Image{Form: StartAtEnd, Start: 0x4000}
	m.Add(0x4000, []byte("ABC"), 2)
	m.Add(0x5000, []byte("D"), 2)
	return m
}

func TestImage(t *testing.T) {
	if got := sample().Bytes(); string(got) != "\x02\x00\x00\x40AB\x01\x00\x02\x40C\x01\x00\x00\x50D\x00\x40" {
		t.Errorf("the file is %q", got)
	}
	if got := sample().Joined().Bytes(); string(got) != "\x03\x00\x00\x40ABC\x01\x00\x00\x50D\x00\x40" {
		t.Errorf("joined, it is %q", got)
	}
	all, err := Parse(Image{Segments: []Segment{{0, make([]byte, 1<<16)}}}.Bytes())
	if err != nil || len(all.Segments) != 2 || all.Segments[1].Address != 0xFFFF {
		t.Errorf("all of memory gives %d segments (error: %v)", len(all.Segments), err)
	}
	for _, bad := range []string{"\x01", "\x01\x00\x00", "\x02\x00\x00\x40A"} {
		if _, err := Parse([]byte(bad)); !errors.Is(err, ErrBad) {
			t.Errorf("%q gives %v", bad, err)
		}
	}
}

func TestUtility(t *testing.T) {
	data, err := (&Utility{1: {"ONE", Image{[]Segment{{0x4000, []byte("A")}}, StartAtEnd, 0x4000, nil}}}).Bytes()
	if err != nil || string(data) != "\x02\x00\x00\x0D\x00ONE\x00\x00\x00\x00\x00\x01\x00\x00\x40A\x00\x00\x00\x40" {
		t.Errorf("the file is %q (error: %v)", data, err)
	}
	for _, bad := range [][]byte{data[:1], data[:4], data[:12], data[:16]} {
		if _, err := ParseUtility(bad); !errors.Is(err, ErrBad) {
			t.Errorf("%q gives %v", bad, err)
		}
	}
	data, _ = (&Utility{0: {"FIRST", sample()}, 255: {"LAST", sample()}}).Bytes()
	if u, err := ParseUtility(data); err != nil || u[255].Name != "LAST" || len(u[0].Segments) != 3 || len(u[0].Rest) != 0 {
		t.Errorf("256 modules do not come back (error: %v)", err)
	}
	huge := &Module{Image: Image{Segments: []Segment{{0, make([]byte, 0xFFFF)}}}}
	if _, err := (&Utility{huge, huge}).Bytes(); err != ErrTooLarge {
		t.Errorf("too much gives %v", err)
	}
}

func FuzzImage(f *testing.F) {
	utility, _ := (&Utility{2: {"TWO", sample()}}).Bytes()
	f.Add(sample().Bytes())
	f.Add(utility)
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, err := Parse(data); err == nil && (!bytes.Equal(m.Bytes(), data) || len(m.Joined().Bytes()) > len(data)+headSize) {
			t.Errorf("%q comes back as %q", data, m.Bytes())
		}
		if u, err := ParseUtility(data); err == nil {
			if again, err := u.Bytes(); err == nil {
				if _, err := ParseUtility(again); err != nil {
					t.Errorf("%q is written as %q: %v", data, again, err)
				}
			}
		}
	})
}
