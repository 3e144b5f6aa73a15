// Package udos is UDOS 2.2, on disk images and folders of any [afero.Fs]. UDOS ran
// on the Z80 half of the P8000, an East German development machine of 1987, and
// closely follows Zilog's system RIO.
//
//	sys := udos.New(udos.Config{Console: shell.NewConsole(in, out)})
//	err := sys.Mount(0, afero.NewOsFs(), "system.hfe") // an image
//	err = sys.Mount(1, mem, "/")                       // a folder
//	err = sys.Run(ctx, "COPY 0/README 1/README")       // mem now has README
//
// [System.Run] takes the original's commands, and runs the Z80 programs of UDOS and
// RIO from the disks. [System.Capture] also returns what they show. A failure is an
// [Error] with the original's code and text. To use a disk without the system and its
// protection of files, hand [Format] to package fs.
//
// A file name is [$DEVICE:][DRIVE/]NAME, and case matters.
//
// # Units and drivers
//
// All input and output goes through 21 numbered channels, the logical units. Each
// [Unit] is linked to a device, and each of its methods sends one of the original's
// requests to that device's driver. Commands and programs send the same requests.
//
// The device NDOS holds the files. A file is a row of records of one length, which
// can be inserted and deleted anywhere. [Unit.Reader] and [Unit.Writer] show a file
// as plain bytes. The device CON is the console, LP is the printer, and FLOPPY is
// the disks' bare sectors. [System.AddDriver] adds a [Driver] of your own.
//
// # Limits
//
// Besides its own disks, it reads those of ZDOS, the file system of RIO. Each side of
// a two-sided ZDOS disk counts as a drive.
//
//	drives             0 to 3; 4 to 7 are the second sides of ZDOS disks
//	command            205 characters
//	file name          32 letters, digits and . _ ? starting with a letter
//	record length      128, 256, 512, 1024, 2048 or 4096 bytes
//	disk               2560 sectors of 256 bytes; a file needs 2 besides its data
//	open files         16
//	active devices     16
//	user's memory      4000H to FAFFH
package udos
