package fs

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// A refusal is a save that the host will never accept, as opposed to one that
// failed this time. The drive drops the changes and goes back to the host's copy.
type refusal struct {
	path     string
	reason   error
	protects bool // no other change can be saved either, so the disk becomes write-protected
}

func (r *refusal) Error() string {
	if r.protects {
		return fmt.Sprintf("%s: %v, so the change was not saved and %v", r.path, r.reason, ErrReadOnly)
	}
	return fmt.Sprintf("%s: %v, so the change was not saved", r.path, r.reason)
}

func (r *refusal) Unwrap() []error {
	if r.protects {
		return []error{r.reason, ErrReadOnly}
	}
	return []error{r.reason}
}

// refuse returns the refusal of one change, after which the drive goes on working.
func refuse(path string, reason error) error { return &refusal{path: path, reason: reason} }

// protectIfDenied turns the host's denial of a write into a refusal that
// write-protects the disk. It returns any other error as it is.
func protectIfDenied(path string, err error) error {
	if _, refused := errors.AsType[*refusal](err); refused || !isDenial(err) {
		return err
	}
	return &refusal{path: path, reason: cannotWrite(err), protects: true}
}

func cannotWrite(denial error) error {
	return fmt.Errorf("the host does not allow writing there (%w)", withoutPath(denial))
}

// isDenial reports whether the host will not do something, however often it is asked.
func isDenial(err error) bool {
	return errors.Is(err, iofs.ErrPermission) || errors.Is(err, syscall.EROFS) || isUnsupported(err)
}

// isUnsupported also goes by the message, because network back ends have error
// types of their own that match nothing in the standard library.
func isUnsupported(err error) bool {
	if err == nil {
		return false
	}
	message := strings.ToLower(withoutPath(err).Error())
	return errors.Is(err, errors.ErrUnsupported) ||
		strings.Contains(message, "unsupported") || strings.Contains(message, "not supported")
}

// withoutPath leaves out the operation and the path, which is often that of a
// temporary file and would mean nothing to the user.
func withoutPath(err error) error {
	switch err.(type) {
	case *iofs.PathError, *os.LinkError:
		return errors.Unwrap(err)
	}
	return err
}

// hostError puts a path before an error. If the error names that path already, it
// drops that mention, together with the host's name for the operation.
func hostError(path string, err error) error {
	if pathErr, ok := err.(*iofs.PathError); ok && filepath.Base(pathErr.Path) == filepath.Base(path) {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// isErrno reports whether an error comes from the operating system.
func isErrno(err error) bool {
	_, ok := errors.AsType[syscall.Errno](err)
	return ok
}

// plainReason leaves out what a refusal says about the drive. It is for writes
// that involve no drive, such as an export.
func plainReason(err error) error {
	if refused, ok := errors.AsType[*refusal](err); ok {
		return refused.reason
	}
	return err
}
