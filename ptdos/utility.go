package ptdos

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/ptdos/internal/image"
)

// The programs in the system's utility file.
const (
	moduleExplain = 0 // UXOP
	moduleCatalog = 3 // UCAT
)

// noError has Explain show no message.
const noError Error = 0xFF

// The bits of UXOP's control word.
const (
	explainNumber   = 0x01 // HL is a number, and not the address of a text
	explainCaller   = 0x02 // CALLED FROM comes before it
	explainOpenLine = 0x04
	explainReturns  = 0x80 // instead of a reset
)

// Explain shows an error's message on the console, after the name of the SYS
// operation with that code, if there is one (the utility UXOP).
func (s *System) Explain(ctx context.Context, operation byte, code Error) error {
	s.start()
	s.console.EndLine()
	return s.say(ctx, "%s\n", explanation(operation, code))
}

func explanation(operation byte, code Error) string {
	text := "ERROR:"
	if all := operations(); int(operation) < len(all) {
		text = all[operation].title + " " + text
	}
	if code != noError {
		text += " " + code.Error()
	}
	return text
}

// LoadModule loads an overlay from the utility file whose number is in GLUTF
// (UTIL). It returns the starting address, if the module has one.
func (s *System) LoadModule(ctx context.Context, number byte) (start uint16, startable bool, err error) {
	f, err := s.File(ctx, s.Global(GLUTF)[0])
	if err != nil {
		return 0, false, err
	}
	if f.device != nil {
		return 0, false, ErrIllegalUtility // the system's own modules are not machine code here
	}
	if err := f.SeekByte(0); err != nil {
		return 0, false, err
	}
	modules, err := readUtility(f)
	if err != nil {
		return 0, false, err
	}
	module := modules[number]
	if module == nil {
		return 0, false, ErrIllegalUtility
	}
	return module.Start, module.Form != image.NoStart, s.loadImage(module.Image)
}

func readUtility(f *File) (*image.Utility, error) {
	data, err := f.readRest()
	if err != nil {
		return nil, err
	}
	modules, err := image.ParseUtility(data)
	if err != nil {
		return nil, syserr.Explained(ErrBadImage, err)
	}
	return modules, nil
}

// util always gives its errors back to the program, whatever the traps say.
func (r *request) util() (err error) {
	number, own := r.inline(0), r.globals[global.Utility] == systemUtility
	var start uint16
	startable := false
	switch {
	case own && number == moduleExplain:
		r.call.Name = "UXOP"
		return r.explain()
	case own && number == moduleCatalog:
		r.call.Name = "UCAT"
		err = r.catalog()
	default:
		start, startable, err = r.LoadModule(r.ctx, number)
	}
	switch code, _, coded := codeOf(err); {
	case coded:
		r.m.A = byte(code)
		r.resume(1)
	case err != nil:
		return err
	case startable:
		r.m.SetWord(r.m.SP, r.call.Caller+1) // the module's RET is the error return
		r.m.PC = start
	default:
		r.resume(1 + jumpSize)
	}
	return nil
}

// explain finds the operation and the code after the error return.
func (r *request) explain() error {
	const operationAt, codeAt, end = 1 + jumpSize, 2 + jumpSize, 3 + jumpSize
	control, code := r.m.A, Error(r.inline(codeAt))
	text, second := explanation(r.inline(operationAt), code), ""
	if control&explainCaller != 0 {
		second = "CALLED FROM "
	}
	switch hl := r.m.HL(); {
	case hl == 0xFFFF:
	case control&explainNumber != 0:
		second += fmt.Sprintf("%04X", hl)
	default:
		second += r.stringAt(hl, maxLine)
	}
	if second != "" {
		text += "\n" + strings.TrimRight(second, " ")
	}
	if control&explainOpenLine == 0 {
		text += "\n"
	}
	r.console.EndLine()
	if err := r.say(r.ctx, "%s", text); err != nil {
		return err
	}
	if control&explainReturns == 0 {
		r.Reset()
		return endedBy(code)
	}
	r.resume(end)
	return nil
}

func (r *request) catalog() error {
	files, err := r.Catalog(int(r.m.Mem[r.m.HL()]), Type(r.m.A))
	var table []byte
	for _, f := range files {
		name := (f.Name + "\x00\x00\x00\x00\x00\x00\x00\x00")[:8]
		table = append(fmt.Appendf(table, "%s%03d", name, min(f.Sectors, 999)), byte(f.Protection))
	}
	if err := cmp.Or(err, r.store(r.m.HL()+1, append(table, 0))); err != nil {
		return err
	}
	r.m.A = byte(len(files))
	r.m.SetHL(r.m.HL() + 1 + uint16(len(table)))
	return nil
}
