package pcos

import (
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/shell"
)

// maxFailures is the most failures that are kept for one command line.
const maxFailures = 20

// PrintError shows the message for the [Error] in err, if it holds one (call 88).
func (s *System) PrintError(err error) { s.printError("", err) }

// printError is PrintError with a subject, such as a file's name, before the message.
func (s *System) printError(subject string, err error) {
	number, ok := s.numberOf(err)
	if !ok {
		return
	}
	s.print(subject + s.errorMessage(number))
	if in, ok := err.(parameterError); ok {
		s.printf(" in parameter %d", in.position)
	}
	s.print("\n")
}

// numberOf returns the number that this release shows for the [Error] in err.
func (s *System) numberOf(err error) (number int, ok bool) {
	if renumbered, ok := errors.AsType[renumberedError](err); ok {
		return renumbered.number, true
	}
	code, ok := errors.AsType[Error](err)
	return s.release.ErrorNumber(code.Code()), ok
}

// errorMessage returns what the original shows for an error's number in this
// release. That is the bare number, until EPRINT has been loaded.
func (s *System) errorMessage(number int) string {
	if s.settings.isResident("EPRINT") {
		return s.explanation(number)
	}
	return fmt.Sprint("Error ", number)
}

// explanation returns EPRINT's line for an error's number in this release.
func (s *System) explanation(number int) string {
	return fmt.Sprintf("ERROR %3d --- %s", number, s.release.ErrorText(number))
}

// report shows a failure, and keeps it for Run to return. A command that goes on
// after a failure calls report itself. It does nothing for nil.
func (s *System) report(err error) {
	s.PrintError(err)
	s.note(err)
}

// note keeps a failure for Run to return, without showing it. It keeps the first
// failure of a command line, and each later one that has more to say than the
// original's message.
func (s *System) note(err error) {
	in, namesParameter := err.(parameterError)
	if namesParameter {
		err = in.error
	}
	if err != nil && len(s.failures) == 0 {
		s.blamedParameter = in.position
	}
	if err == nil || len(s.failures) >= maxFailures && !stops(err) {
		return
	}
	if shell.NeedsReport(err) {
		s.failures = append(s.failures, err)
	} else if len(s.failures) == 0 {
		s.failures = append(s.failures, s.renumbered(err))
	}
}

// renumbered makes an error's Code method give the number that this release shows.
func (s *System) renumbered(err error) error {
	code, _ := errors.AsType[Error](err)
	number, ok := s.numberOf(err)
	if !ok || number == code.Code() {
		return err
	}
	return renumberedError{err, number}
}

// stopped reports whether a failure so far must end the whole command line.
func (s *System) stopped() bool { return slices.ContainsFunc(s.failures, stops) }

// takeFailures returns the failures that have more to say than was shown, or else
// the first failure, and forgets them all.
func (s *System) takeFailures() error {
	all := s.failures
	s.failures = nil
	if len(all) > 1 && !shell.NeedsReport(all[0]) {
		all = all[1:]
	}
	if len(all) == 1 {
		return all[0]
	}
	return errors.Join(all...)
}
