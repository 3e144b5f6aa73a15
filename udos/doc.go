// Package udos is UDOS 2.2, the operating system of the P8000's Z80 part and a
// close relative of Zilog's RIO, on disk images and folders of any [afero.Fs].
//
//	sys := udos.New(udos.Config{Console: shell.NewConsole(in, out)})
//	err := sys.Mount(0, afero.NewOsFs(), "system.hfe") // an image
//	err = sys.Mount(1, mem, "/")                       // a folder
//	err = sys.Run(ctx, "COPY 0/README 1/README")       // mem now has README
//
// [System.Run] takes the original's commands, and runs Z80 programs from the
// disks. A failure is an [Error] with the original's code and text. To use a disk
// without the system and its protection, hand [Format] to package fs.
//
// A file name is [$DEVICE:][DRIVE/]NAME, and case matters.
//
// # Units and drivers
//
// All input and output goes through 21 logical units. Each [Unit] is linked to a
// device, and its methods are the original's requests. The device NDOS holds the
// files, as records of a fixed length that can be inserted and deleted anywhere.
// [Unit.Reader] and [Unit.Writer] show a file as plain bytes. CON is the console,
// LP the printer and FLOPPY the bare sectors, and [System.AddDriver] adds a [Driver]
// of your own. Commands and programs use the very same requests.
//
// # Limits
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
