package keyboard

import "testing"

func TestPress(t *testing.T) {
	k := New(American)
	press := func(keys string, command bool) (got string) {
		for _, char := range []byte(keys) {
			got += string(k.Press(char, command))
		}
		return got
	}
	if got := press("aZ1 \t\b\x13\x03\xC8", false); got != "aZ1 \t\b\xA2\xC8" || k.Changed() {
		t.Errorf("the plain keyboard gives %q", got)
	}
	k.Codes[0x72], k.Codes[0x1D], k.Codes[0x1E] = 'w', doubleZero, S2
	k.Texts['0'], k.Texts[132] = []byte("NULL"), []byte("EDIT ")
	if got := press("\x11012", false) + press("e", true); got != "wNULLNULLNULL\xA9EDIT " || !k.Changed() {
		t.Errorf("the changed keyboard gives %q", got)
	}
	if got := press("/", true) + press("aB3", false); got != "Ab3" || k.Locks != ShiftLock {
		t.Errorf("with the shift lock it gives %q", got)
	}
	k.SetLayout(American)
	if k.Codes != American.Table() || len(k.Texts) != 2 {
		t.Error("SetLayout must restore the codes and keep the texts")
	}
}

func TestControlMovesWithTheLetters(t *testing.T) {
	swapped := Layout{Plain: American.Plain, Shifted: "|ABCDEFGHIJKL?NOPQRSTUVWXZY_!\"#$%&'()=~`{M*}<>+"}.Table()
	for key, want := range map[int]byte{0x7A: 0x1A, 0x7B: 0x19, 0x6E: 0x1E, 0x8A: '\r', 0xAA: 0x99} {
		if swapped[key] != want {
			t.Errorf("key %02X gives %02X, want %02X", key, swapped[key], want)
		}
	}
}
