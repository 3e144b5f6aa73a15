package ptdos

import (
	"fmt"
	"strings"

	"example.com/dosfamily/ptdos/internal/asm"
	"example.com/dosfamily/ptdos/internal/global"
)

// definitions returns PTDEFS, which has line numbers, or NPTDEFS, which has none.
// They name the system's numbers for assembly language, from the tables that
// the calls themselves use.
func definitions(file string) (text []byte, ok bool) {
	name, _, _ := strings.Cut(strings.ToUpper(file), "/")
	if name != "PTDEFS" && name != "NPTDEFS" {
		return nil, false
	}
	lines := []string{" NLST"}
	section := func(title string) { lines = append(lines, "* "+title) }
	define := func(symbol string, value int) { lines = append(lines, fmt.Sprintf("%-6s EQU 0%02XH", symbol, value)) }

	section("ENTRY POINTS")
	for _, e := range entryPoints() {
		define(e.symbol, int(e.address))
	}
	define("SYSGLO", globalPointer)
	section("OPERATIONS OF SYS")
	for code, op := range operations() {
		define(op.symbol, code)
	}
	section("OPERATIONS OF PSCAN; ADD 40H TO READ FROM MEMORY")
	for _, op := range scanSymbols {
		define(op.symbol, int(op.code))
	}
	section("MODULES OF THE SYSTEM'S UTILITY FILE")
	define("UXOP", moduleExplain)
	define("UCAT", moduleCatalog)
	section("OFFSETS IN THE SYSTEM GLOBAL AREA")
	for _, symbol := range global.Symbols {
		define(symbol.Name, int(symbol.Field))
	}
	section("PROTECTION ATTRIBUTES")
	for bit, symbol := range []string{"PKIL", "PWRI", "PREA", "PFINF", "PATR", "PNAT", "PALO"} {
		define(symbol, int(NoKill)<<bit)
	}
	section("ERROR CODES")
	for code, e := range errorTexts[1:] {
		define(e.symbol, code+1)
	}

	for i, line := range append(lines, " LST") {
		if name == "PTDEFS" {
			text = fmt.Appendf(text, "%0*d ", asm.NumberWidth, i+1)
		}
		text = append(append(text, line...), '\r')
	}
	return text, true
}
