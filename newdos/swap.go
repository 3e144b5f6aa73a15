package newdos

import (
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/shell"
)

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
	present role        // of the last one that was asked for
}

// mount asks for a disk, unless it is known to be there. The user can answer
// with host commands before pressing ENTER.
func (s *System) mount(ctx context.Context, w *swapper, r role) error {
	if !w.swapped[r] || w.present == r {
		return nil
	}
	w.present = r
	return s.awaitEnter(ctx, fmt.Sprintf(`PRESS "ENTER" WHEN %v  DISKETTE MOUNTED ON DRIVE %d`, r, w.drive[r]))
}

// remountSystem ends a command whose outcome is err. It asks nothing of a user
// who has interrupted it.
func (s *System) remountSystem(ctx context.Context, w *swapper, err error) error {
	if _, ours := errors.AsType[shell.SystemError](err); err != nil && !ours {
		return err
	}
	if mountErr := s.mount(ctx, w, roleSystem); mountErr != nil && err == nil {
		return mountErr
	}
	return err
}

// planSwaps has a whole-disk command ask for each of its disks, unless one in
// drive 0 is the system's own.
func (s *System) planSwaps(ctx context.Context, w *swapper, o *diskOptions, disks ...role) error {
	if o.has("NDMW") {
		return nil
	}
	shared := len(disks) > 1 && w.drive[roleSource] == w.drive[roleDestination]
	for _, r := range disks {
		w.swapped[r] = true
		if w.drive[r] == 0 && !shared {
			answer, err := s.ask(ctx, fmt.Sprintf("ARE SYSTEM AND %v THE SAME DISKETTE?  (Y OR N) ", r), "YN")
			if err != nil {
				return err
			}
			w.swapped[r] = answer == 'N'
		}
		w.swapped[roleSystem] = w.swapped[roleSystem] || w.drive[r] == 0 && w.swapped[r]
	}
	return nil
}

// consult asks what to do about a problem that has been shown. With NDMW nobody
// is there, and the command fails with unattended.
func (s *System) consult(ctx context.Context, o *diskOptions, unattended error) (retry bool, err error) {
	if o.has("NDMW") {
		return false, unattended
	}
	answer, err := s.ask(ctx, "REPLY C (CANCEL), R (RETRY) OR P (PROCEED)\n", "CRP")
	if answer == 'C' {
		return false, ErrTerminated
	}
	return answer == 'R', err
}
