// Package newdos is NEWDOS/80 version 2, the disk operating system of the
// TRS-80, on disk images and folders of any [afero.Fs].
//
//	sys := newdos.New(newdos.Config{Console: shell.NewConsole(in, out)})
//	err := sys.Mount(0, afero.NewOsFs(), "games.dsk") // an image
//	err = sys.Mount(1, mem, "/")                      // a folder
//	err = sys.Run(ctx, "COPY ADV/BAS:0 :1")           // mem now has ADV.BAS
//
// [System.Run] takes the original's commands. The commands reach files through
// the original's calls, which are the methods of [System] and [FCB]. A failure
// is an [Error] with the original's code and text. To use a disk without the
// DOS and its passwords, hand [Format] to package fs.
//
// A filespec is NAME[/EXT][.PASSWORD][:DRIVE], in either case.
//
// # Limits
//
//	drives                   0 to 3
//	command line             79 characters
//	name, extension          8 and 3 letters or digits, starting with a letter
//	files on a disk          62 to 222, by the directory's size
//	record length            1 to 256 bytes
//	disk                     192 lumps, which is 1920 KB
package newdos
