// Package release describes all that differs between PCOS 2.0 and PCOS 4.1a:
// limits, the behaviour of some commands, prompts, and the numbers of errors.
package release

import (
	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/filespec"
)

// Limits that no release exceeds.
const (
	MaxExtentSize = 1088 // the blocks by which a file grows at one time
	MaxBasicFiles = 15
	MaxWindows    = 16
)

// BasicLimits are what the command SBASIC sets. PSAVE stores them as JSON, so the
// fields' names are part of its format.
type BasicLimits struct{ Files, Memory, Windows, RecordSize int }

// Traits describes one release.
type Traits struct {
	Name         string
	Revision     string // shown in the commands' titles
	FnewRevision string // shown in FNEW's title

	Syntax cmdline.Syntax
	Names  filespec.Rules

	LastError       int         // the highest number that EPRINT explains
	LeastBlocks     int         // the smallest size that FNEW and SSYS accept
	MaxExtentSize   int         // the largest extent size that SSYS accepts
	DefaultBasic    BasicLimits // SBASIC's values at the start
	MaxBasic        BasicLimits // the highest values that SBASIC accepts
	LeastRecordSize int         // the smallest record size that SBASIC accepts

	QuietKeepsTitle []string // the commands that show their title even with %n

	ErrorsByCommand     bool // some commands have an error of their own for too many parameters, or for a wrong volume
	QuietFailureTitle   bool // FNEW with %n shows its title before an error
	ListsBytes          bool // VLIST shows each file's length in bytes
	HasDiskTime         bool // SSYS has a sixth setting, the disk time
	StartsMonthFirst    bool // dates have the month first until SLANG has run
	LaxClock            bool // SSYS ignores a bad date or time, and every month has 31 days
	FormStartsAfresh    bool // SFORM resets the parameters that are left out, unless auto is on
	AsksOnceForAll      bool // FKILL * asks one question, and not one for each file
	CopyKeepsProtected  bool // FCOPY's copy of a write-protected file is protected too
	SortKeepsDeleted    bool // VALPHA keeps the entries of deleted files, so that RKILL still works
	ReportsCorruptFile  bool // RKILL has a message of its own for a file that was written over
	StrictPasswords     bool // VCOPY, VDEPASS and VFORMAT always heed a volume's password, and a write-protected file's cannot be changed
	ProbesBus           bool // IEEE adds no device if nothing is connected
	KeysAreTyped        bool // a procedure does not answer single-key questions while the keyboard is on
	GuardsKeys          bool // PKEY refuses to replace a key's text, or to clear a key that has none
	ShortensNewFile     bool // FNEW makes a shorter file if no run of free blocks is long enough
	HugeFileIsBadRecord bool // FNEW of more blocks than the disk has gives error 63, and not 61

	PagePrompt     string
	SavePrompt     string // PSAVE's question, with %s for the file
	LanguagePrompt string
	LanguageMenu   string

	errors []errorEntry
}

// V20 is release 2.0, as its manual describes it.
var V20 = &Traits{
	Name:         "2.0",
	Revision:     "2.0",
	FnewRevision: "2.0",

	Syntax: cmdline.Syntax{MaxParams: 18},
	Names:  filespec.Rules{Forbidden: "!$;>@"},

	LastError:       127,
	LeastBlocks:     1,
	MaxExtentSize:   MaxExtentSize,
	DefaultBasic:    BasicLimits{Files: 3, Memory: 36800, Windows: 1, RecordSize: 256},
	MaxBasic:        BasicLimits{Files: MaxBasicFiles, Memory: 57000, Windows: MaxWindows, RecordSize: 4096},
	LeastRecordSize: 1,

	StartsMonthFirst:   true,
	LaxClock:           true,
	FormStartsAfresh:   true,
	AsksOnceForAll:     true,
	CopyKeepsProtected: true,
	StrictPasswords:    true,
	GuardsKeys:         true,
	ShortensNewFile:    true,

	PagePrompt:     "Hit any key to continue",
	SavePrompt:     "Save system on file '%s'? (y/n): ",
	LanguagePrompt: "ENTER YOUR SELECTION (q to quit): ",
	LanguageMenu: `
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

	errors: errors20,
}

// V41 is release 4.1a, as it was seen to behave.
var V41 = &Traits{
	Name:         "4.1",
	Revision:     "4.1a",
	FnewRevision: "4.1b",

	Syntax: cmdline.Syntax{MaxParams: 20, CommaEndsOption: true},

	LastError:     140,
	LeastBlocks:   2,
	MaxExtentSize: MaxExtentSize - 1,
	DefaultBasic:  BasicLimits{Files: 3, Memory: 36000, Windows: 1, RecordSize: 256},
	MaxBasic:      BasicLimits{Files: MaxBasicFiles, Memory: 60000, Windows: MaxWindows, RecordSize: cmdline.MaxNumber},

	QuietKeepsTitle: []string{"VLIST", "VQUICK"},

	ErrorsByCommand:     true,
	QuietFailureTitle:   true,
	ListsBytes:          true,
	HasDiskTime:         true,
	SortKeepsDeleted:    true,
	ReportsCorruptFile:  true,
	ProbesBus:           true,
	KeysAreTyped:        true,
	HugeFileIsBadRecord: true,

	PagePrompt:     "<HIT ANY KEY TO CONTINUE>",
	SavePrompt:     "\nSave system on file \"%s\"? (y/any other key):",
	LanguagePrompt: "Enter Your Selection by Number (or q to quit) --> ",
	LanguageMenu: `Available Country Configurations :

Italy ................. 0        Denmark ..............  8
West Germany .......... 1        Yugoslavia ........... 10
France ................ 2        Norway ............... 11
Great Britain ......... 3        Greece ............... 12
United States ......... 4        Switzerland/France ... 13
Spain ................. 5        Switzerland/Germany .. 14
Portugal .............. 6        Germany (Original) ... 15
Sweden/Finland ........ 7        Datev ................ 16

`,

	errors: errors41,
}
