// Package egos is EGOS 30.1, the operating system of the MC 80.3x of VEB
// Elektronik Gera, with its cassette on a folder or an image of any [afero.Fs].
//
//	sys := egos.New(egos.Config{Console: shell.NewConsole(in, out)})
//	err := sys.Mount(1, afero.NewOsFs(), "programs.tape") // or a folder
//	err = sys.Run(ctx, "READ DUMP.V")                     // from tape to memory
//	listing, err := sys.Capture(ctx, "CAT")               // DUMP is a command now
//
// EGOS has no disk, and keeps its files in memory. Each such file is an [Object]
// with a [Kind], perhaps a name, and the distance to the next object. Together they
// form the chain. The chain starts in the ROM, whose commands and drivers are objects
// too, and runs through up to eight banks of RAM, called segments. Any object of
// [KindCommand] is a command, and a Z80 runs the ones in RAM. A file on tape is a
// plain copy of some memory, with the headers of its objects.
//
// Input and output go through numbered units. The device table says which driver
// serves each unit, and a [Request] asks that driver for an operation.
//
// [System.Run] takes the original's commands. They are built on the original's
// calls, which are methods of [System] under the short names in its manual. The
// names on the right are additions for Go.
//
//	search the chain           RSU RSA RSF RLL               Objects, Chain
//	write to the display       OUT WBN WLN BFE CLB ROL ROU   Snapshot
//	read the keyboard          TST                           SpecialKey, SetSpecialKey
//	make requests of devices   NIXE CON LOUT LZOU            Devices, SetDevices, Output
//	reach other segments       LDIR LDDR CHL                 ReadMemory, WriteMemory
//
// The functions [ZLE], [HBS] and [VERA] are the calls for numbers.
//
// A failure is an [Error] with the original's code, and a program that crashes gives
// a *shell.Fault. A Go program adds to the chain with [System.Commands],
// [System.AddDriver] and [System.AddResetRoutine]. To use a tape without the system,
// hand [Format] to package fs.
//
// # Limits
//
//	drives                          one, with the number 1
//	command line                    81 characters
//	name on tape                    31 characters, the first a capital letter
//	files on a tape                 127; fewer if names have over 6 characters
//	file on tape                    64 KB, in blocks of 256 bytes
//	memory                          8 segments of 32 KB, and 16 KB that they share
//	device table                    19 entries
//	objects that Go adds            6 KB; each takes 5 bytes and its name
//	data from Go to a Z80 driver    1 KB in one request
package egos
