package ptdos

import (
	"context"

	"example.com/dosfamily/ptdos/internal/global"
)

// maxHeldEcho is how many bytes of commands wait for the echo file at most. It is
// more than a diskette holds.
const maxHeldEcho = 1 << 20

// echo copies a command to the echo file, which is often the system log, if the
// echo is on.
//
// While the disks are locked, or the file's disk is full or elsewhere, the commands
// wait in memory and are written once that has passed. After any other failure
// the echo is turned off, or no command could put it right.
func (s *System) echo(ctx context.Context, line string) error {
	if !s.globals.On(global.Echo) {
		return nil
	}
	f, err := s.File(ctx, s.globals[global.EchoFile])
	if err == nil {
		f.followRemount()
		err = f.writeEcho(line)
	}
	if line == "" {
		return nil // this was only a retry, and the next command will meet any failure
	}
	if err != nil && !mayPass(err) {
		s.globals.Turn(global.Echo, false)
	}
	return err
}

// followRemount lets an echo file go on after its own image or folder has been
// ejected and mounted again. To other open files that is another disk.
func (f *File) followRemount() {
	drive := f.sys.drives.Drive(f.unit)
	if f.drive != nil && drive != nil && drive.Path() == f.drive.Path() {
		f.drive = drive
	}
}

// writeEcho writes a line after any that are waiting. It reports a failure that
// may pass only once, and the user's own write lock not at all.
func (f *File) writeEcho(line string) error {
	if len(f.heldEcho) < maxHeldEcho {
		f.heldEcho = append(f.heldEcho, line...)
	}
	if len(f.heldEcho) == 0 {
		return nil
	}
	_, err := f.Write(f.heldEcho)
	if err == nil || !mayPass(err) {
		f.heldEcho = nil
		f.echoReported = false
		return err
	}
	if err == ErrWriteLocked || f.echoReported || line == "" {
		return nil
	}
	f.echoReported = true
	return err
}

// mayPass reports a failure to write that the user can put right with a command.
func mayPass(err error) bool {
	code, _, _ := codeOf(err)
	return code == ErrWriteLocked || code == ErrDiskFull || code == ErrNotReady || code == ErrFileIDConflict
}
