package newdos

import (
	"fmt"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/newdos/internal/trs80"
)

const (
	bytesPerRow  = 16
	digitsPerRow = 2 * bytesPerRow
	smallArea    = 4 * bytesPerRow
	pageSize     = 256
)

// A debugView is what the debugger shows, which it remembers between stops. That
// is either three small areas of memory with the registers, or one whole page.
type debugView struct {
	pageMode bool
	areas    [3]uint16

	wanted   []byte // by the last search
	findFrom uint16 // where that goes on
}

func (v *debugView) areaSize() uint16 {
	if v.pageMode {
		return pageSize
	}
	return smallArea
}

func pageOf(address uint16) uint16 { return address &^ (pageSize - 1) }

func (j *debugJob) draw() {
	j.devices.endLine(j.ctx)
	if j.debug.pageMode {
		j.devices.display.showPage(j.memoryRows(pageOf(j.debug.areas[0]), pageSize))
		return
	}
	m := j.machine
	registers := []string{
		registerRow(" ", m.AF(), m.BC(), m.DE(), m.HL()),
		registerRow("'", m.AF2, m.BC2, m.DE2, m.HL2),
		fmt.Sprintf("PC  = %04X            SP  = %04X    IX  = %04X    IY  = %04X", m.PC, m.SP, m.IX, m.IY),
	}
	var rows []string
	for i, area := range j.debug.areas {
		rows = append(rows, j.memoryRows(area, smallArea)...)
		rows = append(rows, registers[i])
	}
	j.devices.display.showPage(rows)
}

// drawCursor shows the page at a terminal, with the cursor on one of its digits.
func (j *debugJob) drawCursor(digit int) {
	const margin, digitsPerGroup = len("  0000  "), 4
	display := j.devices.display
	if !display.atTerminal() {
		return
	}
	j.draw()
	row, inRow := digit/digitsPerRow, digit%digitsPerRow
	display.SetCursor(row*trs80.Columns + margin + inRow + inRow/digitsPerGroup)
	display.ShowCursor = true
	display.flush()
}

func (j *debugJob) memoryRows(address uint16, size int) (rows []string) {
	for range size / bytesPerRow {
		data := monitor.Peek(j.machine.CPU, address, bytesPerRow)
		row := fmt.Appendf(nil, "  %04X  ", address)
		for i := 0; i < bytesPerRow; i += 2 {
			row = fmt.Appendf(row, "%X ", data[i:i+2])
		}
		rows = append(rows, string(row)+monitor.Characters(data))
		address += bytesPerRow
	}
	return rows
}

func registerRow(set string, af, bc, de, hl uint16) string {
	return fmt.Sprintf("AF%[1]s = %04[2]X %[3]s   BC%[1]s = %04[4]X    DE%[1]s = %04[5]X    HL%[1]s = %04[6]X",
		set, af, monitor.Flags(byte(af)), bc, de, hl)
}
