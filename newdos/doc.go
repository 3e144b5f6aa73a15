// Package newdos is NEWDOS/80 version 2, the disk operating system of the
// TRS-80 Models I and III, on disk images and folders of any [afero.Fs].
//
//	sys := newdos.New(newdos.Config{Console: shell.NewConsole(in, out)})
//	err := sys.Mount(0, afero.NewOsFs(), "games.dsk") // an image
//	err = sys.Mount(1, mem, "/")                      // a folder
//	err = sys.Run(ctx, "COPY ADV/BAS:0 :1")           // mem now has ADV.BAS
//
// [System.Run] takes the original's commands. Any other word is the name of a
// /CMD file, which runs on a Z80 with Go routines in place of the DOS and of the
// ROM's input and output. To use a disk without the DOS and its passwords, hand
// [Format] to package fs.
//
// A filespec is NAME[/EXT][.PASSWORD][:DRIVE], in either case.
//
// # Calls
//
// Commands and programs reach files and devices through the original's calls,
// which are the methods of [System] and [FCB]. Each one's comment gives its
// address. A failure is an [Error] with the original's code and text, and
// [errors.Is] also finds its Go meaning.
//
//	files      Open, OpenOrCreate, OpenDisk, and the methods of FCB
//	drives     SelectDrive, TestDrive
//	programs   Load, Execute, DOSCall, MiniDOS, Debug
//	devices    Display, Print, ShowError, Date, Time
//	resident   AddTimer, RemoveTimer, Tick, AddRoutine, RemoveRoutine
//
// The original's exits need no method: a command or routine in Go just returns,
// with nil or an Error.
//
// # Limits
//
//	drives                               0 to 3
//	command line                         79 characters
//	AUTO command                         31 characters
//	name, extension                      8 and 3 letters or digits, starting with a letter
//	files on a disk                      62 to 222, by the directory's size
//	record length                        1 to 256 bytes
//	disk                                 96 tracks and 192 lumps, which is 1920 KB
//	routes, apart from MM=               4, and on the Model III 6
//	programs within one another          64
//	chain files, jumps in them, restarts 1000 without a key being typed
package newdos
