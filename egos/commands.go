package egos

import "example.com/dosfamily/shell"

// builtins returns the ROM's commands, in the order of the chain.
func (s *System) builtins() []shell.Command {
	return []shell.Command{
		{
			Name: "INIT", Run: s.initialize,
			Usage:   "INIT [SEGMENT]",
			Summary: "Clear the memory and start anew.",
			Details: "SEGMENT is the last one to be chained: 01, 02, 04 and so on to 80. The copy of\n" +
				"the directory goes to BAF8, and the device table gets CON and KLOG.",
		},
		{
			Name: "KINIT", Run: s.kinit,
			Usage:   "KINIT [DRIVE]",
			Summary: "Erase the tape and give it an empty directory.",
			Details: "The only drive is 1. A folder's files are moved to .dosfamily-trash in it.",
		},
		{
			Name: "READ", Run: s.read,
			Usage:   "READ [DRIVE,]NAME[,SEGMENT][,R]",
			Summary: "Load a file from tape.",
			Details: "A file with a load address returns to it, and R lets it cut short an object\n" +
				"that is in its way. Any other goes to the first free space. Afterwards the\n" +
				"chain usually ends with the file, and the tape gives error C7 until RKET leads\n" +
				"from that end to BAF8.",
		},
		{
			Name: "WRITE", Run: s.write,
			Usage:   "WRITE [DRIVE,]NAME[,SEGMENT][,A|B]\nWRITE [DRIVE,]NAME,SEGMENT,START,END",
			Summary: "Save memory as a new file on tape.",
			Details: "The first form saves the objects from E to F, of kind 13 (A) or 1C (B), as a\n" +
				"file that loads anywhere. The second saves up to the byte before END, rounded\n" +
				"up to blocks of 256. Example: WRITE COPY,01,4000,4100",
		},
		{
			Name: "RELAD", Run: s.relad,
			Usage:   "RELAD NAME[,NAME...]",
			Summary: "Bind a program to the address where it lies.",
			Details: "It applies the table of kind 10 that has the program's name. Use it once only.",
		},
		{
			Name: "DIR", Run: s.dir,
			Usage:   "DIR",
			Summary: "List the tape's files, as last seen.",
			Details: "It shows the copy in memory, which is empty after INIT. Each READ or WRITE\n" +
				"renews the copy, even READ with a name that is not on the tape.",
		},
		{
			Name: "LADT", Run: s.ladt,
			Usage:   "LADT",
			Summary: "List the active drivers and their units.",
			Details: "Listings go to unit 03. READ, WRITE and KINIT use unit 04.",
		},
		{
			Name: "DEFINE", Run: s.define,
			Usage:   "DEFINE",
			Summary: "Give each active driver its unit.",
			Details: "It offers each unit in turn, in hexadecimal. ENTER keeps it, and Ctrl-C leaves.",
		},
		{
			Name: "ACT", Run: s.activate,
			Usage:   "ACT NAME[,NAME...]",
			Summary: "Add drivers to the device table.",
			Details: "A driver is an object of kind 02. It has the unit 00 until DEFINE changes that.",
		},
		{
			Name: "DEACT", Run: s.deactivate,
			Usage:   "DEACT [NAME[,NAME...]]",
			Summary: "Take drivers out of the device table.",
			Details: "Without a name, it keeps only the first four entries.",
		},
		{
			Name: "CAT", Run: s.cat,
			Usage:   "CAT [KIND]",
			Summary: "List the commands, or the objects of one kind.",
			Details: "Each line has the name, kind, segment and address. Kinds: 01 command, 02 driver,\n" +
				"03 reset routine, 04 directory, 06 binary, 07 text, 10 relocation table,\n" +
				"13 work area. CAT 0 is CATA.",
		},
		{
			Name: "CATA", Run: s.cata,
			Usage:   "CATA",
			Summary: "List the whole chain.",
			Details: "Kind 00 is free space, and FF is the end.",
		},
		{
			Name: "RKET", Run: s.rket,
			Usage:   "RKET SEGMENT,FROM,TO",
			Summary: "Lead the chain from one address to another.",
			Details: "FROM must be in the chain. If it is the end, it becomes free space. The segment\n" +
				"has two digits and each address four. Example: RKET 01,4100,BAF8",
		},
	}
}
