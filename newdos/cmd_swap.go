package newdos

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/dosfamily/newdos/internal/diskopt"
	"example.com/dosfamily/shell"
)

// This file lets COPY and FORMAT work with fewer drives than disks, by asking
// the user to swap the disks.

// systemDrive is the drive in which the original needs its own disk.
const systemDrive = 0

// A role is what a disk is to COPY or FORMAT.
type role int

const (
	roleSystem role = iota
	roleSource
	roleDestination
	roles
)

func (r role) String() string { return [...]string{"** SYSTEM **", "SOURCE", "DESTINATION"}[r] }

// A swapper knows which disks the operator has to put in. The zero swapper asks
// for none.
type swapper struct {
	drive   [roles]int
	swapped [roles]bool // it is not in its drive until it has been asked for
	present role        // the role of the disk that was last asked for
}

// mount asks for a disk, unless it is known to be there. The user can answer
// with host commands before pressing ENTER.
func (j *job) mount(w *swapper, r role) error {
	if !w.swapped[r] || w.present == r {
		return nil
	}
	w.present = r
	if w.drive[r] == systemDrive {
		w.swapped[roleSystem] = true
	}
	return j.awaitEnter(j.ctx, fmt.Sprintf(`PRESS "ENTER" WHEN %v  DISKETTE MOUNTED ON DRIVE %d`, r, w.drive[r]))
}

// remountSystem ends a command whose outcome is err. It asks nothing of a user
// who has interrupted it.
func (j *job) remountSystem(w *swapper, err error) error {
	if isInterruption(err) {
		return err
	}
	mountErr := j.mount(w, roleSystem)
	return cmp.Or(err, mountErr)
}

// isInterruption reports whether an error comes from the user or the host, and
// not from the DOS.
func isInterruption(err error) bool {
	_, fromDOS := errors.AsType[shell.SystemError](err)
	return err != nil && !fromDOS
}

// planSwaps has a whole-disk command ask for each of its disks, unless one in
// drive 0 is the system's own.
func (j *diskJob) planSwaps(disks ...role) error {
	if j.has(diskopt.NDMW) {
		return nil
	}
	w := &j.swaps
	shared := len(disks) > 1 && w.drive[roleSource] == w.drive[roleDestination]
	for _, r := range disks {
		w.swapped[r] = true
		if w.drive[r] == systemDrive && !shared && !j.hasOwnGeometry(r) {
			answer, err := j.ask(j.ctx, fmt.Sprintf("ARE SYSTEM AND %v THE SAME DISKETTE?  (Y OR N) ", r), "YN")
			if err != nil {
				return err
			}
			w.swapped[r] = answer == 'N'
		}
	}
	return nil
}

// hasOwnGeometry reports whether an option gives a disk another PDRIVE entry than
// its drive's. Such a disk cannot be the system's.
func (j *diskJob) hasOwnGeometry(r role) bool {
	if r == roleSource {
		return j.has(diskopt.SPDN)
	}
	return j.has(diskopt.DPDN)
}
