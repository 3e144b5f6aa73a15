// Package ptdos is PTDOS 1.5, Processor Technology's disk operating system for
// the Sol-20 computer and its disk drive, the Helios II. It works on disk images
// and folders of any [afero.Fs].
//
//	sys := ptdos.New(ptdos.Config{Console: shell.NewConsole(in, out)})
//	err := sys.Mount(0, afero.NewOsFs(), "system.svh")  // an image
//	err = sys.Mount(1, mem, "/")                        // a folder
//	err = sys.Run(ctx, "ASSM PROG.S/1,,PROG/1; PROG/1") // assemble and run
//
// [System.Run] takes the original's command lines. A name that is not a built-in
// command is the name of a program, whose 8080 code runs on an emulated processor.
// PTDOS calls a program an image file, and a disk drive a unit.
//
// Commands and programs reach files through the original's system calls. Those
// are the methods of [System] and [File], and each one's comment gives its
// original name. A failure is an [Error] with the original's code and text. To use
// a disk without the system and its protection attributes, hand [Format] to
// package fs.
//
// A file's name is NAME or NAME/UNIT, in upper or lower case. An open file has a
// number, and stays open from one command to the next. Devices are files too.
// Files 0 and 1 are the keyboard and the screen. The device NULL and the cassette
// recorders CTAPE1 and CTAPE2 can be opened by name, and [System.AddDriver] adds more.
//
// All of this follows the manual. No real diskette has confirmed the disk format.
//
// # Limits
//
//	units                          0 to 7
//	command line                   80 characters; a command in a file, 255
//	name                           8 characters, none of them blank or # , / ; < = >
//	files on a disk                192, of which 4 are the disk's own
//	block                          1 to 4095 bytes
//	disk                           1232 sectors, or 365 KB in the usual blocks of 1216 bytes
//	open files                     48, or 7 to 255 by CONFIGR
//	buffer area                    5120 bytes, or more by SET BU
//	random access                  a file's first 128 blocks
//	macros                         36 within one another, 35 parameters each
//	command files started          1000 by one typed line
//	assembly                       99999 lines or 4 MiB, COPY files 8 deep
//	text in EDIT                   32 KB, less by SET BU
//	one file in PRINT              99999 lines, 9999 pages
//	one command's read of a device 4 MiB
package ptdos
