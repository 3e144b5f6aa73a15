// Package fs connects the file systems of old machines to any [afero.Fs].
//
// A [Format] describes one system's media, and decodes an image into a [Disk]
// with one or more volumes. A [Volume] lists, reads and writes files by the
// system's own names, without regard to passwords. A [Drive] keeps a disk in
// step with the host, where it is either an image file or a folder of ordinary
// files:
//
//	drive, err := fs.Open(afero.NewOsFs(), "games.dsk", newdos.Format, udos.Format)
//	data, err := drive.Read("ADV/BAS")                    // by the system's name
//	data, err = afero.ReadFile(fs.Afero(drive), "ADV.BAS") // or as an afero.Fs
//
// Changes stay in memory until [Drive.Save]. It refuses to overwrite what someone
// else has changed, and at every moment the host has each file's old or new
// contents whole. A folder's sidecar is the one extra file in which it keeps
// attributes and the order of the directory.
//
// # Limits
//
//	image file, also once unpacked   64 MiB
//	sidecar of a folder              16 MiB
//	wait for another writer's lock   10 s
//	wait for a running command       10 s
package fs
