package syntax

import (
	"errors"
	"fmt"
	"testing"
)

var testErrors = Errors{Keyword: errors.New("keyword"), Parameter: errors.New("parameter"), Filespec: errors.New("filespec")}

func TestArguments(t *testing.T) {
	number := func(p *Parser) any { return p.Number(1, 0xFFFF) }
	decimal := func(p *Parser) any { return p.Decimal(1, 255) }
	first := func(p *Parser) any { return p.FirstFilespec() }
	second := func(p *Parser) any { return p.ToFilespec() }
	given := func(p *Parser) any { return p.Given() }
	onOff := func(p *Parser) any { return p.OnOff(true) }
	date := func(p *Parser) any { return p.Triple("/") }
	name := func(p *Parser) any { return p.DiskName() }
	destination := func(p *Parser) any {
		p.To()
		return p.Argument()
	}
	for _, test := range []struct {
		text string
		take func(*Parser) any
		want string // the value and the rest, or the error
	}{
		{"12,3", number, "12|,3"},
		{"0ffh", number, "255|"},
		{"FFH", number, "255|"},
		{"12X", number, "12|X"},
		{"1AN", number, "parameter"},
		{"65536", number, "parameter"},
		{"0", number, "parameter"},
		{"10H", decimal, "10|H"},
		{" a/b.c:1 x", first, "A/B.C:1| X"},
		{",A.B/C", first, "A.B|"},
		{",:1", first, "filespec"},
		{" TO  B", second, "B|"},
		{" TOP", second, "keyword"},
		{"", second, "keyword"},
		{" TOP", destination, "TOP|"},
		{",TO", destination, "TO|"},
		{",TO,A-B,C", destination, "A-B|,C"},
		{",A", given, "true|A"},
		{",,A", given, "false|,A"},
		{", A", given, "false| A"},
		{"", onOff, "true|"},
		{" N  ", onOff, "false|"},
		{" OFF", onOff, "keyword"},
		{"25/12/84", date, "[25 12 84]|"},
		{"5/6/84", date, "parameter"},
		{"ABCDEFGHI", name, "ABCDEFGH|I"},
		{"1981", name, "parameter"},
	} {
		p := NewParser(test.text, testErrors)
		got := fmt.Sprint(test.take(p)) + "|" + p.Rest()
		if p.Err() != nil {
			got = p.Err().Error()
		}
		if got != test.want {
			t.Errorf("%q gives %q, want %q", test.text, got, test.want)
		}
	}
}

func TestFirstErrorIsKept(t *testing.T) {
	p := NewParser("X,Y", testErrors)
	p.Hex(8)
	if p.More() || p.End() != testErrors.Parameter {
		t.Errorf("after a bad number the error is %v", p.Err())
	}
}
