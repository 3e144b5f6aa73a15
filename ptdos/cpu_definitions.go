package ptdos

import (
	"fmt"
	"strings"

	"example.com/dosfamily/ptdos/internal/asm"
	"example.com/dosfamily/ptdos/internal/global"
)

// scanSymbols names the operations of PSCAN.
var scanSymbols = []struct {
	symbol string
	op     ScanOp
}{
	{"PSCO", ScanCreateOpen}, {"PSOP", ScanOpen}, {"PSFCO", ScanNewOpen},
	{"PSC", ScanCreate}, {"PSN", ScanName}, {"PSFC", ScanNew},
	{"PSOPT", ScanText}, {"PSV", ScanValue}, {"PSONE", ScanCharacter}, {"PSCN", ScanInBase | scanFromMemory},
}

// protectionSymbols names the attributes, from the lowest bit up.
var protectionSymbols = []string{"PKIL", "PWRI", "PREA", "PFINF", "PATR", "PNAT", "PALO"}

// definitions returns one of the two source files that name the system's numbers
// for assembly language: PTDEFS, which has line numbers, or NPTDEFS, which has
// none. They are made from the tables that the calls themselves use.
func definitions(file string) (text []byte, ok bool) {
	name, _, _ := strings.Cut(strings.ToUpper(file), "/")
	if name != "PTDEFS" && name != "NPTDEFS" {
		return nil, false
	}
	for i, line := range definitionLines() {
		if name == "PTDEFS" {
			text = fmt.Appendf(text, "%0*d ", asm.NumberWidth, i+1)
		}
		text = append(text, line+"\r"...)
	}
	return text, true
}

func definitionLines() []string {
	lines := []string{" NLST"}
	section := func(title string) { lines = append(lines, "* "+title) }
	define := func(symbol string, value int) { lines = append(lines, fmt.Sprintf("%-6s EQU 0%02XH", symbol, value)) }

	section("ENTRY POINTS")
	for _, e := range entryPoints {
		define(e.symbol, int(e.address))
	}
	define("SYSGLO", globalPointer)
	section("OPERATIONS OF SYS")
	for op, name := range operationNames {
		define(name.symbol, op)
	}
	section("OPERATIONS OF PSCAN; ADD 40H TO READ FROM MEMORY")
	for _, name := range scanSymbols {
		define(name.symbol, int(name.op))
	}
	section("MODULES OF THE SYSTEM'S UTILITY FILE")
	define("UXOP", moduleExplain)
	define("UCAT", moduleCatalog)
	section("OFFSETS IN THE SYSTEM GLOBAL AREA")
	for _, symbol := range global.Symbols {
		define(symbol.Name, int(symbol.Field))
	}
	section("PROTECTION ATTRIBUTES")
	for bit, symbol := range protectionSymbols {
		define(symbol, 1<<bit)
	}
	section("ERROR CODES")
	for code := ErrFileNotFound; int(code) < len(errorTexts); code++ {
		define(errorTexts[code].symbol, int(code))
	}
	return append(lines, " LST")
}
