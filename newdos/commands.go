package newdos

import "example.com/dosfamily/shell"

// builtins returns the library commands, in the order in which LIB lists them.
func (s *System) builtins() []shell.Command {
	return []shell.Command{
		{
			Name: "COPY", Run: s.copy,
			Usage:   "COPY FILESPEC [TO] FILESPEC",
			Summary: "Copy a file.",
			Details: "A destination that starts with /, . or : takes what comes before that from the source.\n" +
				"Example: COPY ADV/BAS:0 :1",
		},
		{
			Name: "CREATE", Run: s.createFile,
			Usage:   "CREATE FILESPEC [LRL=n] [REC=n] [ASE=Y|N] [ASC=Y|N]",
			Summary: "Make a file of zeros.",
			Details: "LRL is the record length and REC the number of records. With ASE=N the file\n" +
				"cannot grow, and with ASC=N it keeps space that it no longer needs.",
		},
		{
			Name: "DIR", Run: s.dir,
			Usage:   "DIR [DRIVE] [A] [S] [I] [U] [/EXT] [P]",
			Summary: "List the files on a disk.",
			Details: "A shows sizes and flags. S adds system files and I invisible ones. U selects\n" +
				"updated files, and /EXT those with that extension. P prints the list.",
		},
		{
			Name: "FREE", Run: s.free,
			Usage:   "FREE [P]",
			Summary: "Show the free entries and granules of each disk.",
			Details: "A granule is 1280 bytes. P prints the list.",
		},
		{
			Name: "KILL", Run: s.kill,
			Usage:   "KILL FILESPEC",
			Summary: "Delete a file.",
		},
		{
			Name: "LIST", Run: s.list,
			Usage:   "LIST FILESPEC [FIRST [COUNT]]",
			Summary: "Show a text file, or some of its lines.",
		},
		{
			Name: "RENAME", Run: s.rename,
			Usage:   "RENAME FILESPEC [TO] NAME[/EXT]",
			Summary: "Give a file another name.",
		},
	}
}
