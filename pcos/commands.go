package pcos

import (
	"example.com/dosfamily/internal/editor"
	"example.com/dosfamily/shell"
)

func (s *System) volumeCommands() []builtin {
	return []builtin{
		{run: forPrograms("Search, VolumeName and DiskFree"), title: "Basic Volume", showsTitle: true,
			options: "n", parameters: many, residence: onUse, Command: shell.Command{
				Name: "BVOLUME", Usage: "bv",
				Summary: "Tell a program of files, names and free space.",
				Details: "In Go, use Search, VolumeName and DiskFree.",
			}},
		{run: s.valpha, title: "Volume Alphabetize", showsTitle: true,
			options: "n", parameters: 1, Command: shell.Command{
				Name: "VALPHA", Usage: "va [VOLUME:]",
				Summary: "Sort the directory.",
				Details: "Capitals come before small letters, and the system file stays first.",
			}},
		{run: s.vcopy, title: "Volume Copy ", showsTitle: true,
			options: "n", parameters: 2, types: types{"t", ErrParameter, numbered}, Command: shell.Command{
				Name: "VCOPY", Usage: "vc SOURCE:,DESTINATION:",
				Summary: "Copy a disk onto one of the same size.",
				Details: "The copy has the same name and password.\n" +
					"Example: vc 0:,1:",
			}},
		{run: s.vdepass, title: "Volume Delete password ", showsTitle: true,
			options: "n", parameters: 1, types: types{"t", ErrDataType, plain}, Command: shell.Command{
				Name: "VDEPASS", Usage: "vd VOLUME/PASSWORD:",
				Summary: "Remove a disk's password.",
			}},
		{run: s.vformat, title: "Volume Format", showsTitle: true,
			options: "ns", parameters: 2, Command: shell.Command{
				Name: "VFORMAT", Usage: "vf [%s] VOLUME:[,NAME]",
				Summary: "Format a disk.",
				Details: "%s makes it a single-sided disk of 160 KB.\n" +
					"Example: vf 1:,WORK",
			}},
		{run: s.vlist, title: "Volume List", showsTitle: true,
			options: "n", parameters: many, types: types{"t", ErrFileName, numbered}, Command: shell.Command{
				Name: "VLIST", Usage: "vl [[VOLUME:][PATTERN]...]",
				Summary: "List files with their sizes and protection.",
				Details: "With %n it does not stop at a full screen.\n" +
					"Example: vl 0:*.txt",
			}},
		{run: s.vmove, title: "Volume Move", showsTitle: true,
			options: "n", parameters: 2, residence: forGood, Command: shell.Command{
				Name: "VMOVE", Usage: "vm [SOURCE:[,DESTINATION:]]",
				Summary: "Copy a disk with drive 0 alone.",
				Details: "When it asks for a disk, give !mount 0 PATH and then press ENTER.\n" +
					"The parameters are the names and passwords of the two disks.",
			}},
		{run: s.vnew, title: "Volume New", showsTitle: true,
			options: "ns", parameters: 2, Command: shell.Command{
				Name: "VNEW", Usage: "vn [%s] VOLUME:[,NAME]",
				Summary: "Empty a disk's directory.",
				Details: "%s makes it a single-sided disk of 160 KB.",
			}},
		{run: s.vpass, title: "Volume Password", showsTitle: true,
			options: "n", parameters: 2, types: types{"t", ErrDataType, plain}, Command: shell.Command{
				Name: "VPASS", Usage: "vp VOLUME:,PASSWORD",
				Summary: "Give a disk a password.",
				Details: "It is needed once after each change of disk, as in: fl 1/PASSWORD:readme",
			}},
		{run: s.vquick, title: "Volume Quick list", showsTitle: true,
			options: "n", parameters: many, types: types{"t", ErrFileName, numbered}, Command: shell.Command{
				Name: "VQUICK", Usage: "vq [[VOLUME:][PATTERN]...]",
				Summary: "List the names of files.",
				Details: "Example: vq 1:?12*",
			}},
		{run: s.vrename, title: "Volume Rename", showsTitle: true,
			options: "n", parameters: 2, types: types{"tT", ErrDataType, plain}, Command: shell.Command{
				Name: "VRENAME", Usage: "vr VOLUME:[,NAME]",
				Summary: "Name a disk, or remove its name.",
			}},
		{run: s.vverify, title: "Volume Verify", showsTitle: true,
			options: "n", parameters: 1, Command: shell.Command{
				Name: "VVERIFY", Usage: "vv [VOLUME:]",
				Summary: "Read every sector of the hard disk.",
			}},
	}
}

func (s *System) fileCommands() []builtin {
	return []builtin{
		{run: s.fcopy, title: "File Copy", showsTitle: true,
			options: "nau", parameters: 2, types: types{"t", ErrParameter, plain}, Command: shell.Command{
				Name: "FCOPY", Usage: "fc [%a] FILE,FILE\nfc [%a] [%u] PATTERN,VOLUME:",
				Summary: "Copy files.",
				Details: "%a appends to a file that exists. %u passes over copy-protected files.\n" +
					"Example: fc 0:*.txt,1:",
			}},
		{run: s.fdepass, title: "File Delete password", showsTitle: true,
			options: "n", parameters: many, types: types{"t", ErrDataType, plain}, Command: shell.Command{
				Name: "FDEPASS", Usage: "fd PATTERN/PASSWORD...",
				Summary: "Remove the password of files.",
			}},
		{run: s.ffree, title: "File Free ", showsTitle: true,
			options: "n", parameters: 1, types: types{"T", ErrDataType, numbered}, Command: shell.Command{
				Name: "FFREE", Usage: "ff [VOLUME:][PATTERN]",
				Summary: "Give back the spare blocks of files.",
			}},
		{run: s.fkill, title: "File Kill", showsTitle: true,
			options: "n", parameters: many, types: types{"t", ErrFileName, plain}, Command: shell.Command{
				Name: "FKILL", Usage: "fk PATTERN...",
				Summary: "Delete files.",
				Details: "With wildcards it asks first, unless %n is given. RKILL can undo it.",
			}},
		{run: s.flist, title: "File List", showsTitle: true,
			options: "n", parameters: many, types: types{"t", ErrDataType, numbered}, Command: shell.Command{
				Name: "FLIST", Usage: "fl PATTERN...",
				Summary: "Show the contents of files.",
				Details: "Example, on the printer alone: fl readme +dprt:,-dcons:",
			}},
		{run: s.fmove, title: "File Move", showsTitle: true,
			options: "n", parameters: 2, types: types{"tT", ErrParameter, numbered}, Command: shell.Command{
				Name: "FMOVE", Usage: "fm FILE[,FILE]",
				Summary: "Copy a file to another disk in the same drive.",
				Details: "When it asks for a disk, give !mount N PATH and then press ENTER.",
			}},
		{run: s.fnew, title: "File New", showsTitle: true,
			options: "n", parameters: many, Command: shell.Command{
				Name: "FNEW", Usage: "fn FILE...[,BLOCKS]",
				Summary: "Make empty files, and reserve blocks for them.",
				Details: "A block has 256 bytes, and the first is for the system.\n" +
					"Example: fn 1:ledger/secret,15",
			}},
		{run: s.fpass, title: "File Password", showsTitle: true,
			options: "n", parameters: many, types: types{"t", ErrDataType, plain}, Command: shell.Command{
				Name: "FPASS", Usage: "fp PATTERN...,PASSWORD",
				Summary: "Give files a password.",
				Details: "To change one: fp letter.txt/old,new",
			}},
		{run: s.frename, title: "File Rename ", showsTitle: true,
			options: "n", parameters: 2, types: types{"t", ErrParameter, plain}, Command: shell.Command{
				Name: "FRENAME", Usage: "fr FILE,NAME",
				Summary: "Give a file another name.",
			}},
		{run: s.setProtection("Clear WP  ", false), title: "File Unwriteprotect", showsTitle: true,
			options: "n", parameters: many, types: types{"t", ErrDataType, plain}, Command: shell.Command{
				Name: "FUNPROT", Usage: "fu PATTERN...",
				Summary: "Lift the write protection of files.",
			}},
		{run: s.setProtection("Set  WP  ", true), title: "File Writeprotect", showsTitle: true,
			options: "n", parameters: many, types: types{"t", ErrDataType, plain}, Command: shell.Command{
				Name: "FWPROT", Usage: "fw PATTERN...",
				Summary: "Write-protect files.",
			}},
		{run: s.rkill, title: "Repair Kill ", showsTitle: true,
			options: "n", parameters: 1, types: types{"t", ErrDataType, numbered}, Command: shell.Command{
				Name: "RKILL", Usage: "rk FILE",
				Summary: "Bring back a deleted file.",
				Details: "That works until its directory entry or one of its blocks is used again.",
			}},
		{run: s.edit, title: "Edit",
			options: "brc", parameters: 1, Command: shell.Command{
				Name: "EDIT", Usage: "ed [%b] [%r] [%c] FILE",
				Summary: "Edit a text file on the whole screen.",
				Details: "%b keeps the old text as FILE.bak, and %r only reads. %c ends lines with CR LF,\n" +
					"as BASIC, procedures and the host want; a new file otherwise gets the code RS.\n" +
					"\n" + editor.Help,
			}},
	}
}

func (s *System) configurationCommands() []builtin {
	return []builtin{
		{run: s.pload, title: "PLoad",
			options: "n", parameters: many, residence: always, types: types{"t", ErrDataType, numbered}, Command: shell.Command{
				Name: "PLOAD", Usage: "pl COMMAND...",
				Summary: "Make commands resident.",
			}},
		{run: s.punload, title: "PUnload",
			options: "n", parameters: many, residence: always, types: types{"t", ErrDataType, numbered}, Command: shell.Command{
				Name: "PUNLOAD", Usage: "pu COMMAND...",
				Summary: "Undo PLOAD.",
				Details: "CI, EPRINT, IEEE, RS232 and VMOVE stay until a reset.",
			}},
		{run: s.psave, title: "PSave", parameters: 1, Command: shell.Command{
			Name: "PSAVE", Usage: "ps [VOLUME:][FILE]",
			Summary: "Save the settings, keys and font, and restart.",
			Details: "The default is 0:PCOS.SAV. The first file in drive 0 is loaded at each start.\n" +
				"The file is for this program only; an M20 cannot start from it.",
		}},
		{run: s.prun, title: "Program Run",
			options: "n", parameters: 1, Command: shell.Command{
				Name: "PRUN", Usage: "pr [FILE]",
				Summary: "Restart with the settings that PSAVE saved.",
			}},
		{run: s.sbasic, title: "Set Basic",
			options: "n", parameters: 4, types: types{"N", ErrDataType, plain}, Command: shell.Command{
				Name: "SBASIC", Usage: "sb [FILES],[MEMORY],[WINDOWS],[RECORD]",
				Summary: "Show or set the limits for BASIC.",
			}},
		{run: s.scomm, title: "Set Communication", showsTitle: true,
			options: "n", parameters: 8, Command: shell.Command{
				Name: "SCOMM", Usage: "sc PORT:,[BAUD],[PARITY],[STOP],[BITS],[DUPLEX],[XON],[BUFFER]",
				Summary: "Show or set a serial port's line.",
				Details: "PARITY is none, odd or even. STOP is 0, 1 or 2 for 1, 1.5 or 2 bits. DUPLEX is\n" +
					"half, or full for an echo. XON is on or off. RS232 must have run.\n" +
					"Example: sc com:,1200,even,0,8",
			}},
		{run: s.sdevice, title: "Set Device ",
			options: "n", parameters: 2, types: types{"t", ErrDataType, plain}, Command: shell.Command{
				Name: "SDEVICE", Usage: "sd [DEVICE:[,NAME:]]",
				Summary: "List the devices, or rename one.",
			}},
		{run: s.sform, title: "Set Form ", showsTitle: true, alias: "SFORMAT",
			options: "n", parameters: 7, Command: shell.Command{
				Name: "SFORM", Usage: "sf [AUTO],[TYPE],[LINES],[SPACING],[STYLE],[PORT],['TITLE']",
				Summary: "Show or set the printer's pages.",
				Details: "Give AUTO alone. With on, what is left out stays; off brings back the defaults.\n" +
					"STYLE is n, or w for wide, and then c, e or p. PORT is pa, or se for com:.\n" +
					"Example: sf ,pr2400,72,1,ne,pa,'LEDGER'",
			}},
		{run: s.slang, title: "Set Language ", showsTitle: true,
			options: "n", parameters: 1, types: types{"N", ErrDataType, plain}, Command: shell.Command{
				Name: "SLANG", Usage: "sl [COUNTRY]",
				Summary: "Choose the national keyboard and characters.",
				Details: "Without a number it shows a menu.\n" +
					"Example, for German: sl 1",
			}},
		{run: s.ssys, title: "Set System ",
			options: "n", parameters: 6, types: types{"TTN", ErrDataType, plain}, Command: shell.Command{
				Name: "SSYS", Usage: "ss [DATE],[TIME],[VERIFY],[EXTENT],[DISPLAY]",
				Summary: "Show or set the clock, extent size and display.",
				Details: "EXTENT is the number of blocks by which files grow. DISPLAY is 0 for 64 columns\n" +
					"and 1 for 80. The American keyboard puts the month first.\n" +
					"Example: ss 12/24/83,08:02:00,,4",
			}},
		{run: s.dconfig, title: "Display Configuration ",
			options: "hm", Command: shell.Command{
				Name: "DCONFIG", Usage: "dc [%h] [%m]",
				Summary: "Describe the machine.",
				Details: "%h shows the hardware, and %m the resident commands.",
			}},
		{run: s.eprint, title: "Error Print ",
			options: "n", parameters: many, residence: forGood, Command: shell.Command{
				Name: "EPRINT", Usage: "ep [NUMBER...]",
				Summary: "Explain error numbers, and from now on every error.",
			}},
		{run: s.help, title: "Help",
			options: "n", parameters: 1, Command: shell.Command{
				Name: "HELP", Usage: "he [COMMAND|NUMBER]",
				Summary: "List the commands, or explain one or an error.",
			}},
		{run: notIncluded("BASIC"), title: "Basic",
			options: "n", parameters: many, Command: shell.Command{
				Name: "BASIC", Usage: "ba",
				Summary: "Not included: a program of its own.",
				Details: "dosdisk lists tokenised programs as text.",
			}},
		{run: notIncluded("ISAM"), title: "Isam",
			options: "n", parameters: many, Command: shell.Command{
				Name: "ISAM", Usage: "is",
				Summary: "Not included: a program of its own.",
			}},
	}
}

func (s *System) deviceCommands() []builtin {
	return []builtin{
		{run: s.ckey, title: "Change Key",
			options: "f", parameters: 2, types: types{"A", ErrParameter, numbered}, Command: shell.Command{
				Name: "CKEY", Usage: "ck KEY[,CODE]\nck %f LOCKS",
				Summary: "Show or change a key's code, or set the locks.",
				Details: "CODE is a number or a character in quotes. LOCKS is 0 to 3: 1 for the shift\n" +
					"lock plus 2 for the cursor lock.\n" +
					"Example, for Ctrl-Q: ck &72,'w'",
			}},
		{run: s.pkey, title: "Programmable Key", parameters: many, types: types{"a", ErrDataType, numbered}, Command: shell.Command{
			Name: "PKEY", Usage: "pk [CODE[,'TEXT'|CODE...]]",
			Summary: "Put a text on a key, take it off, or list them.",
			Details: "Esc before a key stands for the COMMAND key; with a to z that gives 128 to 153.\n" +
				"Example: pk '#','vq 1:',13",
		}},
		{run: forPrograms("LineTerminator"), title: "LTerm",
			options: "n", parameters: many, residence: always, Command: shell.Command{
				Name: "LTERM", Usage: "lt",
				Summary: "Tell a program which key ended the last line.",
				Details: "In Go, use LineTerminator.",
			}},
		{run: s.rfont, title: "Read Font", showsTitle: true,
			options: "n", parameters: 1, Command: shell.Command{
				Name: "RFONT", Usage: "rf FILE",
				Summary: "Write the screen's font to a file for EDIT.",
			}},
		{run: s.wfont, title: "Write Font", showsTitle: true,
			options: "n", parameters: 1, Command: shell.Command{
				Name: "WFONT", Usage: "wf [FILE]",
				Summary: "Use the font in a file, or the first one again.",
			}},
		{run: s.label, title: "LAbel graph ",
			options: "n", parameters: 6, Command: shell.Command{
				Name: "LABEL", Usage: "la 'TEXT',[X],[Y],[SCALE],[DIRECTION],[COLOR]",
				Summary: "Draw large text on the screen that SPRINT prints.",
				Details: "X and Y count from the bottom left of 512 by 256 dots. SCALE is 1 to 16.\n" +
					"DIRECTION is 0 for right, 1 for up and 2 for down. COLOR 0 is black.\n" +
					"Example: la 'M20',150,100,5",
			}},
		{run: s.lscreen, title: "LScreen: list screen window",
			options: "n", parameters: 1, Command: shell.Command{
				Name: "LSCREEN", Usage: "ls [WINDOW]",
				Summary: "Print the screen's text.",
			}},
		{run: s.sprint, title: "Screen Print ",
			options: "n", parameters: 4, Command: shell.Command{
				Name: "SPRINT", Usage: "sp [WINDOW],[n|p],['TITLE'],[dt|no]",
				Summary: "Print the screen as a picture.",
				Details: "p prints white on black, and dt adds the date and time.\n" +
					"Example: sp 0,p,'FIGURE 1',dt",
			}},
		{run: driver, title: "RS232",
			options: "n", residence: forGood, Command: shell.Command{
				Name: "RS232", Usage: "rs",
				Summary: "Load the driver for com:, com1: and com2:.",
			}},
		{run: forPrograms("OpenPort"), title: "Communication Instruction",
			options: "n", parameters: many, residence: forGood, Command: shell.Command{
				Name: "CI", Usage: "ci",
				Summary: "Let a program use a serial port.",
				Details: "In Go, use OpenPort.",
			}},
		{run: driver, title: "IEEE",
			residence: forGood, Command: shell.Command{
				Name: "IEEE", Usage: "ie",
				Summary: "Load the driver for ieee:.",
			}},
	}
}
