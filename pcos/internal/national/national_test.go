package national

import (
	"errors"
	"testing"

	"example.com/dosfamily/fs"
)

func TestEveryCountrysKeysHaveCharacters(t *testing.T) {
	for number := -1; number <= 17; number++ {
		country, exists := Lookup(number)
		if want := number >= 0 && number <= 16 && number != 9; exists != want {
			t.Errorf("country %d: exists is %v", number, exists)
		}
		if !exists {
			continue
		}
		alphabet := country.Alphabet()
		for _, code := range []byte("azAZ09 " + country.Layout.Plain[:1]) {
			if back, _ := alphabet.Code(alphabet.Chars[code]); back != code || !alphabet.HasChar(code) {
				t.Errorf("country %d: code %d comes back as %d", number, code, back)
			}
		}
	}
}

func TestGerman(t *testing.T) {
	const germany = 1
	country, _ := Lookup(germany)
	alphabet := country.Alphabet()

	// The first letter is written as an o and two dots, as macOS does it.
	codes, err := alphabet.Encode("o\u0308ß{")
	if string(codes) != "|~{" || err != nil || alphabet.Decode(codes) != "ößä" {
		t.Errorf("got %q and %v", codes, err)
	}
	codes, err = alphabet.Encode("aéñ")
	if lacking, ok := errors.AsType[*fs.CharError](err); string(codes) != "a??" || !ok || lacking.Char != 'é' {
		t.Errorf("got %q and %v", codes, err)
	}
}
