package release

// An errorEntry is one error of a release.
type errorEntry struct {
	number     int
	numberIn20 int // the same error's number in release 2.0, or none
	text       string
}

// none stands for the number of an error that release 2.0 lacks.
const none = -1

// ErrorText returns the text of the error that has a number in this release, or
// "" if there is no such error.
func (t *Traits) ErrorText(number int) string {
	for _, entry := range t.errors {
		if entry.number == number {
			return entry.text
		}
	}
	return ""
}

// ErrorNumber translates an error's number in release 2.0 into its number in this
// release. A number that has no translation stays as it is.
func (t *Traits) ErrorNumber(numberIn20 int) int {
	for _, entry := range t.errors {
		if entry.numberIn20 == numberIn20 {
			return entry.number
		}
	}
	return numberIn20
}

var errors20 = []errorEntry{
	{7, 7, "out of memory"},
	{13, 13, "bad data type"},
	{35, 35, "non-existent window"},
	{53, 53, "file not found"},
	{54, 54, "bad file open mode"},
	{55, 55, "file already open"},
	{57, 57, "disk i/o error"},
	{58, 58, "file already exists"},
	{60, 60, "disk not initialized"},
	{61, 61, "disk filled"},
	{62, 62, "end of file"},
	{63, 63, "bad record number"},
	{64, 64, "bad filename"},
	{71, 71, "volume name not found"},
	{73, 73, "invalid volume number"},
	{74, 74, "volume sizes don't match"},
	{75, 75, "volume not enabled"},
	{76, 76, "password not valid"},
	{77, 77, "illegal disk change"},
	{78, 78, "write protected file"},
	{79, 79, "copy protected file"},
	{90, 90, "error in parameter"},
	{91, 91, "too many parameters"},
	{92, 92, "command not found"},
	{96, 96, "file not open"},
	{99, 99, "bad load file"},
	{101, 101, "time or date"},
	{106, 106, "function key already exists"},
	{108, 108, "call-user error"},
	{110, 110, "time-out"},
	{111, 111, "invalid device"},
}

var errors41 = []errorEntry{
	{2, none, "syntax error"},
	{5, none, "illegal function call"},
	{6, none, "overflow"},
	{7, 7, "out of memory"},
	{9, none, "out of range"},
	{10, none, "duplicate definition"},
	{13, 13, "type mismatch"},
	{15, none, "string too long"},
	{18, none, "undefined function"},
	{22, none, "missing operand"},
	{23, none, "buffer overflow"},
	{35, 35, "window not open"},
	{36, none, "unable to create window"},
	{38, none, "parameter out of range"},
	{53, 53, "file not found"},
	{54, 54, "bad file mode"},
	{55, 55, "file already open"},
	{57, 57, "disk i/o error"},
	{58, 58, "file already exists"},
	{59, 74, "disk type mismatch"},
	{60, 60, "disk not initialized"},
	{61, 61, "disk filled"},
	{62, 62, "end of file"},
	{63, 63, "invalid record number"},
	{64, 64, "invalid file name"},
	{67, none, "too many files"},
	{68, none, "internal error"},
	{69, 71, "volume name not found"},
	{70, none, "rename error"},
	{71, 73, "invalid volume number"},
	{72, 75, "volume not enabled"},
	{73, 76, "invalid password"},
	{74, 77, "illegal disk change"},
	{75, 78, "write protected file"},
	{76, 90, "error in parameter"},
	{77, 91, "invalid number of parameters"},
	{78, 96, "file not open"},
	{79, none, "printer error"},
	{80, 79, "copy protected file"},
	{81, none, "paper empty"},
	{82, none, "printer fault"},
	{92, 92, "command not found"},
	{93, none, "control C from console"},
	{99, 99, "bad load file "},
	{101, 101, "error in time or date"},
	{108, 108, "call user error"},
	{110, 110, "time out"},
	{111, 111, "invalid device"},
	{129, none, "network error"},
	{130, none, "network protection error"},
	{131, none, "file locked"},
	{132, none, "file server hardware error"},
	{133, none, "file server software error"},
	{134, none, "not PCOS compatible"},
	{135, none, "directory not empty"},
	{136, none, "illegal local operation"},
	{137, none, "illegal operation on PCOS file server"},
	{138, none, "missing net hardware"},
	{139, none, "missing net software"},
	{140, none, "illegal operation"},
}
