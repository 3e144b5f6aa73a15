package fs

import (
	"fmt"
	"slices"
)

// A Report is the result of [Volume.Check].
type Report struct {
	Problems []Problem

	// Map has one row for each track, and in it the use of each sector.
	Map [][]Use
}

// A Problem is one fault of a volume.
type Problem struct {
	Kind   ProblemKind
	File   string // the name of the file concerned, if there is one
	Detail string

	// Harmless marks a flaw that the original system leaves on intact disks.
	Harmless bool
}

func (p Problem) String() string {
	if p.File == "" {
		return fmt.Sprintf("%s: %s", p.Kind, p.Detail)
	}
	return fmt.Sprintf("%s: %s: %s", p.File, p.Kind, p.Detail)
}

// A ProblemKind says what sort of fault a Problem is.
type ProblemKind string

// These faults make a volume unsafe to write.
const (
	CrossLinked  ProblemKind = "cross-linked"  // two files own one sector
	MarkedFree   ProblemKind = "marked free"   // the next write could take a file's sector
	OutOfRange   ProblemKind = "out of range"  // a file's space lies outside the disk
	BrokenChain  ProblemKind = "broken chain"  // a link leads nowhere, or in a circle
	BadDirectory ProblemKind = "bad directory" // the directory or allocation table is unreadable
)

// These faults put no other file at risk.
const (
	BadSector ProblemKind = "bad sector"
	LostSpace ProblemKind = "lost space" // allocated, but to no file
	WrongHash ProblemKind = "wrong hash" // the system cannot find the file by its name
	WrongSize ProblemKind = "wrong size" // a recorded length or count disagrees with the facts
)

// Unsafe returns the first problem that makes writing dangerous, or nil.
func (r Report) Unsafe() error {
	for _, p := range r.Problems {
		switch p.Kind {
		case CrossLinked, MarkedFree, OutOfRange, BrokenChain, BadDirectory:
			return fmt.Errorf("writing could do further damage (%s)", p)
		}
	}
	return nil
}

// A Use says what a sector holds.
type Use byte

// The uses of a sector.
const (
	UseFree      Use = iota
	UseFile          // part of a file
	UseStructure     // boot code, directory or allocation table
	UseLost          // allocated to no file
	UseShared        // claimed twice
	UseBad           // unreadable
)

// A Census builds a Report. A Volume tells it who claims which sector, and it
// works out what is shared, lost or wrongly free.
type Census struct {
	uses     []Use
	owners   []int32 // for each sector, its owner's index in files plus 1; 0 for none
	files    []string
	bad      []int
	problems []Problem
}

// NewCensus starts the census of a volume whose sectors count from 0.
func NewCensus(sectors int) *Census {
	sectors = max(sectors, 0)
	return &Census{uses: make([]Use, sectors), owners: make([]int32, sectors)}
}

// Note records a problem, unless the file already has one of that kind.
func (c *Census) Note(kind ProblemKind, file, format string, args ...any) {
	known := file != "" && slices.ContainsFunc(c.problems, func(p Problem) bool {
		return p.Kind == kind && p.File == file
	})
	if !known {
		c.problems = append(c.problems, Problem{Kind: kind, File: file, Detail: fmt.Sprintf(format, args...)})
	}
}

// Claim records that a file owns a run of sectors, as UseFile or UseStructure.
func (c *Census) Claim(file string, use Use, first, count int) {
	if n := len(c.files); n == 0 || c.files[n-1] != file {
		c.files = append(c.files, file)
	}
	if first < 0 || first+count > len(c.uses) {
		c.Note(OutOfRange, file, "sectors %d-%d, on a disk of %d", first, first+count-1, len(c.uses))
	}
	shared := false
	for n := max(first, 0); n < min(first+count, len(c.uses)); n++ {
		if c.owners[n] == 0 {
			c.uses[n] = use
			c.owners[n] = int32(len(c.files))
			continue
		}
		if !shared {
			c.Note(CrossLinked, file, "sector %d also belongs to %s", n, c.owner(n))
		}
		c.uses[n] = UseShared
		shared = true
	}
}

// Bad records that a sector is unreadable.
func (c *Census) Bad(sector int) {
	if 0 <= sector && sector < len(c.uses) {
		c.bad = append(c.bad, sector)
	}
}

func (c *Census) owner(sector int) string {
	if c.owners[sector] == 0 {
		return ""
	}
	return c.files[c.owners[sector]-1]
}

// Report ends the census by comparing the claims with the allocation table.
// For a volume that has no such table, allocated may be nil.
func (c *Census) Report(perTrack int, allocated func(sector int) bool) Report {
	perTrack = max(perTrack, 1)
	if allocated != nil {
		c.compareWithTable(allocated)
	}
	for _, n := range c.bad {
		c.uses[n] = UseBad
		detail := fmt.Sprintf("sector %d (track %d)", n, n/perTrack)
		c.problems = append(c.problems, Problem{Kind: BadSector, File: c.owner(n), Detail: detail})
	}
	return Report{c.problems, slices.Collect(slices.Chunk(c.uses, perTrack))}
}

// compareWithTable notes the sectors that are allocated to no file, and those that
// a file owns although they are free.
func (c *Census) compareWithTable(allocated func(sector int) bool) {
	lost := 0
	noted := int32(0) // the last owner for which a free sector was reported
	for n, owner := range c.owners {
		switch taken := allocated(n); {
		case owner == 0 && taken:
			c.uses[n] = UseLost
			lost++
		case owner != 0 && !taken && owner != noted:
			c.Note(MarkedFree, c.owner(n), "sector %d is free in the allocation table", n)
			noted = owner
		}
	}
	if lost > 0 {
		c.Note(LostSpace, "", "%d sectors are allocated to no file", lost)
	}
}
