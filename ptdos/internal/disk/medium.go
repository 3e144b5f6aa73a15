package disk

import (
	"bytes"
	"slices"
)

// A medium is the surface of a diskette, held as the records of an .svh image. A
// track takes memory only once it is used, because a new medium is made each time
// that a folder is loaded or saved.
type medium struct {
	head, tail []byte         // what the image has before and after its records
	tracks     [Tracks][]byte // nil for one that is as formatting left it
	borrowed   [Tracks]bool   // part of the caller's image, to be copied before any change
}

func formattedMedium() medium {
	head := make([]byte, svhHeaderSize)
	copy(head, svhMagic)
	for at, value := range map[int]uint16{svhVersionAt: svhVersion, svhDensityAt: 1, svhSidesAt: 1, svhTracksAt: Tracks, svhPerTrackAt: PerTrack} {
		le.PutUint16(head[at:], value)
	}
	return medium{head: head}
}

// unrecordedMedium has no headers and no data.
func unrecordedMedium() medium {
	m := formattedMedium()
	for track := range m.tracks {
		m.tracks[track] = make([]byte, trackSize)
	}
	return m
}

// formatRecord makes a record of zeros a free block.
func formatRecord(r []byte, number int) {
	r[recordFlagsAt] = hasHeader | hasData | dataStarts | dataEnds
	le.PutUint16(r[recordCountAt:], SectorSize)
	newHeader(placeOf(number), noPrevious, 0, SectorSize).put(r[recordHeaderAt:])
}

func formatTrack(records []byte, track int) {
	for sector := range PerTrack {
		formatRecord(records[sector*recordSize:], track*PerTrack+sector)
	}
}

// record returns the bytes that the image has for a sector.
func (m *medium) record(number int) []byte {
	track := number / PerTrack
	if m.tracks[track] == nil {
		m.tracks[track] = make([]byte, trackSize)
		formatTrack(m.tracks[track], track)
	}
	return m.tracks[track][number%PerTrack*recordSize:][:recordSize]
}

// header returns the header at p, also if the error is ErrWrongSector.
func (m *medium) header(p Place) (header, error) {
	r := m.record(p.number())
	switch h := parseHeader(r[recordHeaderAt:]); {
	case r[recordFlagsAt]&(hasHeader|badHeader) != hasHeader || h == conditionedHeader:
		return header{}, ErrNoHeader
	case h.self != p:
		return h, ErrWrongSector
	default:
		return h, nil
	}
}

// dataArea returns the part of a record that can hold data.
func dataArea(r []byte) []byte {
	if r[recordFlagsAt]&hasHeader != 0 {
		return r[recordDataAt:][:SectorSize]
	}
	return r[recordLaterAt:][:laterSectorSize]
}

// appendData appends the block at p, which may take up to so many sectors.
func (m *medium) appendData(data []byte, p Place, sectors int) ([]byte, error) {
	wantFlags := byte(hasData | dataStarts)
	for n := p.number(); n < p.number()+sectors; n++ {
		r := m.record(n)
		area := dataArea(r)
		count := int(le.Uint16(r[recordCountAt:]))
		if r[recordFlagsAt]&(hasData|dataStarts|badData) != wantFlags || count > len(area) {
			return data, ErrBadData
		}
		data = append(data, area[:count]...)
		if r[recordFlagsAt]&dataEnds != 0 {
			return data, nil
		}
		wantFlags = hasData
	}
	return data, ErrWrongSize
}

// unreadable reports a sector that a drive would fail on, whoever owns it.
func (m *medium) unreadable(number int) bool {
	flags := m.record(number)[recordFlagsAt]
	return flags&(badHeader|badData) != 0 || flags&hasData == 0
}

// own makes a track safe to change.
func (m *medium) own(track int) {
	if m.borrowed[track] {
		m.tracks[track] = slices.Clone(m.tracks[track])
		m.borrowed[track] = false
	}
}

func (m *medium) writeHeader(p Place, h header) {
	m.own(p.Track())
	r := m.record(p.number())
	r[recordFlagsAt] = r[recordFlagsAt]&^badHeader | hasHeader
	h.put(r[recordHeaderAt:])
}

// writeBlock writes a header and its data. Whatever else is in the records stays.
func (m *medium) writeBlock(p Place, h header, data []byte) {
	m.writeHeader(p, h)
	flags := byte(hasHeader | hasData | dataStarts)
	for n := p.number(); len(data) > 0; n++ {
		r := m.record(n)
		r[recordFlagsAt] = flags
		count := copy(dataArea(r), data)
		le.PutUint16(r[recordCountAt:], uint16(count))
		data = data[count:]
		if len(data) == 0 {
			r[recordFlagsAt] |= dataEnds
		}
		flags = hasData
	}
}

// erase makes a sector a free block.
func (m *medium) erase(number int) {
	m.own(number / PerTrack)
	clear(m.record(number))
	formatRecord(m.record(number), number)
}

func (m *medium) condition() {
	for n := range Sectors {
		m.writeBlock(placeOf(n), conditionedHeader, []byte{0xFF})
	}
}

func (m *medium) isConditioned() bool { return m.allRecords(isConditioned) }

// isBlank reports a diskette on which each sector is conditioned, or was never written.
func (m *medium) isBlank() bool {
	return m.allRecords(func(r []byte) bool { return isConditioned(r) || isUnrecorded(r) })
}

func (m *medium) allRecords(are func(record []byte) bool) bool {
	for n := range Sectors {
		if !are(m.record(n)) {
			return false
		}
	}
	return true
}

func isConditioned(record []byte) bool {
	return parseHeader(record[recordHeaderAt:]) == conditionedHeader
}
func isUnrecorded(record []byte) bool { return record[recordFlagsAt] == 0 }

// sameSector compares what a drive would read from a sector of two diskettes.
func sameSector(a, b []byte) bool {
	if !bytes.Equal(a[:recordLaterAt], b[:recordLaterAt]) { // the flags and the count
		return false
	}
	if a[recordFlagsAt]&hasHeader != 0 && parseHeader(a[recordHeaderAt:]) != parseHeader(b[recordHeaderAt:]) {
		return false
	}
	count := min(int(le.Uint16(a[recordCountAt:])), len(dataArea(a)))
	return bytes.Equal(dataArea(a)[:count], dataArea(b)[:count])
}
