// Package newdos is NEWDOS/80 version 2, the disk operating system (DOS) of the
// TRS-80 Models I and III. Its drives are disk images or folders, on any [afero.Fs].
//
//	sys := newdos.New(newdos.Config{Console: shell.NewConsole(in, out)})
//	err := sys.Mount(0, afero.NewOsFs(), "games.dsk") // an image
//	err = sys.Mount(1, mem, "/")                      // a folder
//	err = sys.Run(ctx, "COPY ADV/BAS:0 :1")           // mem now has ADV.BAS
//
// [System.Run] takes the original's commands. Any other word is the name of a
// machine-code program, a /CMD file. That runs on an emulated Z80, with Go
// routines in place of the DOS and of the ROM's input and output. With the user's
// own ROM in [Config], the disk's BASIC runs too. To use a disk without the DOS and
// its passwords, hand [Format] to package fs.
//
// [System.Capture] returns what a command shows, and [System.Snapshot] the screen.
// A command that is added to [System.Commands] writes its text to [System.Output].
//
// Commands and calls name a file by a filespec: NAME[/EXT][.PASSWORD][:DRIVE],
// in either case.
//
// # Calls
//
// Commands and programs reach files and devices through the original's system
// calls. Those are the methods of [System], and of [FCB], the file control block
// that stands for an open file. Each method's comment gives the address at which
// machine code calls it. A failure is an [Error] with the original's code and
// text. It also matches Go's own error for the same thing, such as io/fs.ErrNotExist.
//
//	files      Open, OpenOrCreate, OpenDisk, and the methods of FCB
//	drives     SelectDrive, TestDrive
//	programs   Load, Execute, DOSCall, MiniDOS, Debug
//	devices    Display, Print, ShowError, Date, Time
//	routines   AddTimer, RemoveTimer, Tick, AddRoutine, RemoveRoutine
//
// The last row is for code that stays behind, to run on each tick of the clock or
// under a name. Where a program jumped back to the DOS at its end, Go code just
// returns, with nil or an Error.
//
// # Limits
//
// A disk's space is given out in granules of 1280 bytes, which its table of free
// space groups into lumps of 2 to 8. A chain file is a file of commands.
//
//	drives                         0 to 3
//	command line                   79 characters
//	start-up command (AUTO)        31 characters
//	name, extension                8 and 3 letters or digits, starting with a letter
//	files on a disk                62 to 222, by the directory's size
//	record length                  1 to 256 bytes
//	disk                           96 tracks and 192 lumps, which is 1920 KB
//	redirections by ROUTE          4, and on the Model III 6
//	programs within one another    64
//
// Chain files that start each other, jump, or restart the DOS are stopped when
// they have done so 1000 times without the user typing a key.
package newdos
