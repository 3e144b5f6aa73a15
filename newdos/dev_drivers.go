package newdos

import "context"

// A program may put the address of a driver of its own in a device's control
// block. From then on that driver gets the device's bytes. Most of them filter
// the bytes, and pass them on to the built-in driver whose place they took.

// blockDriver is the offset of the driver's address in a control block.
const blockDriver = 1

// builtInDriver returns the address that a control block has when the DOS starts.
func (m *machine) builtInDriver(block uint16) uint16 {
	switch block {
	case keyboardBlock:
		return m.cells.keyboardDriver
	case displayBlock:
		return m.cells.displayDriver
	}
	return m.cells.printerDriver
}

func (m *machine) hasProgramDriver(block uint16) bool {
	return m.Word(block+blockDriver) != m.builtInDriver(block)
}

// useProgramDriver calls a program's driver. One that fails gives way to the
// built-in driver, or else it would fail again with each character of the prompt.
func (d *devices) useProgramDriver(ctx context.Context, block uint16, c byte) (byte, error) {
	result, err := d.callDriver(ctx, block, c)
	if err != nil {
		d.machine.SetWord(block+blockDriver, d.machine.builtInDriver(block))
	}
	return result, err
}

// toDisplay gives a byte to the display's driver, whosever that is.
func (d *devices) toDisplay(ctx context.Context, c byte) {
	if !d.machine.hasProgramDriver(displayBlock) || d.failure != nil {
		d.putOnScreen(c)
		return
	}
	d.display.putThrough(c, func() {
		_, d.failure = d.useProgramDriver(ctx, displayBlock, c)
	})
}

// putOnScreen is the display's built-in driver.
func (d *devices) putOnScreen(c byte) {
	wasWide := d.display.Wide
	d.display.put(c)
	if d.display.Wide != wasWide {
		d.machine.noteWideText(d.display.Wide)
	}
}

// toPrinter gives a byte to the printer's driver, whosever that is.
func (d *devices) toPrinter(ctx context.Context, c byte) {
	if !d.machine.hasProgramDriver(printerBlock) || d.failure != nil {
		d.putOnPaper(c)
		return
	}
	_, d.failure = d.useProgramDriver(ctx, printerBlock, c)
}

// putOnPaper is the printer's built-in driver. It keeps the number of the line in
// the control block, where programs read and reset it to break their pages.
func (d *devices) putOnPaper(c byte) {
	cell := &d.machine.Mem[cellPrinterLine]
	first := d.machine.cells.firstPrinterLine
	if *cell != d.printer.reportedLine {
		d.printer.line = int(*cell-first) % d.printer.lines
	}
	if d.machine.modelIII && c == '`' {
		c = '@' // The Model III's ROM makes this one change to what it prints.
	}
	d.printer.put(c)
	*cell = byte(d.printer.line) + first
	d.printer.reportedLine = *cell
	if c == endOfLine {
		d.flushPrinter()
	}
}
