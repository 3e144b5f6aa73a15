package pcos

import (
	"fmt"
	"strings"
)

// A Release is a version of PCOS.
type Release int

// The releases. They share the disk format.
const (
	Release20 Release = iota // as its manual describes it
	Release41                // 4.1a, as it was seen to behave
)

// traits holds all that differs between the releases.
type traits struct {
	name            string
	revision        string // in the titles
	fnewRevision    string
	quietKeepsTitle string // the commands whose title %n leaves
	alsoForbidden   string // in names, besides what no release allows
	lastError       int    // that EPRINT explains
	maxParameters   int
	leastBlocks     int // that FNEW and SSYS accept
	maxExtentSize   int
	basic           basicSettings // SBASIC's defaults
	basicLimits     basicSettings
	leastRecordSize int
	tooManyBlocks   Error

	commaEndsOption    bool // the comma in "%n ," is no place-holder
	listsBytes         bool // in VLIST
	hasDiskTime        bool // in SSYS
	startsMonthFirst   bool // before SLANG has chosen a country
	laxClock           bool // a bad date or time is ignored, and every month has 31 days
	formStartsAfresh   bool // SFORM's other parameters have their defaults unless auto is on
	asksOnceForAll     bool // in FKILL *
	copyKeepsProtected bool
	sortKeepsDeleted   bool
	reportsCorruptFile bool // in RKILL
	strictPasswords    bool // VCOPY, VDEPASS and VFORMAT always heed a volume's, and a protected file keeps its own
	probesBus          bool // IEEE adds no device if nothing is connected
	keysAreTyped       bool // a procedure does not answer single-key questions, unless the keyboard is off
	guardsKeys         bool // PKEY neither replaces a text nor clears a missing one
	shortensNewFile    bool // when FNEW finds no run that is long enough

	pagePrompt     string
	savePrompt     string
	languagePrompt string
	languageMenu   string
}

var releases = [...]traits{
	Release20: {
		name: "2.0", revision: "2.0", fnewRevision: "2.0", alsoForbidden: "!$;>@",
		lastError: 127, maxParameters: 18, leastBlocks: 1, maxExtentSize: maxExtentSize, tooManyBlocks: ErrDiskFull,
		basic: basicSettings{3, 36800, 1, 256}, basicLimits: basicSettings{maxBasicFiles, 57000, maxWindows, 4096}, leastRecordSize: 1,
		startsMonthFirst: true, laxClock: true, formStartsAfresh: true, asksOnceForAll: true,
		copyKeepsProtected: true, strictPasswords: true, guardsKeys: true, shortensNewFile: true,

		pagePrompt:     "Hit any key to continue",
		savePrompt:     "Save system on file '%s'? (y/n): ",
		languagePrompt: "ENTER YOUR SELECTION (q to quit): ",
		languageMenu: `
                 country numbers
-------------------------------------------------
Italy ---------- 0           Denmark -------- 8
W. Germany ----- 1           -----SPARE------ 9
France --------- 2           Yugoslavian ---- 10
U. K. ---------- 3           Norway --------- 11
USA ASCII ------ 4           Greek ---------- 12
Spain ---------- 5           Swiss-French --- 13
Portugal ------- 6           Swiss-German --- 14
Sweden/Finland - 7           Original German- 15
                             Datev ---------- 16

`,
	},
	Release41: {
		name: "4.1", revision: "4.1a", fnewRevision: "4.1b", quietKeepsTitle: "FNEW VLIST VQUICK",
		lastError: 140, maxParameters: 20, leastBlocks: 2, maxExtentSize: maxExtentSize - 1, tooManyBlocks: ErrRecordNumber,
		basic: basicSettings{3, 36000, 1, 256}, basicLimits: basicSettings{maxBasicFiles, maxNumber, maxWindows, maxNumber},
		commaEndsOption: true, listsBytes: true, hasDiskTime: true, sortKeepsDeleted: true, reportsCorruptFile: true, probesBus: true,
		keysAreTyped: true,

		pagePrompt:     "<HIT ANY KEY TO CONTINUE>",
		savePrompt:     "\nSave system on file \"%s\"? (y/any other key):",
		languagePrompt: "Enter Your Selection by Number (or q to quit) --> ",
		languageMenu: `Available Country Configurations :

Italy ................. 0        Denmark ..............  8
West Germany .......... 1        Yugoslavia ........... 10
France ................ 2        Norway ............... 11
Great Britain ......... 3        Greece ............... 12
United States ......... 4        Switzerland/France ... 13
Spain ................. 5        Switzerland/Germany .. 14
Portugal .............. 6        Germany (Original) ... 15
Sweden/Finland ........ 7        Datev ................ 16

`,
	},
}

// errorRows has the number and text of each error in each release. Number 0 means
// that the release lacks it, and an empty text that it has the one of 2.0.
var errorRows = [...][len(releases)]struct {
	number int
	text   string
}{
	{{7, "out of memory"}, {7, ""}},
	{{13, "bad data type"}, {13, "type mismatch"}},
	{{35, "non-existent window"}, {35, "window not open"}},
	{{53, "file not found"}, {53, ""}},
	{{54, "bad file open mode"}, {54, "bad file mode"}},
	{{55, "file already open"}, {55, ""}},
	{{57, "disk i/o error"}, {57, ""}},
	{{58, "file already exists"}, {58, ""}},
	{{60, "disk not initialized"}, {60, ""}},
	{{61, "disk filled"}, {61, ""}},
	{{62, "end of file"}, {62, ""}},
	{{63, "bad record number"}, {63, "invalid record number"}},
	{{64, "bad filename"}, {64, "invalid file name"}},
	{{71, "volume name not found"}, {69, ""}},
	{{73, "invalid volume number"}, {71, ""}},
	{{74, "volume sizes don't match"}, {59, "disk type mismatch"}},
	{{75, "volume not enabled"}, {72, ""}},
	{{76, "password not valid"}, {73, "invalid password"}},
	{{77, "illegal disk change"}, {74, ""}},
	{{78, "write protected file"}, {75, ""}},
	{{79, "copy protected file"}, {80, ""}},
	{{90, "error in parameter"}, {76, ""}},
	{{91, "too many parameters"}, {77, "invalid number of parameters"}},
	{{92, "command not found"}, {92, ""}},
	{{96, "file not open"}, {78, ""}},
	{{99, "bad load file"}, {99, "bad load file "}},
	{{101, "time or date"}, {101, "error in time or date"}},
	{{106, "function key already exists"}, {}},
	{{108, "call-user error"}, {108, "call user error"}},
	{{110, "time-out"}, {110, "time out"}},
	{{111, "invalid device"}, {111, ""}},
	{1: {2, "syntax error"}},
	{1: {5, "illegal function call"}},
	{1: {6, "overflow"}},
	{1: {9, "out of range"}},
	{1: {10, "duplicate definition"}},
	{1: {15, "string too long"}},
	{1: {18, "undefined function"}},
	{1: {22, "missing operand"}},
	{1: {23, "buffer overflow"}},
	{1: {36, "unable to create window"}},
	{1: {38, "parameter out of range"}},
	{1: {67, "too many files"}},
	{1: {68, "internal error"}},
	{1: {70, "rename error"}},
	{1: {79, "printer error"}},
	{1: {81, "paper empty"}},
	{1: {82, "printer fault"}},
	{1: {93, "control C from console"}},
	{1: {129, "network error"}},
	{1: {130, "network protection error"}},
	{1: {131, "file locked"}},
	{1: {132, "file server hardware error"}},
	{1: {133, "file server software error"}},
	{1: {134, "not PCOS compatible"}},
	{1: {135, "directory not empty"}},
	{1: {136, "illegal local operation"}},
	{1: {137, "illegal operation on PCOS file server"}},
	{1: {138, "missing net hardware"}},
	{1: {139, "missing net software"}},
	{1: {140, "illegal operation"}},
}

func errorText(r Release, number int) string {
	for _, row := range errorRows {
		if own := row[r]; own.number == number && number != 0 {
			if own.text == "" {
				return row[Release20].text
			}
			return own.text
		}
	}
	return ""
}

// known returns r, or the default in place of a value that is no release.
func (r Release) known() Release {
	if r < 0 || int(r) >= len(releases) {
		return Release20
	}
	return r
}

// Code returns the number that an error has in this release.
func (r Release) Code(e Error) int {
	for _, row := range errorRows {
		if own := row[r.known()].number; row[Release20].number == e.Code() && own != 0 && e != 0 {
			return own
		}
	}
	return e.Code()
}

// String returns "2.0" or "4.1".
func (r Release) String() string { return releases[r.known()].name }

// Set takes what String returns, so that a *Release is a flag.Value.
func (r *Release) Set(name string) error {
	for i, t := range releases {
		if name == t.name || strings.EqualFold(name, t.revision) {
			*r = Release(i)
			return nil
		}
	}
	return fmt.Errorf("the release %q is neither 2.0 nor 4.1", name)
}
