package pcos

import (
	"fmt"
	"strings"

	"example.com/dosfamily/pcos/internal/release"
)

// A Release is a version of PCOS.
type Release int

// The releases. They share the disk format.
const (
	Release20 Release = iota // as its manual describes it
	Release41                // 4.1a, as it was seen to behave
)

// traits describes the release. A value that is no release counts as Release20.
func (r Release) traits() *release.Traits {
	if r == Release41 {
		return release.V41
	}
	return release.V20
}

// Code returns the number that an error has in this release.
func (r Release) Code(e Error) int { return r.traits().ErrorNumber(e.Code()) }

// String returns "2.0" or "4.1".
func (r Release) String() string { return r.traits().Name }

// Set takes what String returns, so that a *Release is a flag.Value.
func (r *Release) Set(name string) error {
	for _, known := range []Release{Release20, Release41} {
		if name == known.String() || strings.EqualFold(name, known.traits().Revision) {
			*r = known
			return nil
		}
	}
	return fmt.Errorf("the release %q is neither 2.0 nor 4.1", name)
}
