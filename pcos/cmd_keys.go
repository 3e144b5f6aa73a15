package pcos

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/pcos/internal/cmdline"
)

var ckeyCommand = command{
	name:    "CKEY",
	usage:   "ck KEY[,CODE]\nck %f LOCKS[,@FORMER]",
	summary: "Show or change a key's code, or set the locks.",
	details: "CODE is a number or a character in quotes. LOCKS is 0 to 3: 1 for the shift\n" +
		"lock plus 2 for the cursor lock. BASIC's CALL can ask for the former ones.\n" +
		"Example, for Ctrl-Q: ck &72,'w'",
	run: (*job).ckey,

	title:   "Change Key",
	options: "f", maxParams: 2, tooMany: parameterError{ErrParameter, 4},
	kinds: []paramKind{aText | aNumber}, wrongKind: ErrDataType, namesParam: true,
}

func (j *job) ckey() error {
	if j.Has('f') {
		return j.setLocks()
	}
	key, ok := j.Param(0).Number()
	if !ok || key > math.MaxUint8 {
		return inParameter(j.Param(0), ErrParameter)
	}
	if len(j.Params) == 1 {
		j.sys.printf("KEY  = %3d\nCODE = %3d\n", key, j.sys.KeyCode(byte(key)))
		return nil
	}
	code, ok := codeIn(j.Param(1))
	if !ok {
		return inParameter(j.Param(1), ErrParameter)
	}
	j.sys.input.keys.Codes[key] = code
	return nil
}

func (j *job) setLocks() error {
	if kindOf(j.Param(0)) == aText {
		return inParameter(j.Param(0), ErrDataType)
	}
	locks, ok := j.Param(0).Number()
	if !ok || KeyLocks(locks) > allLocks {
		return inParameter(j.Param(0), ErrParameter)
	}
	former := j.sys.SetKeyLocks(KeyLocks(locks))
	if len(j.Params) > 1 {
		return j.giveNumber(1, int(former))
	}
	return nil
}

// codeIn reads a parameter that gives a code as a number, or as one character.
func codeIn(p cmdline.Param) (code byte, ok bool) {
	if n, isNumber := p.Number(); isNumber {
		return byte(n), n <= math.MaxUint8
	}
	codes := codesOf(p.Text)
	if len(codes) != 1 {
		return 0, false
	}
	return codes[0], true
}

var pkeyCommand = command{
	name:    "PKEY",
	usage:   "pk [CODE[,'TEXT'|CODE...]]",
	summary: "Put a text on a key, take it off, or list them.",
	details: "Esc before a key stands for the COMMAND key; with a to z that gives 128 to 153.\n" +
		"Example: pk '#','vq 1:',13",
	run: (*job).pkey,

	title:     "Programmable Key",
	maxParams: manyParams,
	kinds:     []paramKind{aText | aNumber}, wrongKind: ErrDataType, namesParam: true,
}

func (j *job) pkey() error {
	if len(j.Params) == 0 {
		return j.listKeyTexts()
	}
	code, ok := codeIn(j.Param(0))
	if !ok {
		return inParameter(j.Param(0), ErrParameter)
	}
	texts := j.sys.input.keys.Texts
	_, hasText := texts[code]
	if len(j.Params) == 1 {
		if !hasText && j.sys.release.GuardsKeys {
			return ErrParameter
		}
		delete(texts, code)
		return nil
	}
	text, err := joinKeyText(j.Params[1:])
	if err != nil {
		return err
	}
	if hasText && j.sys.release.GuardsKeys {
		return ErrKeyExists
	}
	texts[code] = text
	return nil
}

// joinKeyText joins texts, and numbers that stand for single codes.
func joinKeyText(params []cmdline.Param) ([]byte, error) {
	var text []byte
	for _, p := range params {
		n, isNumber := p.Number()
		switch {
		case !isNumber:
			text = append(text, codesOf(p.Text)...)
		case n <= math.MaxUint8:
			text = append(text, byte(n))
		default:
			return nil, inParameter(p, ErrParameter)
		}
	}
	return text, nil
}

func (j *job) listKeyTexts() error {
	s := j.sys
	texts := s.input.keys.Texts
	s.printf("Code  Char%38s\n%s\n", "String", strings.Repeat("-", s.ReadWindow().Columns))
	for _, code := range slices.Sorted(maps.Keys(texts)) {
		s.printf("%4d   %s  : %s\n", code, pick(printable(code), string(rune(code)), " "), spell(texts[code]))
	}
	if !j.pages() {
		return nil
	}
	s.print("< Press any key to exit >\n")
	_, err := s.readKey(j.ctx)
	return err
}

func printable(code byte) bool { return ' ' <= code && code <= '~' }

// spell writes a key's text with numbers for the codes that cannot be shown.
func spell(text []byte) string {
	var parts []string
	for i, code := range text {
		switch {
		case !printable(code):
			parts = append(parts, strconv.Itoa(int(code)))
		case i > 0 && printable(text[i-1]):
			parts[len(parts)-1] += string(code)
		default:
			parts = append(parts, string(code))
		}
	}
	return strings.Join(parts, ",")
}
