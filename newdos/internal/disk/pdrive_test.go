package disk

import (
	"fmt"
	"testing"
)

// The bytes are those that the original's PDRIVE stores.
func TestDerivedBytes(t *testing.T) {
	for _, test := range []struct {
		entry, other string
		modelIII     bool
		want         string
	}{
		{"sssd35", "sssd35", false, "112307230a0200001102000003010000"},
		{"dsdd40,TI=CK,TC=39,DDGA=3", "sssd35", false, "118c5327240200431103000003040406"},
		{"sssd35", "TI=E", false, "112307230a0280001102000003010000"},
		{"ssdd40,TI=A", "TI=D", true, "114807281202fe011102000003010004"},
		{"ssdd40,TI=AM,GPL=6", "TI=D", true, "112827281206fe111102000003011004"},
	} {
		own, err := parseGeometry(test.entry)
		must(t, err)
		other, err := parseGeometry(test.other)
		must(t, err)
		s := DefaultSettings(own)
		s.SetDrive(1, other)
		s.DeriveDrives(test.modelIII)
		if got := fmt.Sprintf("%x", s.driveEntry(0)); got != test.want || s.InterfacesClash() {
			t.Errorf("%s beside %s is %s, want %s", test.entry, test.other, got, test.want)
		}
	}
}

func TestClashOfInterfacesIsMarkedUntilItIsMended(t *testing.T) {
	s := DefaultSettings(Standard)
	for _, step := range []struct {
		interfaces [2]Flags
		want       byte
	}{{[2]Flags{FlagB, FlagC}, 0x00}, {[2]Flags{FlagC, FlagC}, 0x07}} {
		for i, flag := range step.interfaces {
			g := Standard
			g.TI = flag
			s.SetDrive(1+i, g)
		}
		s.DeriveDrives(false)
		if got := s.driveEntry(0)[driveController]; got != step.want {
			t.Errorf("with %v the controller's byte is %02X, want %02X", step.interfaces, got, step.want)
		}
	}
}
