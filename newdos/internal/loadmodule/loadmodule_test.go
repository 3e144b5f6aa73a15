package loadmodule

import (
	"bytes"
	"io"
	"strings"
	"testing"
)

func load(module []byte) (loaded []byte, first, entry uint16, err error) {
	entry, err = Load(bytes.NewReader(module), func(address uint16, data []byte) error {
		if loaded == nil {
			first = address
		}
		loaded = append(loaded, data...)
		return nil
	})
	return loaded, first, entry, err
}

func TestLoad(t *testing.T) {
	const end = "\x02\x02\x34\x12"
	for _, test := range []struct {
		module string
		size   int
		err    error
	}{
		{"\x05\x02AB\x01\x03\x00\x70X" + end + "ignored", 1, nil},
		{"\x01\x00\x00\x70" + strings.Repeat("X", 254) + end, 254, nil},
		{"\x01\x02\x00\x70" + strings.Repeat("X", 256) + end, 256, nil},
		{"\x1F\x00" + strings.Repeat("X", 256) + end, 0, nil},
		{"\x01\x09\x00\x70X", 0, io.EOF},
		{"\x20", 0, ErrFormat},
	} {
		loaded, _, entry, err := load([]byte(test.module))
		if err != test.err || len(loaded) != test.size || err == nil && entry != 0x1234 {
			t.Errorf("%.20q loads %d bytes with entry %04X and %v", test.module, len(loaded), entry, err)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(Encode(0x7000, bytes.Repeat([]byte("AB"), 150), 0x7001))
	f.Fuzz(func(t *testing.T, data []byte) {
		if loaded, _, _, _ := load(data); len(loaded) > len(data) {
			t.Errorf("%d bytes came from %d", len(loaded), len(data))
		}
		if loaded, first, entry, err := load(Encode(7, data, 9)); !bytes.Equal(loaded, data) || len(data) > 0 && first != 7 || entry != 9 || err != nil {
			t.Errorf("the module loads at %d with entry %d and %v", first, entry, err)
		}
	})
}
