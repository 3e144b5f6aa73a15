package global

import "testing"

func TestFieldsFillTheArea(t *testing.T) {
	next := Field(0)
	for _, symbol := range Symbols {
		if symbol.Field != next {
			t.Errorf("%s is at %d, want %d", symbol.Name, symbol.Field, next)
		}
		next += Field(symbol.Field.Size())
	}
	if int(next) != OriginalSize {
		t.Errorf("the fields end at %d", next)
	}
}

func TestArea(t *testing.T) {
	a := Default()
	a.Turn(Lock, true)
	if !a.Plausible() || !a.On(Lock) || a.On(Echo) || a.Text(Password) != "PTDOS" || a.Get(Low) != 0x9000 || a.Get(Units) != 2 {
		t.Errorf("the area is % X", a)
	}
	a.Set(Low, 0x9001)
	if a.Plausible() {
		t.Error("buffers within the resident are plausible")
	}
	if !ValidText("MY DISK") || ValidText("NINELONG9") || ValidText("\a") {
		t.Error("ValidText misjudges")
	}
}
