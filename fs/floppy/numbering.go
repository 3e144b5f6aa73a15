package floppy

import (
	"bytes"
	"slices"
)

// A numbering says what the ID fields of a disk should name at each position of
// the heads. A sector whose ID says otherwise was read from another track.
//
// It has to be learnt from the disk. A diskette of 40 tracks that is captured in
// an 80-track drive has track n on cylinder 2n, some formats count their tracks
// from 1, and some write 0 for the head on both sides.
type numbering struct {
	perID int // cylinders for each track number: 1 or 2
	shift int // the track number on cylinder 0

	// sides is nil until it is first needed.
	sides *sideNumbering
}

// A sideNumbering has the head numbers that do not belong on each side.
type sideNumbering struct{ foreign [2]int }

// noHead is a head number that no ID field has.
const noHead = -1

// sampleSize is how many tracks are asked about the numbering. They are the
// first ones, because every format starts there, and a drive that misses a step
// is still right about the tracks before.
const sampleSize = 7

// Step returns the number of cylinders from one track to the next. It is 2 for a
// diskette of 40 tracks in an 80-track drive, and otherwise 1. With a step of 2,
// the odd cylinders may be empty, echo a neighbour, or hold an older format.
func (d *Disk) Step() int {
	if d.isDoubled() || d.container.hasIDs() && d.learnNumbering().perID == 2 {
		return 2
	}
	// Where the IDs count cylinders, only the empty ones between can tell.
	const fewestCylinders = 5
	if d.Cylinders() < fewestCylinders {
		return 1
	}
	for cylinder := 1; cylinder < d.Cylinders(); cylinder += 2 {
		if len(d.Track(cylinder, 0)) > 0 {
			return 1
		}
	}
	if len(d.Track(2, 0)) == 0 && len(d.Track(4, 0)) == 0 {
		return 1
	}
	return 2
}

// belongsAt reports whether a sector's ID field suits the track on which it lies.
func (d *Disk) belongsAt(s *Sector, a Address) bool {
	if !d.container.hasIDs() || d.cylinders[a.Cylinder][a.Head].formatted {
		return true
	}
	n := d.learnNumbering()
	if !n.fits(a.Cylinder, s.Cylinder) {
		return false
	}
	if int(s.Head) == a.Head {
		return true
	}
	if n.sides == nil {
		n.sides = d.learnSides(n.perID)
	}
	return int(s.Head) != n.sides.foreign[a.Head]
}

// isDisplaced reports whether the track in the middle of the disk is another's.
// A missed step displaces all later tracks, and the directories lie about there.
func (d *Disk) isDisplaced() bool {
	if !d.container.hasIDs() {
		return false
	}
	perID := d.learnNumbering().perID
	middle := Address{Cylinder: d.Cylinders() / 2 / perID * perID}
	sectors := d.Track(middle.Cylinder, middle.Head)
	return len(sectors) > 0 && !slices.ContainsFunc(sectors, func(s Sector) bool { return d.belongsAt(&s, middle) })
}

// fits reports whether an ID field's track number is right for a cylinder.
func (n *numbering) fits(cylinder int, id byte) bool {
	switch {
	case cylinder%n.perID != 0:
		// Between the tracks, only an older format of 80 tracks can be right.
		return int(id) == cylinder
	case cylinder == 0 && id == 0:
		// A boot track may keep its number while the others are shifted.
		return true
	}
	return id == byte(cylinder/n.perID+n.shift)
}

func (d *Disk) learnNumbering() *numbering {
	if d.numbering != nil {
		return d.numbering
	}
	d.numbering = &numbering{perID: 1}
	if d.startsPlainly() {
		return d.numbering
	}
	// Only even cylinders can tell the step, since the odd ones may hold anything.
	even := d.sample(2)
	_, singleVotes := commonShift(even, 1)
	_, doubleVotes := commonShift(even, 2)
	if doubleVotes > singleVotes && 2*doubleVotes > len(even) && doubleVotes > 2 {
		d.numbering.perID = 2
	}

	perID := d.numbering.perID
	tracks := d.sample(perID)
	shift, votes := commonShift(tracks, perID)
	if 2*votes > len(tracks) && holdsFromStart(shift, tracks, perID) {
		d.numbering.shift = shift
	}
	return d.numbering
}

// holdsFromStart tells a disk's own shift from that of a missed step, which
// begins further in, and displaces all later tracks alike. A boot track may be
// numbered apart from the rest. But if the numbers after it fall behind, the
// drive has missed its very first step.
func holdsFromStart(shift int, tracks []sampledTrack, perID int) bool {
	if tracks[0].shift(perID) == shift {
		return true
	}
	return shift > 0 && tracks[1].shift(perID) == shift
}

// startsPlainly reports whether the first tracks carry their cylinders' numbers,
// as those of nearly all disks do. That saves decoding a whole sample.
func (d *Disk) startsPlainly() bool {
	for _, cylinder := range []int{0, 1, 2} {
		sectors := d.Track(cylinder, 0)
		if len(sectors) == 0 || int(sectors[0].Cylinder) != cylinder {
			return false
		}
	}
	return true
}

// A sampledTrack is a cylinder, and the track number that its ID fields name.
type sampledTrack struct{ cylinder, id int }

func (t sampledTrack) shift(perID int) int { return t.id - t.cylinder/perID }

// sample returns the first formatted tracks of side 0, on every nth cylinder.
func (d *Disk) sample(every int) []sampledTrack {
	var tracks []sampledTrack
	for cylinder := 0; cylinder < d.Cylinders() && len(tracks) < sampleSize; cylinder += every {
		var ids []int
		for _, s := range d.Track(cylinder, 0) {
			ids = append(ids, int(s.Cylinder))
		}
		if id, count := commonest(ids); count > 0 {
			tracks = append(tracks, sampledTrack{cylinder, id})
		}
	}
	return tracks
}

// commonShift returns the shift that explains most of the tracks, and how many.
func commonShift(tracks []sampledTrack, perID int) (shift, votes int) {
	shifts := make([]int, len(tracks))
	for i, t := range tracks {
		shifts[i] = t.shift(perID)
	}
	return commonest(shifts)
}

// commonest returns the value that occurs most often, and the first among equals.
func commonest(values []int) (value, count int) {
	counts := map[int]int{}
	for _, v := range values {
		counts[v]++
	}
	for _, v := range values {
		if counts[v] > count {
			value, count = v, counts[v]
		}
	}
	return value, count
}

// learnSides finds out whether the ID fields tell the two sides apart.
func (d *Disk) learnSides(step int) *sideNumbering {
	var usual [2]int
	for head := range usual {
		var numbers []int
		for i := range sampleSize {
			for _, s := range d.Track(i*step, head) {
				numbers = append(numbers, int(s.Head))
			}
		}
		if len(numbers) == 0 {
			return &sideNumbering{[2]int{noHead, noHead}}
		}
		usual[head], _ = commonest(numbers)
	}
	switch {
	case usual[0] != usual[1]:
		return &sideNumbering{[2]int{usual[1], usual[0]}}
	case d.sidesAreEqual():
		// A drive with one head gives side 0 again when it is asked for side 1.
		return &sideNumbering{[2]int{noHead, usual[0]}}
	}
	return &sideNumbering{[2]int{noHead, noHead}}
}

// sidesAreEqual reports whether side 1 repeats side 0, on a disk that has more
// on it than the formatter's fill.
func (d *Disk) sidesAreEqual() bool {
	hasContents := false
	for cylinder := range d.Cylinders() {
		for _, back := range d.Track(cylinder, 1) {
			for _, front := range d.Track(cylinder, 0) {
				if front.Number != back.Number || front.Bad || back.Bad {
					continue
				}
				if !bytes.Equal(front.Data, back.Data) {
					return false
				}
				hasContents = hasContents || !isUniform(front.Data)
			}
		}
	}
	return hasContents
}
