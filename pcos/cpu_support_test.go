package pcos_test

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"example.com/dosfamily/pcos/internal/loadfile"
)

var scriptWord = regexp.MustCompile(`(?:'[^']*'|\S)+`)

// assemble makes a program from a script, whose words are:
//
//	r8=11  rr10=FFFF   set a register or a pair; numbers are hexadecimal
//	rr10='text'        point a pair at a text
//	rr10=buffer        point it at 256 spare bytes, or at a label
//	name:  >name       a label; jump to one
//	sc22               make a call, by its decimal number
//	?r5  ?rr10         print a register or a pair, and a blank
//	?buffer:4          print the buffer's first bytes in brackets, as they are
//	7A00               a word of machine code
//
// The program drops its parameters first, and points rr2 at the first one's entry.
// It ends without an error, unless the script returns by itself.
func assemble(t testing.TB, script string) *loadfile.Program {
	t.Helper()
	hex := func(digits string) uint32 {
		n, err := strconv.ParseUint(digits, 16, 32)
		must(t, err)
		return uint32(n)
	}
	register := func(name string) (n uint16, isPair bool) {
		number, err := strconv.Atoi(strings.TrimLeft(name, "r"))
		must(t, err)
		return uint16(number), strings.HasPrefix(name, "rr")
	}
	var c loadfile.Code
	// keeping runs calls without changing the registers that tests look at.
	keeping := func(add func()) {
		c.Words(0x91E4, 0x91E6, 0x91E8, 0x91EA, 0x91EC)
		add()
		c.Words(0x95EC, 0x95EA, 0x95E8, 0x95E6, 0x95E4)
	}
	put := func(code byte) { c.Words(0x2108, 17, 0xCF00|uint16(code), 0x7F0B) }

	c.Words(0x97E0, 0x14E2, 0xA101, 0xB311, 2, 0x811F)
	var texts []string
	for _, word := range scriptWord.FindAllString(script, -1) {
		name, argument, sets := strings.Cut(word, "=")
		switch {
		case sets && argument[0] == '\'':
			n, _ := register(name)
			c.Point(n, fmt.Sprint("text ", len(texts)))
			texts = append(texts, strings.Trim(argument, "'"))
		case sets && argument[0] >= 'a':
			n, _ := register(name)
			c.Point(n, argument)
		case sets:
			if n, isPair := register(name); isPair {
				c.Words(0x1400|n, uint16(hex(argument)>>16), uint16(hex(argument)))
			} else {
				c.Words(0x2100|n, uint16(hex(argument)))
			}
		case strings.HasPrefix(word, "sc"):
			n, _ := register(word[2:])
			c.Words(0x7F00 | n)
		case strings.HasPrefix(word, "?buffer:"):
			keeping(func() {
				put('[')
				c.Point(10, "buffer")
				c.Words(0x2109, uint16(hex(word[len("?buffer:"):])), 0x7F0D)
				put(']')
			})
		case word[0] == '?':
			keeping(func() {
				if n, isPair := register(word[1:]); isPair {
					c.Words(0x940C|n<<4, 0x7F5D)
				} else {
					c.Words(0xA10C|n<<4, 0x7F5C)
				}
				put(' ')
			})
		case word[0] == '>':
			c.Jump(loadfile.Always, word[1:])
		case strings.HasSuffix(word, ":"):
			c.Label(strings.TrimSuffix(word, ":"))
		default:
			c.Words(uint16(hex(word)))
		}
	}
	c.Words(0x8D58, 0x9E08)
	for i, text := range texts {
		c.Label(fmt.Sprint("text ", i))
		c.Text(text)
	}
	c.Label("buffer")
	c.Words(make([]uint16, 128)...)
	return c.Program()
}

// install puts a script's program in drive 0.
func (m machine) install(name, script string) {
	m.t.Helper()
	m.put(0, name, string(assemble(m.t, script).Bytes()), nil)
}

// prints runs a script, and compares all that it shows.
func (m machine) prints(script, want string) {
	m.t.Helper()
	m.install("test.cmd", script)
	if got := strings.TrimSpace(m.run("0:test")); got != want {
		m.t.Errorf("%s\nshows %q\n want %q", script, got, want)
	}
}
