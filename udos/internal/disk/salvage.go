package disk

import "slices"

// salvageRecords returns the directory's records when its descriptor or its
// pointers are damaged. To those that are still known it adds the ones that a
// search of the disk finds. Empty records are not found, and are not missed.
func (v *Volume) salvageRecords(known []Address) []Address {
	records := slices.DeleteFunc(slices.Clone(known), func(a Address) bool { return a == None })
	isKnown := map[Address]bool{}
	for _, a := range records {
		isKnown[a] = true
	}
	m := v.allocation()
	for n := range v.geometry.total() {
		a := v.geometry.address(n)
		// A free sector can hold a record that is out of date.
		mayBeUsed := m.err != nil || m.inUse(a)
		if !isKnown[a] && mayBeUsed && v.isDirectoryRecord(a) {
			records = append(records, a)
		}
	}
	return records
}

// isDirectoryRecord reports whether a sector holds directory entries. That is
// certain if one of them leads to a descriptor that points back at the sector.
func (v *Volume) isDirectoryRecord(a Address) bool {
	record, err := v.ReadSector(a)
	if err != nil {
		return false
	}
	entries, err := ParseRecord(record)
	if err != nil {
		return false
	}
	return slices.ContainsFunc(entries, func(e Listed) bool {
		if e.at == directoryAddress {
			return e.Name == DirectoryName && a.Track == directoryAddress.Track
		}
		descriptor, err := v.ReadSector(e.at)
		return err == nil && addressAt(descriptor, descriptorDirectory) == a &&
			ValidRecordLength(word(descriptor, descriptorAttributes+int(RecordLength)))
	})
}
