package ptdos

import (
	"fmt"
	"strings"

	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

// The modules of the system's own utility file.
const (
	moduleExplain = 0 // UXOP
	moduleCatalog = 3 // UCAT
)

// utility serves UTIL, which runs the module whose number follows the CALL. It
// always gives its errors back to the program, whatever the traps say.
func (r *request) utility() error {
	number := r.inline(0)
	isSystems := r.sys.globals[global.Utility] == systemUtility
	switch {
	case isSystems && number == moduleExplain:
		r.call.Name = "UXOP"
		return r.explain()
	case isSystems && number == moduleCatalog:
		r.call.Name = "UCAT"
		return r.concludeUtility(r.catalog())
	}
	start, startable, err := r.sys.LoadModule(r.ctx, number)
	if err != nil || !startable {
		return r.concludeUtility(err)
	}
	r.SetWord(r.SP, r.call.Caller+operationSize) // the module's RET is the error return
	r.PC = start
	return nil
}

func (r *request) concludeUtility(err error) error {
	if err == nil {
		r.resume(operationSize + jumpSize)
		return nil
	}
	code, _, ok := codeOf(err)
	if !ok {
		return err
	}
	r.A = byte(code)
	r.resume(operationSize)
	return nil
}

// The bits of register A for UXOP.
const (
	explainNumber   = 0x01 // HL is a number, and not the address of a text
	explainCaller   = 0x02 // CALLED FROM comes before it
	explainOpenLine = 0x04 // the last line is not ended
	explainReturns  = 0x80 // the program goes on; otherwise the system resets
)

// UXOP has two more bytes after the error return, at these offsets from the CALL.
const (
	explainOperationAt = operationSize + jumpSize + iota
	explainCodeAt
	explainEnd
)

// explain shows an error's message, and perhaps a second line that HL gives.
func (r *request) explain() error {
	flags := r.A
	code := Error(r.inline(explainCodeAt))
	text := explanation(r.inline(explainOperationAt), code)
	if second := r.secondLine(flags); second != "" {
		text += "\n" + strings.TrimRight(second, " ")
	}
	if flags&explainOpenLine == 0 {
		text += "\n"
	}
	r.sys.console.screen.endLine()
	if err := r.sys.console.say(r.ctx, "%s", text); err != nil {
		return err
	}
	if flags&explainReturns == 0 {
		r.sys.Reset()
		return endedBy(code)
	}
	r.resume(explainEnd)
	return nil
}

func (r *request) secondLine(flags byte) string {
	line := ""
	if flags&explainCaller != 0 {
		line = "CALLED FROM "
	}
	switch {
	case r.HL() == global.None:
		return line
	case flags&explainNumber != 0:
		return line + fmt.Sprintf("%04X", r.HL())
	}
	return line + stringAt(r.Machine, r.HL(), maxLine)
}

// catalog lists the files of the type in A. HL points to a byte with the unit,
// and the list follows that byte. Each row is a name, the size in three digits,
// and the attributes. A is left with the count, and HL at the NUL after the list.
func (r *request) catalog() error {
	const largestSize = 999
	if err := r.reloadDrives(); err != nil {
		return err
	}
	files, err := r.sys.Catalog(int(r.Mem[r.HL()]), Type(r.A))
	if err != nil {
		return err
	}
	var table []byte
	for _, f := range files {
		var name [disk.NameLength]byte
		copy(name[:], f.Name)
		table = fmt.Appendf(table, "%s%03d", name[:], min(f.Sectors, largestSize))
		table = append(table, byte(f.Protection))
	}
	address := r.HL() + 1
	if err := r.sys.store(address, append(table, 0)); err != nil {
		return err
	}
	r.A = byte(len(files))
	r.SetHL(address + uint16(len(table)))
	return nil
}
