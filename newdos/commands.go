package newdos

import (
	"slices"

	"example.com/dosfamily/shell"
)

// builtins returns this model's library commands.
func (s *System) builtins() []shell.Command {
	lacking := []string{"FORMS", "SETCOM"}
	if s.isModelIII() {
		lacking = []string{"BASIC2", "LCDVR"}
	}
	return slices.DeleteFunc(s.allCommands(), func(c shell.Command) bool { return slices.Contains(lacking, c.Name) })
}

// allCommands returns those of both models, in the order in which LIB lists them.
func (s *System) allCommands() []shell.Command {
	return []shell.Command{
		{
			Name: "APPEND", Run: s.appendFile,
			Usage:   "APPEND FILESPEC [TO] FILESPEC",
			Summary: "Add a file to the end of another.",
		},
		{
			Name: "ATTRIB", Run: s.attrib,
			Usage:   "ATTRIB FILESPEC OPTION...",
			Summary: "Set a file's flags and passwords.",
			Details: "INV and VIS hide the file from DIR and show it. UPD=password gives full access,\n" +
				"and ACC=password as much as PROT= allows: LOCK, EXEC, READ, WRITE, RENAME, KILL\n" +
				"or FULL. ASE=N stops the file from growing, ASC=N from shrinking. UDF=Y|N sets\n" +
				"the update flag, and LRL=n the record length.\n" +
				"Example: ATTRIB GAME/CMD UPD=MINE,PROT=EXEC",
		},
		{
			Name: "AUTO", Run: s.auto,
			Usage:   "AUTO [COMMAND]",
			Summary: "Set or clear the command that BOOT runs.",
			Details: "It is kept on the disk in drive 0, and may have 31 characters.",
		},
		{
			Name: "BASIC2", Run: s.basic2,
			Usage:   "BASIC2",
			Summary: "Leave for the ROM's BASIC, which is not here (Model I).",
		},
		{
			Name: "BLINK", Run: switchCommand(s.setBlink),
			Usage:   "BLINK [Y|N]",
			Summary: "Make the cursor blink, or not.",
		},
		{
			Name: "BOOT", Run: s.boot,
			Usage:   "BOOT",
			Summary: "Restart with drive 0's settings and AUTO command.",
		},
		{
			Name: "BREAK", Run: switchCommand(s.setBreak),
			Usage:   "BREAK [Y|N]",
			Summary: "Let programs see the BREAK key until the next prompt.",
			Details: "At a terminal that key is Esc. SYSTEM option AG is the lasting switch.",
		},
		{
			Name: "CHAIN", Run: s.startChain,
			Usage:   "CHAIN FILESPEC [SECTION]",
			Summary: "Take input from a file; /JCL is assumed.",
			Details: "A line that starts with /./0 names a section, and ends the one before. /./1\n" +
				"shows a text and waits, /./2 is a remark, /./3 shows a text, /./4 goes to a\n" +
				"section, and /./5 is CHNON. An error ends the chaining.",
		},
		{
			Name: "CHNON", Run: s.switchChain,
			Usage:   "CHNON Y|N|D",
			Summary: "Suspend chaining, or go on with it.",
			Details: "N suspends. Y and D go on; under a program's DOS-CALL, Y also returns to it.",
		},
		{
			Name: "CLEAR", Run: s.clear,
			Usage:   "CLEAR [START=n] [END=n] [MEM=n]",
			Summary: "Zero memory, and drop routes and resident routines.",
			Details: "It zeroes from 5200H to HIMEM, which becomes MEM or else 0FFFFH.",
		},
		{
			Name: "CLOCK", Run: switchCommand(func(on bool) { s.clock.shown = on }),
			Usage:   "CLOCK [Y|N]",
			Summary: "Show the time at the top right, or not.",
		},
		{
			Name: "CLS", Run: s.cls,
			Usage:   "CLS",
			Summary: "Clear the screen.",
		},
		{
			Name: "COPY", Run: s.copy,
			Usage: "COPY [$]FILESPEC [TO] FILESPEC\n" +
				"COPY DRIVE [$]FILESPEC [TO] FILESPEC\n" +
				"COPY DRIVE[=TRACKS] [TO] DRIVE[=TRACKS],[MM/DD/YY],OPTION...",
			Summary: "Copy a file, a whole disk, or chosen files.",
			Details: "A destination that starts with /, . or : takes what comes before that from the\n" +
				"source. With a drive in front, both disks share it. $ asks for one in drive 0.\n" +
				"Answer a request for a disk with !mount, and then ENTER.\n" +
				"Whole disks: FMT or NFMT formats the destination or not, and NDMW asks nothing.\n" +
				"SPW= is the source's password. NDN=, NDPW=, KDN, KDD and USD set the new label;\n" +
				"SN=, ODN=, DDND, N and Y check the old ones. BDU adjusts nothing in the copy.\n" +
				"CBF goes file by file, narrowed by USR, UPD, /EXT, ILF=list, XLF=list, DFO\n" +
				"(those that the destination has) or CFWO (ask for each).\n" +
				"Examples: COPY ADV/BAS:0 :1    COPY 0 1,,NFMT,CBF,NDMW,/BAS",
		},
		{
			Name: "CREATE", Run: s.createFile,
			Usage:   "CREATE FILESPEC [LRL=n] [REC=n] [ASE=Y|N] [ASC=Y|N]",
			Summary: "Make a file of zeros.",
			Details: "LRL is the record length and REC the number of records. With ASE=N the file\n" +
				"cannot grow, and with ASC=N it keeps space that it no longer needs.",
		},
		{
			Name: "DATE", Run: s.clockCommand(dateFormat),
			Usage:   "DATE [MM/DD/YY]",
			Summary: "Show or set the date.",
		},
		{
			Name: "DEBUG", Run: switchCommand(s.armDebug),
			Usage:   "DEBUG [Y|N]",
			Summary: "Have programs start in the monitor, or not.",
			Details: "Its commands: X registers, S a page, [n]Daddr show, [n]; on, [n]- back,\n" +
				"Maddr modify, Faddr,byte... find, Rpair,value set, I step, C step over,\n" +
				"G[addr][,stop[,stop]] go, Ldrive,sector read, Wdrive,sector write, Q quit.",
		},
		{
			Name: "DIR", Run: s.dir,
			Usage:   "DIR [$][DRIVE] [A] [S] [I] [U] [/EXT] [P]",
			Summary: "List the files on a disk.",
			Details: "A shows sizes and flags. S adds system files and I invisible ones. U selects\n" +
				"updated files, and /EXT those with that extension. P prints the list. $ waits\n" +
				"for the disk to be mounted.",
		},
		{
			Name: "DO", Run: s.startChain,
			Usage:   "DO FILESPEC [SECTION]",
			Summary: "The same as CHAIN.",
		},
		{
			Name: "DUMP", Run: s.dump,
			Usage:   "DUMP FILESPEC START END [ENTRY [NEWSTART]]",
			Summary: "Write memory to a program file.",
			Details: "With the entry 0FFFFH the file is just START and the bytes. With NEWSTART it\n" +
				"loads there.\n" +
				"Example: DUMP PROG/CMD,7000H,70FFH,7000H",
		},
		{
			Name: "ERROR", Run: s.errorCommand,
			Usage:   "ERROR CODE",
			Summary: "Show the message for a code from 0 to 63.",
		},
		{
			Name: "FORMAT", Run: s.format,
			Usage:   "FORMAT DRIVE[=TRACKS],[NAME],[MM/DD/YY],[PASSWORD],OPTION...",
			Summary: "Erase a disk, and give it an empty directory.",
			Details: "Y does not ask about a disk with data, and NDMW does not wait for the disk.\n" +
				"ODN=name and DDND check the old label; KDN and KDD keep its name and date.\n" +
				"DPDN=n takes that PDRIVE entry, and DDSL=n and DDGA=n place the directory.\n" +
				"PFST=n and PFTC=n format only those tracks; RWF writes no directory.\n" +
				"Example: FORMAT 1,WORK,,,Y,NDMW",
		},
		{
			Name: "FORMS", Run: s.forms,
			Usage:   "FORMS [WIDTH=n] [LINES=n]",
			Summary: "Show or set the printer's page (Model III).",
		},
		{
			Name: "FREE", Run: s.free,
			Usage:   "FREE [P]",
			Summary: "Show the free entries and granules of each disk.",
			Details: "A granule is 1280 bytes. P prints the list.",
		},
		{
			Name: "HIMEM", Run: s.himem,
			Usage:   "HIMEM [ADDRESS]",
			Summary: "Show or set the highest address for programs.",
		},
		{
			Name: "JKL", Run: s.jkl,
			Usage:   "JKL",
			Summary: "Print the screen.",
		},
		{
			Name: "KILL", Run: s.kill,
			Usage:   "KILL FILESPEC",
			Summary: "Delete a file.",
		},
		{
			Name: "LC", Run: switchCommand(func(on bool) { s.keyboard.upperOnly = !on }),
			Usage:   "LC [Y|N]",
			Summary: "Let programs get lower case from the keyboard, or not.",
		},
		{
			Name: "LCDVR", Run: s.lowerCaseDriver,
			Usage:   "LCDVR [Y|N [Y|N]]",
			Summary: "Switch lower case on the screen, and then LC (Model I).",
		},
		{
			Name: "LIB", Run: s.library,
			Usage:   "LIB",
			Summary: "List the commands.",
		},
		{
			Name: "LIST", Run: s.listCommand(deviceDisplay),
			Usage:   "LIST FILESPEC [FIRST [COUNT]]",
			Summary: "Show a text file, or some of its lines.",
		},
		{
			Name: "LOAD", Run: s.loadCommand,
			Usage:   "LOAD FILESPEC",
			Summary: "Put a program in memory without running it.",
		},
		{
			Name: "MDBORT", Run: s.abortMiniDOS,
			Usage:   "MDBORT",
			Summary: "Leave MINI-DOS, and drop the program that it interrupted.",
		},
		{
			Name: "MDCOPY", Run: s.miniCopy,
			Usage:   "MDCOPY FILESPEC [TO] FILESPEC",
			Summary: "Copy a file, also under MINI-DOS.",
		},
		{
			Name: "MDRET", Run: s.leaveMiniDOS,
			Usage:   "MDRET",
			Summary: "Leave MINI-DOS, and go on with the program.",
			Details: "Ctrl-F in a program enters MINI-DOS.",
		},
		{
			Name: "PAUSE", Run: s.pause,
			Usage:   "PAUSE [TEXT]",
			Summary: "Wait for ENTER.",
		},
		{
			Name: "PDRIVE", Run: s.pdrive,
			Usage:   "PDRIVE [PASSWORD:]DRIVE [ENTRY[=OTHER] FIELD=VALUE...] [A]",
			Summary: "Show or set the geometries that FORMAT uses.",
			Details: "The fields are TI (controller and flags), TD (drive type), TC (tracks), SPT\n" +
				"(sectors on a track), TSR (step rate), GPL (granules in a lump), DDSL and DDGA\n" +
				"(the directory's lump and granules). A applies the table at once.\n" +
				"Example: PDRIVE 0 1 TI=C,TD=E,TC=40,SPT=18,A",
		},
		{
			Name: "PRINT", Run: s.listCommand(devicePrinter),
			Usage:   "PRINT FILESPEC [FIRST [COUNT]]",
			Summary: "Print a text file, or some of its lines.",
		},
		{
			Name: "PROT", Run: s.protect,
			Usage:   "PROT [PASSWORD:]DRIVE OPTION...",
			Summary: "Set a disk's name, date and password.",
			Details: "NAME=, DATE= and PW= set those. RUF resets all update flags. LOCK gives each\n" +
				"visible file the disk's password, and UNLOCK takes their passwords away.",
		},
		{
			Name: "PURGE", Run: s.purge,
			Usage:   "PURGE [PASSWORD:]DRIVE [/EXT] [USR]",
			Summary: "Ask for each file whether to delete it.",
			Details: "USR leaves out system and invisible files.",
		},
		{
			Name: "R", Run: s.repeat,
			Usage:   "R",
			Summary: "Repeat the last command.",
		},
		{
			Name: "RENAME", Run: s.rename,
			Usage:   "RENAME FILESPEC [TO] NAME[/EXT]",
			Summary: "Give a file another name.",
		},
		{
			Name: "ROUTE", Run: s.route,
			Usage: "ROUTE [DEVICE [DEVICE...]]\n" +
				"ROUTE CLEAR",
			Summary: "Show or set where a device's data goes.",
			Details: "The devices are KB (keyboard), DO (display), PR (printer), NL (none) and\n" +
				"MM=address (a routine); on the Model III also RI and RO (serial in and out).\n" +
				"Example: ROUTE DO,DO,PR",
		},
		{
			Name: "SETCOM", Run: s.setcom,
			Usage: "SETCOM [WORD=n] [BAUD=n] [STOP=n] [PARITY=n] [WAIT|NOWAIT]\n" +
				"SETCOM OFF",
			Summary: "Show or set the serial port (Model III).",
		},
		{
			Name: "STMT", Run: s.statement,
			Usage:   "STMT TEXT",
			Summary: "Show a text in a chain file, or for a program.",
		},
		{
			Name: "SYSTEM", Run: s.system,
			Usage:   "SYSTEM [PASSWORD:]DRIVE [OPTION=VALUE...]",
			Summary: "Show or set the options that BOOT loads from a disk.",
			Details: "AA=Y makes passwords count. AN is DIR's usual drive, AO the first for a new\n" +
				"file, and AP is HIMEM.\n" +
				"Example: SYSTEM 0 AA=Y,AN=1",
		},
		{
			Name: "TIME", Run: s.clockCommand(timeFormat),
			Usage:   "TIME [HH:MM:SS]",
			Summary: "Show or set the time.",
		},
		{
			Name: "VERIFY", Run: switchCommand(s.setVerify),
			Usage:   "VERIFY [Y|N]",
			Summary: "Read back each write, which here cannot differ.",
		},
		{
			Name: "WRDIRP", Run: s.markDirectory,
			Usage:   "WRDIRP DRIVE",
			Summary: "Restore the address marks of a directory.",
		},
	}
}
