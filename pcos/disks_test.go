package pcos_test

import (
	"errors"
	"fmt"
	"testing"

	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/pcos"
)

func TestEveryRealDiskIsListedAndCopied(t *testing.T) {
	for _, name := range corpus.Images(t, "pcos") {
		m := newMachine(t, pcos.Config{}, "")
		must(t, m.Mount(0, corpus.Disks(t, "pcos", name), name))
		m.run("vl 0:", "vq 0:")
		source := m.Drives().Drive(0)
		if geometry := source.Info().Geometry; geometry != "320k" {
			m.insert(1, geometry)
		}
		m.run("vc %n 0:,1:")
		corpus.Compare(t, m.Drives().Drive(1).Disk(), corpus.Expected(t, "pcos", name))
	}
}

// TestKeyboardsAreTheOriginals compares every key with the tables on
// the system disk.
func TestKeyboardsAreTheOriginals(t *testing.T) {
	const tableSize, tableStart = 262, 6
	m := newMachine(t, pcos.Config{}, "")
	must(t, m.Mount(0, corpus.Disks(t, "pcos", "pcos4.img"), "pcos4.img"))
	tables := m.get(0, "kb.all")
	for country := range 17 {
		if err := m.Run(t.Context(), fmt.Sprint("sl ", country)); errors.Is(err, pcos.ErrParameter) && country == 9 {
			continue
		}
		for key := range 256 {
			if got, want := m.KeyCode(byte(key)), tables[country*tableSize+tableStart+key]; got != want {
				t.Errorf("country %d: key %02X gives %02X, want %02X", country, key, got, want)
			}
		}
	}
}
