package ptdos

// An operation is the number by which machine code asks for a system call.
type operation byte

// The operations. The comment of each Go method gives its operation's symbol.
const (
	opCreate operation = iota
	opOpen
	opKill
	opRead
	opWrite
	opSpace
	opEndFile
	opClose
	opChangeType
	opChangeAttributes
	opChangeName
	opInfo
	opSetUnit
	opReturn
	opReset
	opAbort
	opSeek
	opRandomize
	opCloseAll
	opControl
	opShortReset
	opReadDelimited
	opWriteDelimited
	opSpaceDelimited
	opReturnAndSetTrap

	noOperation operation = 0xFF
)

// operationNames has each operation's symbol in assembly language, and its title
// in error messages.
var operationNames = [...]struct{ symbol, title string }{
	opCreate:           {"CREOP", "CREATE"},
	opOpen:             {"OPEOP", "OPEN"},
	opKill:             {"KILOP", "KILL"},
	opRead:             {"RBLOP", "READ"},
	opWrite:            {"WBLOP", "WRITE"},
	opSpace:            {"SPAOP", "SPACE"},
	opEndFile:          {"EOFOP", "ENDFILE"},
	opClose:            {"CLOOP", "CLOSE"},
	opChangeType:       {"CHTOP", "CHANGE TYPE"},
	opChangeAttributes: {"CHAOP", "CHANGE ATTRIBUTES"},
	opChangeName:       {"CHNOP", "CHANGE NAME"},
	opInfo:             {"INFOP", "FINFO"},
	opSetUnit:          {"SUNOP", "SET UNIT"},
	opReturn:           {"RETOP", "RETURN"},
	opReset:            {"RESOP", "RESET"},
	opAbort:            {"ABTOP", "ABORT"},
	opSeek:             {"SEKOP", "SEEK"},
	opRandomize:        {"RNDOP", "RANDOM"},
	opCloseAll:         {"CAOP", "CLOSE ALL"},
	opControl:          {"CTLOP", "CONTROL"},
	opShortReset:       {"SREOP", "RESET"},
	opReadDelimited:    {"DRDOP", "DELIMITED READ"},
	opWriteDelimited:   {"DWROP", "DELIMITED WRITE"},
	opSpaceDelimited:   {"DSPOP", "DELIMITED SPACE"},
	opReturnAndSetTrap: {"RTROP", "RETURN"},
}

func (op operation) exists() bool { return int(op) < len(operationNames) }
