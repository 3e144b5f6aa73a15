package asm

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

const (
	bytesPerRow  = 4
	linesPerPage = 56
)

// A Layout is the shape of printed output.
type Layout struct {
	// Width is the number of columns. At 0 the source keeps its own spacing.
	Width int
	Paged bool
}

// A printer makes lines that end in CR, and pages that end in a form feed.
type printer struct {
	Layout
	text       []byte
	title      string
	page, line int
}

func (p *printer) print(text string) {
	if p.Paged && p.line == 0 {
		p.page++
		p.text = fmt.Appendf(p.text, "%-56s PAGE %d\r\r", p.title, p.page)
	}
	p.text = append(p.text, strings.TrimRight(text, " ")+"\r"...)
	p.line++
	if p.line == linesPerPage {
		p.endPage()
	}
}

func (p *printer) endPage() {
	if p.Paged && p.line > 0 {
		p.text = append(p.text, '\f')
		p.line = 0
	}
}

func (p *printer) finish() []byte {
	p.endPage()
	return p.text
}

// spaced lines up a statement's fields.
func (l Layout) spaced(st *statement) string {
	if l.Width == 0 || st.label == "" && st.operation == "" {
		return st.text
	}
	label, operation, operand := 6, 4, 10 // the widths of those columns
	if l.Width >= 132 {
		label, operation, operand = 12, 7, 24
	} else if l.Width >= 80 {
		label, operation, operand = 8, 5, 13
	}
	return fmt.Sprintf("%-*s %-*s %-*s %s", label, st.label, operation, st.operation, operand, st.operand, st.comment)
}

func (p *printer) printStatement(st *statement) {
	address := ""
	if st.shown != nil {
		address = fmt.Sprintf("%04X", *st.shown)
	}
	first := st.code[:min(len(st.code), bytesPerRow)]
	row := fmt.Sprintf("%4s %-11s %c %s %s", address, fmt.Sprintf("% X", first), cmp.Or(st.fault, ' '), st.number, p.spaced(st))
	if p.Width > 0 {
		row = row[:min(len(row), p.Width)]
	}
	p.print(row)
	for at := bytesPerRow; at < len(st.code); at += bytesPerRow {
		p.print(fmt.Sprintf("%04X % X", st.address+uint16(at), st.code[at:min(at+bytesPerRow, len(st.code))]))
	}
}

// Listing returns each line with its address and code.
func (p *Program) Listing(layout Layout) []byte {
	out := printer{Layout: layout}
	listed := true
	for _, st := range p.statements {
		switch {
		case st.is("TITL"):
			out.title = st.operand
			if title, quoted := unquote(st.operand); quoted {
				out.title = title
			}
		case st.is("PAGE"):
			out.endPage()
		case st.is("LST"), st.is("NLST"):
			listed = st.is("LST")
		}
		if listed || st.fault != 0 {
			out.printStatement(st)
		}
	}
	return out.finish()
}

// ErrorListing returns the lines that have a fault.
func (p *Program) ErrorListing(width int) []byte {
	out := printer{Layout: Layout{Width: width}}
	for _, st := range p.statements {
		if st.fault != 0 {
			out.printStatement(st)
		}
	}
	return out.finish()
}

// Source returns the numbered lines alone.
func (p *Program) Source() []byte {
	var out printer
	for _, st := range p.statements {
		out.print(st.number + " " + st.text)
	}
	return out.finish()
}

func (p *Program) sorted() []*symbol {
	return slices.SortedFunc(maps.Values(p.symbols), func(a, b *symbol) int {
		if order := strings.Compare(strings.ToUpper(a.name), strings.ToUpper(b.name)); order != 0 {
			return order
		}
		return strings.Compare(a.name, b.name)
	})
}

// TableSize returns about how many bytes of memory the symbols would take.
func (p *Program) TableSize() (size int) {
	const perSymbol = 5 // an end mark, a value and a line number
	for name := range p.symbols {
		size += len(name) + perSymbol
	}
	return size
}

// fill prints items on as many rows as they need. The later rows are indented.
func (p *printer) fill(row string, items []string, indent int) {
	const defaultWidth = 72
	for _, item := range items {
		if len(row)+len(item) > cmp.Or(p.Width, defaultWidth) && len(row) > indent {
			p.print(row)
			row = strings.Repeat(" ", indent)
		}
		row += item
	}
	if row != "" {
		p.print(row)
	}
}

// SymbolTable returns the symbols and their values.
func (p *Program) SymbolTable(layout Layout) []byte {
	out := printer{Layout: layout, title: "SYMBOL TABLE"}
	var items []string
	for _, sym := range p.sorted() {
		if sym.known && !sym.register {
			items = append(items, fmt.Sprintf("%-9s %04X    ", sym.name, sym.value))
		}
	}
	out.fill("", items, 0)
	return out.finish()
}

// CrossReference returns each symbol with its value, the line that defines it
// and the lines that use it.
func (p *Program) CrossReference(layout Layout, withRegisters bool) []byte {
	out := printer{Layout: layout, title: "CROSS REFERENCE"}
	for _, sym := range p.sorted() {
		value := sym.value
		defined := "????"
		switch {
		case sym.register && !withRegisters:
			continue
		case sym.register:
			defined = "0000"
		case sym.known:
			defined = sym.definition.number
		default:
			value = 0xFFFF
		}
		var uses []string
		for _, number := range sym.uses {
			uses = append(uses, " "+number)
		}
		row := fmt.Sprintf("%-9s %04X/%s", sym.name, value, defined)
		out.fill(row, uses, len(row))
	}
	return out.finish()
}
