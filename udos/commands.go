package udos

import "example.com/dosfamily/shell"

const (
	selectionHelp = "In a NAME, * stands for any text. Secret files need P.\n" +
		"  T=A|B|D|P    the type, which a subtype may follow\n" +
		"  P=WELSRF     exactly those properties; with & at least those; P=& takes all\n" +
		"  DATE>8803    the last change, by = < > <= >= or <>; * is any digit\n" +
		"  CDATE>8803   the same for the date of creation\n"
	listingHelp = "  F=L          the long form\n" +
		"  L=FILE       where the list goes: a file, or a device such as $LP\n"
	questionHelp = "Answer Y for yes, N for no, A for this and all the rest, or Q to quit.\n"
)

// builtins returns the commands in the manual's order.
func (s *System) builtins() []shell.Command {
	return []shell.Command{
		{
			Name: "ACTIVATE", Run: s.activate,
			Usage:   "ACTIVATE $DEVICE [ADDRESS]",
			Summary: "Enter a driver in the active device table.",
			Details: "The driver is the printer's, LP, or a procedure file of subtype 1. With an\n" +
				"address it is the code that is already there.",
		},
		{
			Name: "ALLOCATE", Run: s.allocate,
			Usage:   "Allocate LOW HIGH SIZE",
			Summary: "Claim the first free block of memory between two addresses.",
			Details: "Example: A 6000 6800 278",
		},
		{
			Name: "BRIEF", Run: s.setBrief,
			Usage:   "Brief",
			Summary: "Stop showing each command before it runs.",
		},
		{
			Name: "CAT", Run: s.cat,
			Usage:   "CAT [NAME...] [D=DRIVE] [T=TYPE] [P=PROPS] [F=L] [L=FILE] [DATE>YYMMDD]",
			Summary: "List files.",
			Details: selectionHelp + listingHelp + "Example: CAT D=1 *.S F=L",
		},
		{
			Name: "CLOSE", Run: s.closeUnit,
			Usage:   "Close UNIT|*",
			Summary: "Close one unit, whose number is hexadecimal, or all.",
		},
		{
			Name: "COMPARE", Run: s.compare,
			Usage:   "COMPARE FILE FILE",
			Summary: "Show each byte in which two files differ.",
		},
		{
			Name: "COPY", Run: s.copy,
			Usage:   "COPY FILE FILE [RL=LENGTH] [T=TYPE] [A|O|U]",
			Summary: "Copy a file, or to or from a device.",
			Details: "RL is the copy's record length: 80, 100, 200, 400, 800 or 1000. If the copy\n" +
				"exists, O replaces it, A adds to its end, and U inserts before its start.\n" +
				"Example: COPY $CON 1/NOTES, which takes what you type up to Ctrl-D.",
		},
		{
			Name: "COPY.DISK", Run: s.copyDisk,
			Usage:   "COPY.DISK",
			Summary: "Copy a whole disk, sector by sector.",
			Details: "It asks for the two drives. SETFD must give the destination the source's format.",
		},
		{
			Name: "COPYSD", Run: s.copySingleDrive,
			Usage:   "COPYSD FILE",
			Summary: "Copy a file to another disk in the same drive.",
			Details: "When it asks for a disk, change that with !mount and then type any key.",
		},
		{
			Name: "DATE", Run: s.setDate,
			Usage:   "DATE [YYMMDD]",
			Summary: "Show or set the date that files are given.",
			Details: "The date is kept in the file 0/DAY, unless drive 0 is write-protected.",
		},
		{
			Name: "DEACTIVATE", Run: s.deactivate,
			Usage:   "DEACTIVATE $DEVICE",
			Summary: "Close a driver's units, and take it out of the table.",
		},
		{
			Name: "DEALLOCATE", Run: s.deallocate,
			Usage:   "DEAllocate ADDRESS SIZE",
			Summary: "Free a block of memory.",
		},
		{
			Name: "DEBUG", Run: s.debug,
			Usage:   "Debug",
			Summary: "Enter the monitor.",
			Details: "At its prompt, ? lists the commands, Q returns, and O alone restarts the system.",
		},
		{
			Name: "DEFINE", Run: s.define,
			Usage:   "DEFINE UNIT FILE [A|O|U|I|NF|NO]\nDEFINE UNIT $DEVICE|*\nDEFINE *",
			Summary: "Link a unit to a file or a device, or with * to its usual one.",
			Details: "A UNIT is 1 to 20, CONIN, CONOUT or SYSLST. The file is opened for append,\n" +
				"output, update (the default), input, as a new file, or with NO not at all.\n" +
				"Example: DEFINE SYSLST $LP",
		},
		{
			Name: "DELETE", Run: s.delete,
			Usage:   "DELETE [NAME...] [D=DRIVE] [T=TYPE] [P=PROPS] [Q=N] [DATE>YYMMDD]",
			Summary: "Delete files.",
			Details: selectionHelp + "  Q=N          does not ask\n" + questionHelp + "Example: DELETE D=1 *.OLD",
		},
		{
			Name: "DISPLAY", Run: s.display,
			Usage:   "DISPLAY",
			Summary: "Show which memory is in use.",
		},
		{
			Name: "DO", Run: s.do,
			Usage:   "DO FILE [PARAMETER...]",
			Summary: "Run a command file.",
			Details: "In the file, #n stands for the nth parameter. What lies within n pairs of square\n" +
				"brackets counts only if there are at least n parameters.",
		},
		{
			Name: "DUMP", Run: s.dump,
			Usage:   "DUMP FILE [FIRST [LAST]]",
			Summary: "Show a file's records in hexadecimal.",
			Details: "The records' numbers are decimal, and count from 1.",
		},
		{
			Name: "ECHO", Run: s.echo,
			Usage:   "ECHO TEXT",
			Summary: "Show a text.",
		},
		{
			Name: "ERROR", Run: s.explainError,
			Usage:   "ERROR [CODE|*]",
			Summary: "Explain a completion code, or all of them.",
		},
		{
			Name: "ERRORS", Run: s.showErrors,
			Usage:   "ERRORS",
			Summary: "Count the disk errors since the start.",
		},
		{
			Name: "EXTRACT", Run: s.extract,
			Usage:   "EXTRACT FILE",
			Summary: "Show a file's size, and a program's addresses.",
		},
		{
			Name: "FORCE", Run: s.force,
			Usage:   "Force COMMAND",
			Summary: "Load a command even into memory that is in use.",
		},
		{
			Name: "FORMAT", Run: s.format,
			Usage:   "FORMAT [S] [D=DRIVE] [ID=NAME] [Q=N]",
			Summary: "Make a disk empty, in the format that SETFD gives its drive.",
			Details: "S copies the loaders from the system disk in drive 0, and Q=N does not ask\n" +
				"READY?. A NAME with blanks goes in apostrophes.",
		},
		{
			Name: "IMAGE", Run: s.image,
			Usage:   "IMAGE FILE FIRST LAST [FIRST LAST...] [E=ENTRY] [RL=LENGTH] [ST=STACK]",
			Summary: "Save up to 16 parts of memory as a program.",
			Details: "Example: IMAGE 1/GAME 4000 47FF E=4000",
		},
		{
			Name: "INITIALIZE", Run: s.initialize,
			Usage:   "Initialize [$DEVICE [PARAMETER...]]",
			Summary: "Reset a driver, or the master. NDOS forgets its open files.",
		},
		{
			Name: "LADT", Run: s.listDevices,
			Usage:   "LADT",
			Summary: "List the active devices and their units.",
		},
		{
			Name: "MASTER", Run: s.setMaster,
			Usage:   "MASTER [$DEVICE]",
			Summary: "Show or set the device for file names that have none.",
		},
		{
			Name: "MOVE", Run: s.move,
			Usage:   "MOVE [NAME...] [S=FROM] [D=TO] [T=TYPE] [P=PROPS] [F=L] [L=FILE] [Q=Y]",
			Summary: "Copy files, from drive 0 to drive 1 unless told otherwise.",
			Details: selectionHelp + listingHelp + "  Q=Y          asks for each file\n" + questionHelp +
				"Example: MOVE S=1 D=$NULL P=&, which shows whether a disk can be read.",
		},
		{
			Name: "PAUSE", Run: s.pause,
			Usage:   "PAUSE",
			Summary: "Wait for a key. ESC skips the rest of the line.",
		},
		{
			Name: "PRINT", Run: s.print,
			Usage:   "PRINT FILE...",
			Summary: "Show text files.",
		},
		{
			Name: "RELEASE", Run: s.release,
			Usage:   "Release",
			Summary: "Free the memory of commands that were loaded with a comma.",
		},
		{
			Name: "RENAME", Run: s.rename,
			Usage:   "RENAME FILE NAME [FILE NAME...]\nRENAME $FLOPPY:DRIVE ID='NAME'",
			Summary: "Give a file or a disk another name.",
		},
		{
			Name: "RESTORE_TABS", Run: s.restoreTabs,
			Usage:   "RESTORE_TABS FILE",
			Summary: "Load the console's tab stops.",
		},
		{
			Name: "SAVE_TABS", Run: s.saveTabs,
			Usage:   "SAVE_TABS FILE",
			Summary: "Save the console's tab stops.",
		},
		{
			Name: "SET", Run: s.set,
			Usage:   "SET ATTRIBUTE OF FILE TO VALUE...\nSET SETTING...",
			Summary: "Change a file's attributes, or the console's settings.",
			Details: "  PROPERTIES     some of WELSRF, or * for none; also OF (FILE FILE...)\n" +
				"  TYPE           A, B, D or P\n" +
				"  SUBTYPE, ENTRY_POINT, LOW_ADDRESS, HIGH_ADDRESS, STACK_SIZE, BYTE_COUNT\n" +
				"The settings are TABSIZE=n, NULLCT=n, LFCNT=n, CHRDEL=c, LINDEL=c, ECHO ON|OFF,\n" +
				"AUTOLF ON|OFF and HALF|FULL DUPLEX.\n" +
				"Example: SET PROPERTIES OF NOTES TO WE",
		},
		{
			Name: "SETFD", Run: s.setDrives,
			Usage:   "SETFD [DIGITS [Sn]]",
			Summary: "Show or set the formats of the four drives.",
			Details: "A digit is 5 for 80x32, 4 for 80x16, 2 or 3 for 40x16, and 0 for no drive.\n" +
				"Sn also stores them on the disk in drive n. Example: SETFD 5542 S0",
		},
		{
			Name: "SETLP", Run: s.setPrinter,
			Usage:   "SETLP [LINES COLUMNS INDENT]",
			Summary: "Show or set the printer's page, in decimal.",
			Details: "ACTIVATE $LP comes first.",
		},
		{
			Name: "STATUS", Run: s.status,
			Usage:   "STATUS [DRIVE]",
			Summary: "Show each disk's name and free space.",
			Details: "It resets NDOS first, as INITIALIZE does.",
		},
		{
			Name: "VERBOSE", Run: s.setVerbose,
			Usage:   "Verbose",
			Summary: "Show each command before it runs.",
		},
		{
			Name: "XEQ", Run: s.xeq,
			Usage:   "Xeq [*|ADDRESS] [PARAMETER...]",
			Summary: "Start the last command that was loaded, or the code at an address.",
			Details: "Example: CAT,;X * F=L",
		},
		{
			Name: ":", Run: s.evaluate,
			Usage:   ": EXPRESSION",
			Summary: "Work out + - * and / in hexadecimal, from left to right.",
			Details: "Example: : D4A3-3100/200",
		},
	}
}
