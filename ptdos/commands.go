package ptdos

import (
	"example.com/dosfamily/internal/editor"
	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/shell"
)

// builtins returns the commands of the system diskette.
func (s *System) builtins() []shell.Command {
	return []shell.Command{
		{
			Name: "ASSM", Run: s.bind((*job).assm),
			Usage:   "ASSM SOURCE[,LIST[,OBJECT[,ERRORS[,SYMBOLS]]]][,S=OPTIONS]",
			Summary: "Assemble 8080 source into an image file.",
			Details: "Errors go to the console unless a file is given. SYMBOLS may be = for the list.\n" +
				"Options: A or -A, the source is in ALS-8 format or not; L or -L, it has line\n" +
				"numbers or not; # renumbers; P makes pages; X makes SYMBOLS a cross-reference;\n" +
				"0 keeps the source's spacing, and 1, 2, 3 list in 72, 80, 132 columns.\n" +
				"Errors: A argument, D duplicate label, L label, M missing label, O operation,\n" +
				"R register, S syntax, U undefined symbol, V value.\n" +
				"Example: ASSM HELLO.S,#1,HELLO",
		},
		{
			Name: "BLDUTIL", Run: s.bind((*job).bldutil),
			Usage:   "BLDUTIL FILE[,I[N]=IMAGE][,D=N[,N...]][,S=L]",
			Summary: "Build or change a utility file of overlays.",
			Details: "I inserts a module, as number N or the first that is free. D deletes modules,\n" +
				"and S=L lists them. Arguments act in order, and may be repeated.",
		},
		{
			Name: "BOOTLOAD", Run: s.bind((*job).bootload),
			Usage:   "BOOTLOAD",
			Summary: "Load the settings from unit 0, and run its START.UP.",
			Details: "All files are closed. After SET SW=-H, START.UP is not run.",
		},
		{
			Name: "CLOSE", Run: s.bind((*job).closeFiles),
			Usage:   "CLOSE #N[,#N...]\nCLOSE /[U]",
			Summary: "Close some files, those on one unit, or all.",
		},
		{
			Name: "CONFIGR", Run: s.bind((*job).configr),
			Usage:   "CONFIGR [/U,]PASSWORD",
			Summary: "Change the settings that a diskette boots with.",
			Details: "The password is PTDOS at first. RETURN keeps a value. Ctrl-C or MODE SELECT\n" +
				"leaves with nothing changed.",
		},
		{
			Name: "COPY", Run: s.bind((*job).copy),
			Usage:   "COPY FROM,TO[,S=[A][-E]]\nCOPY O=TO[,S=-E][,FROM...]",
			Summary: "Copy a file, or join several.",
			Details: "A appends. With -E, what lies beyond the copied data stays.\n" +
				"COPY README,#1 shows a file, and COPY #0,NOTES takes typed lines up to Ctrl-C.",
		},
		{
			Name: "CREATE", Run: s.bind((*job).create),
			Usage:   "CREATE NAME[,TYPE[,BLOCKSIZE]]",
			Summary: "Make an empty file.",
			Details: "The type is . and the block size 4C0 unless given.",
		},
		{
			Name: "DCHECK", Run: s.bind((*job).dcheck),
			Usage:   "DCHECK [/U]",
			Summary: "Read every file, and list those that fail.",
		},
		{
			Name: "DEBUG", Run: s.bind((*job).debug),
			Usage:   "DEBUG [ARGUMENTS]",
			Summary: "Examine memory and step through a program.",
			Details: "Load the program first, as in HELLO,DEBUG. It can read the ARGUMENTS.\n" + monitor.Help,
		},
		{
			Name: "DEBUG3", Run: s.bind((*job).debug),
			Usage:   "DEBUG3 [ARGUMENTS]",
			Summary: "Do the same as DEBUG.",
		},
		{
			Name: "DISKCOPY", Run: s.bind((*job).diskcopy),
			Usage:   "DISKCOPY FROM,TO[,S=[V][-W]]\nDISKCOPY /U,S=C|F|V[-W]",
			Summary: "Copy, compare, condition, format or read a whole diskette.",
			Details: "V compares two diskettes, or reads one. C conditions, and F formats. Unless -W\n" +
				"is given it first waits for RETURN, and meanwhile takes !mount. Unit 0 and the\n" +
				"default unit cannot be written over.",
		},
		{
			Name: "DO", Run: s.bind((*job).do),
			Usage:   "DO [O=FILE,][S=OPTIONS,]MACRO[,PARAMETER...]",
			Summary: "Run a command file with parameters.",
			Details: "%0 is the macro's name, and %1 to %Z are the parameters, which may be quoted.\n" +
				"Text in [ ] is kept if its variables are given. There %+N and %-N only ask\n" +
				"whether one is or is not. A \\ makes the next character plain, or joins lines.\n" +
				"O keeps the result in FILE and runs it only with S=X. S=-X never runs it.\n" +
				"S=A reads the macro in ALS-8 format. A macro ends with $STOP.",
		},
		{
			Name: "DUMP", Run: s.bind((*job).dump),
			Usage:   "DUMP FILE[,FIRST[,LAST|>COUNT]]",
			Summary: "Show a file in hexadecimal and ASCII.",
		},
		{
			Name: "EDIT", Run: s.bind((*job).edit),
			Usage:   "EDIT FILE[<A>][,OUTPUT[<A>][,TOP]]",
			Summary: "Edit a text file on the screen.",
			Details: "A line has up to 64 characters. <A> means ALS-8 format. With an OUTPUT the\n" +
				"FILE stays as it is. The text must fit below the address TOP.\n" + editor.Help,
		},
		{
			Name: "ENDF", Run: s.bind((*job).endf),
			Usage:   "ENDF #N[,*]",
			Summary: "End an open file at its cursor.",
			Details: "The file is closed unless * is given.",
		},
		{
			Name: "EXEC", Run: s.bind((*job).exec),
			Usage:   "EXEC ADDRESS[,ARGUMENTS]",
			Summary: "Call the machine code at an address.",
			Details: "DE points to the arguments, which PSCAN can also read.",
		},
		{
			Name: "EXTRACT", Run: s.bind((*job).extract),
			Usage:   "EXTRACT FILE[,S[-L]]",
			Summary: "List the segments of an image file.",
			Details: "S joins segments that follow on from each other. -L lists nothing.",
		},
		{
			Name: "FILES", Run: s.bind((*job).listFiles),
			Usage:   "FILES [/U][,T=TYPE][,S=[-H][-I]][,STRING...]",
			Summary: "List the files on a diskette.",
			Details: "A STRING is a name, START>, <END or <PART>. T picks one type.\n" +
				"-H leaves out the heading. -I adds information-protected files.\n" +
				"SIZE is in sectors. Example: FILES /1,<.S",
		},
		{
			Name: "FREE?", Run: s.bind((*job).free),
			Usage:   "FREE? [/U][,BLOCKSIZE]",
			Summary: "Show the free sectors, or the free blocks of a size.",
		},
		{
			Name: "GET", Run: s.bind((*job).get),
			Usage:   "GET I=ARCHIVE|/U[,/U][,T=TYPE][,S=OPTIONS][,STRING...]",
			Summary: "Fetch files from an archive or from another unit.",
			Details: "A STRING is a name, START>, <END or <PART>. T picks one type.\n" +
				"N spares files that exist. R only lists, and -L does not list. -I adds\n" +
				"information-protected files. Example: GET I=/1,/0,E>",
		},
		{
			Name: "HELP", Run: s.bind((*job).help),
			Usage:   "HELP [COMMAND...]",
			Summary: "Explain commands.",
			Details: "Numbers are hexadecimal unless :D, :Q or :B follows. A FILE is NAME, NAME/UNIT\n" +
				"or the #N of an open file. A semicolon separates commands.",
		},
		{
			Name: "IMAGE", Run: s.bind((*job).image),
			Usage:   "IMAGE FILE[,!BLOCKSIZE],FIRST,LAST|>COUNT[,:ADDRESS]...[,START]",
			Summary: "Save memory as an image file, which its name then loads.",
			Details: "Each range is a segment, which loads at ADDRESS if that is given.\n" +
				"Example: IMAGE PROGRAM,100,>8FC,24D",
		},
		{
			Name: "KILL", Run: s.bind((*job).kill),
			Usage:   "KILL NAME[,NAME...]",
			Summary: "Delete files.",
		},
		{
			Name: "OPEN", Run: s.bind((*job).openFile),
			Usage:   "OPEN NAME[,ADDRESS|T]",
			Summary: "Open a file and show its number.",
			Details: "Its buffer is at ADDRESS, or with T is taken only during each call.",
		},
		{
			Name: "OPEN?", Run: s.bind((*job).listOpen),
			Usage:   "OPEN?",
			Summary: "List the open files.",
		},
		{
			Name: "OUT", Run: s.bind((*job).out),
			Usage:   "OUT V|P",
			Summary: "Send the console's output to the screen or to the printer port.",
		},
		{
			Name: "PRINT", Run: s.bind((*job).printFiles),
			Usage:   "PRINT [OPTION,...]FILE[,[OPTION,...]FILE...]",
			Summary: "Print text files.",
			Details: "Each option holds for the files after it. O=FILE is the output, and H=\"TEXT\" a\n" +
				"heading. S= takes A for ALS-8 format, D for double spacing, P for pages and #\n" +
				"for line numbers; a minus sign turns one off. In decimal: P= the page's length,\n" +
				"T= and B= the text's first and last line, L= and R= its first and last column.",
		},
		{
			Name: "RANDOM", Run: s.bind((*job).random),
			Usage:   "RANDOM FILE[,*]",
			Summary: "Give a file the index that SEEK needs.",
			Details: "The file is closed unless * is given.",
		},
		{
			Name: "READ", Run: s.bind((*job).read),
			Usage:   "READ FILE[,FIRST[,LAST|>COUNT]][,*]",
			Summary: "Read a file into memory.",
			Details: "FIRST is 100 unless given. The file is closed unless * is given.",
		},
		{
			Name: "REATR", Run: s.bind((*job).reatr),
			Usage:   "REATR NAME[,ATTRIBUTES]",
			Summary: "Change a file's protection.",
			Details: "The letters forbid: K killing, W writing, R reading, I listing, A changing\n" +
				"these, N a new name or type, E a new length. With + and - they change the old\n" +
				"attributes, and otherwise replace them. Example: REATR NOTES,+KW-R",
		},
		{
			Name: "RECOVER", Run: s.bind((*job).recover),
			Usage:   "RECOVER [/U]",
			Summary: "Free the sectors that belong to no file.",
		},
		{
			Name: "RENAME", Run: s.bind((*job).rename),
			Usage:   "RENAME OLD,NEW[,OLD,NEW...]",
			Summary: "Give files other names.",
		},
		{
			Name: "RETYPE", Run: s.bind((*job).retype),
			Usage:   "RETYPE NAME,TYPE",
			Summary: "Change a file's type.",
			Details: "A type is one character, or # and its code. I before it marks an image file,\n" +
				"which can be loaded. D is a device file.",
		},
		{
			Name: "RNUM", Run: s.bind((*job).rnum),
			Usage:   "RNUM NAME[<A>][,FIRST][,I]",
			Summary: "Write line numbers over each line's first four characters.",
			Details: "FIRST is hexadecimal like other arguments, so write 100:D for line 0100. Files\n" +
				"that the source copies are numbered with it, unless I is given.",
		},
		{
			Name: "SAVE", Run: s.bind((*job).save),
			Usage:   "SAVE O=ARCHIVE[,/U][,T=TYPE][,S=[-L][-I]][,STRING...]",
			Summary: "Put files in an archive, for GET.",
			Details: "A STRING is a name, START>, <END or <PART>. T picks one type.\n" +
				"-L lists nothing. -I adds information-protected files.",
		},
		{
			Name: "SEEK", Run: s.bind((*job).seek),
			Usage:   "SEEK FILE,NUMBER[,B]",
			Summary: "Move a random file's cursor to a byte, or with B to a block.",
			Details: "Both count from 0. The file stays open.",
		},
		{
			Name: "SET", Run: s.bind((*job).set),
			Usage:   "SET KEY=VALUE[,KEY=VALUE...]",
			Summary: "Change settings in memory.",
			Details: "Decimal: DU default unit, EF echo file, SY permanent files, NU NULs after LF.\n" +
				"Addresses: PR lowest to load, BU start of the buffers, and RC, WC, SC the\n" +
				"console's routines to read, write and test. DA=mm.dd.yy is the date, DD that on\n" +
				"the diskette, and NA the disk's name. SW= turns switches on, or after - off:\n" +
				"E echo, L write lock, U upper case, H run START.UP, V read back, B binary.",
		},
		{
			Name: "SETIN", Run: s.bind((*job).setin),
			Usage:   "SETIN FILE[,*]",
			Summary: "Take commands from a file.",
			Details: "The previous input file is closed unless * is given.",
		},
		{
			Name: "SETOUT", Run: s.bind((*job).setout),
			Usage:   "SETOUT FILE[,*]",
			Summary: "Send what commands print to a file.",
			Details: "The previous output file is closed unless * is given. SETOUT #1 is the console.",
		},
		{
			Name: "SPACE", Run: s.bind((*job).space),
			Usage:   "SPACE FILE,>[COUNT]\nSPACE FILE,<[COUNT]",
			Summary: "Move a file's cursor forwards or backwards.",
			Details: "Without a count it goes to the end or the start. The file stays open.",
		},
		{
			Name: "SYST", Run: s.bind((*job).syst),
			Usage:   "SYST [/[U],][L]",
			Summary: "Show the settings in memory, or those on a diskette.",
			Details: "L shows more.",
		},
		{
			Name: "WRITE", Run: s.bind((*job).write),
			Usage:   "WRITE FILE[,!BLOCKSIZE],FIRST,LAST|>COUNT[,*][,<]",
			Summary: "Write memory to a file.",
			Details: "With < the file ends there. It is closed unless * is given.",
		},
		{
			Name: "XREF", Run: s.bind((*job).xref),
			Usage:   "XREF SOURCE,OUTPUT[,S=OPTIONS][,TOP]",
			Summary: "List where each symbol of a source is defined and used.",
			Details: "D shows the source, # renumbers it, R adds the registers, and P makes pages.\n" +
				"V, 1, 2 and 3 give 64, 72, 80 and 132 columns. The symbols must fit below TOP.",
		},
		{
			Name: "ZIP", Run: s.bind((*job).zip),
			Usage:   "ZIP [BYTE]",
			Summary: "Fill the user's memory below the system.",
			Details: "The byte is 76, which is HLT, unless given.",
		},
		{
			Name: "$CREATE", Run: s.bind((*job).createIfMissing),
			Usage:   "$CREATE NAME[,TYPE[,BLOCKSIZE[,ATTRIBUTES]]]",
			Summary: "Make an empty file, unless it exists.",
		},
		{
			Name: "$ESC", Run: s.bind((*job).escape),
			Usage:   "$ESC",
			Summary: "Leave a command file if MODE SELECT (Ctrl-@) has been typed.",
		},
		{
			Name: "$LST", Run: s.bind(func(j *job) error { return j.echo(true) }),
			Usage:   "$LST",
			Summary: "Echo each command.",
		},
		{
			Name: "$NLST", Run: s.bind(func(j *job) error { return j.echo(false) }),
			Usage:   "$NLST",
			Summary: "Stop that echo.",
		},
		{
			Name: "$PR", Run: s.bind((*job).printText),
			Usage:   "$PR [TEXT]",
			Summary: "Print a line.",
		},
		{
			Name: "$REM", Run: s.bind(func(*job) error { return nil }),
			Usage:   "$REM [TEXT]",
			Summary: "Do nothing: the text is a remark.",
		},
		{
			Name: "$STOP", Run: s.bind((*job).stop),
			Usage:   "$STOP",
			Summary: "End a macro.",
		},
		{
			Name: "$WAIT", Run: s.bind((*job).wait),
			Usage:   "$WAIT",
			Summary: "Wait for RETURN.",
			Details: "MODE SELECT (Ctrl-@) instead closes all files and ends the command file.",
		},
	}
}
