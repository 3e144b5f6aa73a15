// Package national holds the M20's national keyboards and character sets. The
// M20 gave a few ASCII codes to national letters, so that the code of | shows as
// ö in Germany.
package national

import "example.com/dosfamily/pcos/internal/keyboard"

// A Country is a national keyboard with its character set.
type Country struct {
	Language string // spelled as the command SLANG spells it
	Charset  string // the set's name in package charset
	Layout   keyboard.Layout
}

// UnitedStates is the number of the default country. It is the only one whose
// dates have the month first.
const UnitedStates = 4

// Lookup returns the country that has a number in SLANG's menu.
func Lookup(number int) (Country, bool) {
	if number < 0 || number >= len(countries) {
		return Country{}, false
	}
	return countries[number], countries[number].Language != ""
}

// countries is indexed by SLANG's numbers, of which 9 is unused.
var countries = [...]Country{
	0: {"Italian", "italian", keyboard.Layout{
		Plain:   "<abcdefghijkl,nopqrstuvzxyw{#]\"'(_}^\\)-~$m`*;:|",
		Shifted: ">ABCDEFGHIJKL?NOPQRSTUVZXYW0123456789[+=&M%@./!",
	}},
	1: {"West German", "german", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxzy0123456789~'}+|{#,.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXZY=!\"@$%&/()?`]*\\[^;:_",
	}},
	2: {"French", "french", keyboard.Layout{
		Plain:   "<qbcdefghijkl,noparstuvzxyw@#{\"'(-}_\\)=^$m|`;:!",
		Shifted: ">QBCDEFGHIJKL?NOPARSTUVZXYW0123456789[+~*M%&./]",
	}},
	3: {"English/British", "british", keyboard.American},
	4: {"English/American", "ascii", keyboard.American},
	5: {"Spanish", "spanish", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789'`}+|{~,.-",
		Shifted: `>ABCDEFGHIJKLMNOPQRSTUVWXYZ=!"#$%&/()?^]*\[@;:_`,
	}},
	6: {"Portugese", "portuguese", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789'`}+|{~,.-",
		Shifted: `>ABCDEFGHIJKLMNOPQRSTUVWXYZ=!"#$%&/()?^]*\[@;:_`,
	}},
	7: {"Swedish Finnish", "swedish", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789+@}~|{',.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXYZ=!\"#$%&/()?`]^\\[*;:_",
	}},
	8: {"Danish", "danish", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789+@}~{|',.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXYZ=!\"#$%&/()?`]^[\\*;:_",
	}},
	10: {"Yugoslavian", "yugoslav", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxzy0123456789/+`{~|},.-",
		Shifted: `>ABCDEFGHIJKLMNOPQRSTUVWXZY=!"#$%&'()?*@[^\];:_`,
	}},
	11: {"Norwegian", "norwegian", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxyz0123456789+@}~|{',.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXYZ=!\"#$%&/()?`]^\\[*;:_",
	}},
	12: {"Greek", "greek", keyboard.Layout{
		Plain:   "\\\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xCA\xCB\xCC\xCD\xCE\xCF\xD0\xAF\xD2\xD3\xD4\xD5\xD6\xD7\xD8\xD9\xDA0123456789-^@[;:],./",
		Shifted: "\xDCABCDEFGHIJKLMNOPQRSTUVWXYZ_!\"#$%&'()=\xDE\xC0\xDB+*\xDD<>?",
	}},
	13: {"French Swiss", "swiss", keyboard.Layout{
		Plain:        "<abcdefghijklmnopqrstuvwxzy0123456789'^]@~[$,.-",
		Shifted:      ">ABCDEFGHIJKLMNOPQRSTUVWXZY=+\"*\\%&/()?`}!|{#;:_",
		FixedControl: true,
	}},
	14: {"German Swiss", "swiss", keyboard.Layout{
		Plain:        "<abcdefghijklmnopqrstuvwxzy0123456789'^}@|{$,.-",
		Shifted:      ">ABCDEFGHIJKLMNOPQRSTUVWXZY=+\"*\\%&/()?`]!~[#;:_",
		FixedControl: true,
	}},
	15: {"Original German", "german", keyboard.Layout{
		Plain:   "<abcdefghijklmnopqrstuvwxzy0123456789~^}+|{$,.-",
		Shifted: ">ABCDEFGHIJKLMNOPQRSTUVWXZY/;\"=%&()_@:`]*\\[#?!'",
	}},
	16: {"Datev German", "german", keyboard.Layout{
		Plain:        "<abcdefghijklmnopqrstuvwxzy0123456789~'}+|{#,.-",
		Shifted:      ">ABCDEFGHIJKLMNOPQRSTUVWXZY=!\"@$%&/()?`]*\\[^;:_",
		FixedControl: true, Extra: "\xAA\xAB\xAF\xAC",
	}},
}
