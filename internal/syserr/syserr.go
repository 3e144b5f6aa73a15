// Package syserr adds causes to the original systems' error codes. Whether the
// result is still a [shell.SystemError] decides whether the user is told more
// than the system showed.
package syserr

import (
	"errors"
	"fmt"

	"example.com/dosfamily/shell"
)

// Explained returns a code with a cause that the user needs to be told.
func Explained(code shell.SystemError, cause error) error { return fmt.Errorf("%w: %w", code, cause) }

// Explainedf is Explained for a cause that is formatted as by [fmt.Errorf].
func Explainedf(code shell.SystemError, format string, args ...any) error {
	return Explained(code, fmt.Errorf(format, args...))
}

// Caused returns a code that says enough, but also matches its cause in [errors.Is].
func Caused(code shell.SystemError, cause error) error { return caused{code, cause} }

type caused struct {
	shell.SystemError
	cause error
}

func (c caused) Unwrap() []error { return []error{c.SystemError, c.cause} }

// Join is [errors.Join], except that it returns a lone error as it is.
func Join(a, b error) error {
	switch {
	case b == nil || a == b:
		return a
	case a == nil:
		return b
	}
	return errors.Join(a, b)
}
