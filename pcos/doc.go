// Package pcos is PCOS, the operating system of the Olivetti M20, on disk images
// and folders of any [afero.Fs]. It follows release 2.0, or with [Config.Release]
// release 4.1a.
//
//	sys := pcos.New(pcos.Config{Console: shell.NewConsole(in, out)})
//	err := sys.Mount(0, afero.NewOsFs(), "work.img") // an image
//	err = sys.Mount(1, mem, "/")                     // a folder
//	err = sys.Run(ctx, "fc 0:*.txt,1:")              // mem now has the copies
//
// [System.Run] takes the original's commands, which are built in, and runs the
// machine-code programs on a disk, such as Olivetti's BASIC. [System.Capture] also
// returns what a command showed, and [System.Snapshot] the screen with its graphics.
//
// The services that PCOS gave to programs are its calls. They are the methods of
// [System], [File] and [Device], and each one's comment has the original's number
// for it. A failure is an [Error] with the original's number and text, or a
// *shell.Fault if a program has crashed. To use a disk without the system and its
// passwords, hand [Format] to package fs.
//
// A file's name is [VOLUME[/PASSWORD]:]NAME[/PASSWORD], and case matters. A volume
// is a drive's number or a disk's name. Without one, the drive last used is meant.
//
// The calls take and give text untranslated: each rune stands for one byte of the M20.
// Run and the console use the national characters that SLANG has chosen; see
// [System.Charset].
//
// # Limits
//
//	drives                       0, 1 and 10
//	command line                 256 characters, 18 parameters (20 in release 4.1a)
//	name, password               14 characters
//	disk                         160, 320 or 640 KB, or the hard disk of 8.4 MB
//	files on a disk              as many as there is room for, at 512 bytes or more
//	procedures (command files)   one open at a time; 1000 started by one typed command
//	screen                       512 by 256 dots, black and white, in up to 16 windows
//	line in the editor           grows to 80 characters
package pcos
