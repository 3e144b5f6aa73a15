package ptdos

import (
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

// anyNumber of positional arguments.
const anyNumber = -1

// unitKey stands for an argument /u among the keywords.
const unitKey = "/"

// arguments are a command's, without their blanks.
type arguments struct {
	positional []string
	keyed      map[string]string // also has each mark that was given
}

func withoutBlanks(text string) string { return strings.NewReplacer(" ", "", "\t", "").Replace(text) }

// cutKeyword divides KEY=value, where the key starts with a letter.
func cutKeyword(arg string) (key, value string, ok bool) {
	key, value, ok = strings.Cut(arg, "=")
	key = strings.ToUpper(key)
	return key, value, ok && key != "" && 'A' <= key[0] && key[0] <= 'Z'
}

// parse takes up to so many positional arguments. Each of keys is a keyword,
// unitKey, or a mark such as * that may stand anywhere.
func (j *job) parse(most int, keys ...string) (arguments, error) {
	a := arguments{keyed: map[string]string{}}
	for arg := range strings.SplitSeq(withoutBlanks(j.text), ",") {
		key, value, keyed := cutKeyword(arg)
		if unit, ok := strings.CutPrefix(arg, unitKey); ok && slices.Contains(keys, unitKey) {
			key, value, keyed = unitKey, unit, true
		} else if (arg == "*" || arg == "<") && slices.Contains(keys, arg) && len(a.positional) > 0 {
			key, keyed = arg, true
		}
		switch {
		case !keyed:
			a.positional = append(a.positional, arg)
		case !slices.Contains(keys, key), a.has(key) && key != "S":
			return a, ErrSyntax
		case key == "S" && value == "":
			return a, ErrOptionExpected
		default:
			a.keyed[key] += value
		}
	}
	for len(a.positional) > 0 && a.positional[len(a.positional)-1] == "" {
		a.positional = a.positional[:len(a.positional)-1]
	}
	if most != anyNumber && len(a.positional) > most {
		return a, ErrSyntax
	}
	return a, nil
}

// at returns a positional argument, which is empty if it was left out.
func (a arguments) at(i int) string {
	if i < len(a.positional) {
		return a.positional[i]
	}
	return ""
}

// from returns the positional arguments from one on.
func (a arguments) from(i int) []string { return a.positional[min(i, len(a.positional)):] }

func (a arguments) has(key string) bool {
	_, ok := a.keyed[key]
	return ok
}

// unitOf returns the unit that /u names, or the default one.
func (j *job) unitOf(a arguments) (int, error) {
	if text := a.keyed[unitKey]; text != "" {
		return j.parseUnit(text)
	}
	return j.globals.Get(global.Unit), nil
}

// parseNamed is parse for a command whose first argument must be a file's name.
func (j *job) parseNamed(most int) (arguments, error) {
	a, err := j.parse(most)
	if err == nil {
		err = checkName(a.at(0))
	}
	return a, err
}

func checkName(arg string) error {
	if arg == "" || isNumber(arg) {
		return ErrNameExpected
	}
	return nil
}

// options holds the letters of S=. One is false if a minus sign came just before it.
type options map[rune]bool

// parseOptions takes the letters that are allowed.
func parseOptions(text, allowed string) (options, error) {
	o, on := options{}, true
	for _, c := range strings.ToUpper(text) {
		switch {
		case c == '+' || c == '-':
			on = c == '+'
		case strings.ContainsRune(allowed, c):
			o[c], on = on, true
		default:
			return nil, ErrIllegalOption
		}
	}
	return o, nil
}

// off reports a letter that was given with a minus sign.
func (o options) off(letter rune) bool {
	on, given := o[letter]
	return given && !on
}

// parseNumber takes a number in a base, unless :B, :Q, :O, :D or :H follows.
func parseNumber(text string, base int) (uint16, bool) {
	if digits, letter, qualified := strings.Cut(text, ":"); qualified {
		if text, base = digits, map[string]int{"B": 2, "O": 8, "Q": 8, "D": 10, "H": 16}[strings.ToUpper(letter)]; base == 0 {
			return 0, false
		}
	}
	value, err := strconv.ParseUint(text, base, 16)
	return uint16(value), err == nil
}

// A quantity is a kind of numeric argument, with its errors.
type quantity struct {
	base, low, high  int
	missing, illegal Error
}

func (q quantity) parse(text string) (int, error) {
	value, ok := parseNumber(text, q.base)
	switch {
	case text == "":
		return 0, q.missing
	case !ok || int(value) < q.low || int(value) > q.high:
		return 0, q.illegal
	}
	return int(value), nil
}

// or is parse for an argument that may be left out.
func (q quantity) or(text string, fallback int) (int, error) {
	if text == "" {
		return fallback, nil
	}
	return q.parse(text)
}

func hexadecimal(low, high int) quantity {
	return quantity{16, low, high, ErrValueExpected, ErrIllegalValue}
}

func decimal(low, high int) quantity {
	return quantity{10, low, high, ErrValueExpected, ErrIllegalValue}
}

var (
	anAddress  = quantity{16, 0, 0xFFFF, ErrAddressExpected, ErrIllegalAddress}
	aCount     = quantity{16, 0, 0xFFFF, ErrCountExpected, ErrIllegalCount}
	aBlockSize = quantity{16, 1, disk.MaxBlock, ErrValueExpected, ErrIllegalBlockSize}
)

func parseAddress(text string) (uint16, error) {
	address, err := anAddress.parse(text)
	return uint16(address), err
}

func parseFileNumber(text string) (byte, error) {
	number, err := quantity{16, 0, 0xFF, ErrIllegalFileNumber, ErrIllegalFileNumber}.parse(strings.TrimPrefix(text, "#"))
	return byte(number), err
}

// parseExtent takes a last address or >count, and returns the count from first on.
func parseExtent(first int, text string) (int, error) {
	if count, counted := strings.CutPrefix(text, ">"); counted {
		return aCount.parse(count)
	}
	last := anAddress
	last.low = first
	address, err := last.parse(text)
	return address - first + 1, err
}

// parseRange takes a first address, which may be left out, and an extent, which
// may too. The count is then -1.
func parseRange(args []string, fallback int) (first, count int, err error) {
	if len(args) > 0 && strings.HasPrefix(args[0], ">") {
		args = append([]string{""}, args...)
	}
	a := arguments{positional: args}
	if len(args) == 3 && args[1] == "" {
		a.positional = []string{args[0], args[2]}
	} else if len(args) > 2 {
		return 0, 0, ErrSyntax
	}
	if first, err = anAddress.or(a.at(0), fallback); err != nil || a.at(1) == "" {
		return first, -1, err
	}
	count, err = parseExtent(first, a.at(1))
	return first, count, err
}

// cutBlockSize takes a leading !size off the arguments, and puts it in spec.
func cutBlockSize(args []string, spec *Spec) (rest []string, err error) {
	if len(args) > 0 && strings.HasPrefix(args[0], "!") {
		spec.BlockSize, err = aBlockSize.parse(args[0][1:])
		return args[1:], err
	}
	return args, nil
}

func parseType(text string) (Type, error) {
	t, ok := disk.ParseType(text)
	if !ok {
		return 0, ErrIllegalType
	}
	return Type(t), nil
}

// parseProtection replaces the old attributes, unless the text has a sign.
func parseProtection(text string, old Protection) (Protection, error) {
	if !strings.ContainsAny(text, "+-") {
		old = 0
	}
	letters, err := parseOptions(text, "KWRIANE")
	if err != nil {
		return 0, ErrIllegalAttributes
	}
	for letter, on := range letters {
		bit, _ := disk.ParseProtection(string(letter))
		if old &^= Protection(bit); on {
			old |= Protection(bit)
		}
	}
	return old, nil
}

// A selection picks files, for FILES, SAVE and GET.
type selection struct {
	fileType  *Type
	patterns  []string
	protected bool // takes those with the attribute I too
}

func parseSelection(a arguments, o options) (selection, error) {
	s := selection{protected: o.off('I')}
	if a.has("T") {
		t, err := parseType(a.keyed["T"])
		if err != nil {
			return s, err
		}
		s.fileType = &t
	}
	for _, pattern := range a.positional {
		part := strings.TrimSuffix(strings.TrimPrefix(pattern, "<"), ">")
		switch {
		case len(part) > disk.NameLength && !strings.Contains(part, "/"):
			return s, ErrNameTooLong
		case part != "" && !Format.Names.Valid(part):
			return s, ErrIllegalName
		case pattern != "":
			s.patterns = append(s.patterns, strings.ToUpper(pattern))
		}
	}
	return s, nil
}

func (s selection) picks(name string, spec disk.Spec) bool {
	if s.fileType != nil && Type(spec.Type) != *s.fileType || spec.Protection&disk.NoInfo != 0 && !s.protected {
		return false
	}
	name = strings.ToUpper(name)
	return len(s.patterns) == 0 || slices.ContainsFunc(s.patterns, func(pattern string) bool {
		pattern, anyStart := strings.CutPrefix(pattern, "<")
		pattern, anyEnd := strings.CutSuffix(pattern, ">")
		switch {
		case anyStart && anyEnd:
			return strings.Contains(name, pattern)
		case anyStart:
			return strings.HasSuffix(name, pattern)
		case anyEnd:
			return strings.HasPrefix(name, pattern)
		}
		return name == pattern
	})
}

// A listing is the arguments that FILES, SAVE and GET share.
type listing struct {
	arguments
	options options
	unit    int
	selection
}

func (j *job) parseListing(allowed string, keys ...string) (l listing, err error) {
	if l.arguments, err = j.parse(anyNumber, append(keys, unitKey, "T", "S")...); err != nil {
		return l, err
	}
	if l.options, err = parseOptions(l.keyed["S"], allowed); err != nil {
		return l, err
	}
	if l.unit, err = j.unitOf(l.arguments); err != nil {
		return l, err
	}
	l.selection, err = parseSelection(l.arguments, l.options)
	return l, err
}
