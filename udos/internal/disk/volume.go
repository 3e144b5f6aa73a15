package disk

import (
	"bytes"
	"errors"
	"fmt"
	iofs "io/fs"
	"time"

	"example.com/dosfamily/fs"
)

// view shows a Volume as an fs.Volume. It reads and writes whole files, and ignores
// their protection.
type view struct{ *Volume }

func (v view) Info() fs.Info {
	info := fs.Info{
		Label: v.Label(), Names: naming, ReadOnly: v.ReadOnly(),
		Size: int64(v.geometry.total() * v.SectorSize()), Free: int64(v.freeSectors() * v.SectorSize()),
	}
	if !v.zdos { // a ZDOS volume's files go onto the largest NDOS disk
		info.Geometry = v.geometry.String()
	}
	if len(v.disk.volumes) > 1 {
		info.Location = fmt.Sprint("side ", v.head)
	}
	if types, ok := v.DriveTypes(); ok {
		info.Attrs = fs.Attrs{"setfd": types.String()}
	}
	return info
}

func (v view) Check() fs.Report { return v.census(true) }

func (v view) List() ([]fs.File, error) {
	d := v.directory()
	var files []fs.File
	for _, e := range d.entries() {
		f := v.load(e)
		files = append(files, fs.File{
			Name:      e.Name,
			Size:      int64(f.Attributes.Size()),
			ModTime:   parseDate(f.Attributes.Date(AtModified)),
			Attrs:     f.attrs(),
			Hidden:    e.Secret,
			Structure: f.IsDirectory(),
			Damage:    f.scan(func(int, []byte) {}),
		})
	}
	fs.SetKeys(files)
	return files, d.err
}

// parseDate returns the zero time for what is no date.
func parseDate(date []byte) time.Time {
	t, _ := time.Parse(DateLayout, string(date[:DateDigits]))
	return t
}

// scan hands over the contents of each intact sector, with their offset in the file.
// Its error names the ranges that are lost.
func (f *File) scan(take func(offset int, data []byte)) error {
	var damage *fs.DamageError
	size, share := f.Attributes.Size(), min(f.RecordLength(), f.v.SectorSize())
	for n, at := range f.records {
		for i := range f.sectorsPerRecord() {
			start := min(n*f.RecordLength()+i*share, size)
			end := min(start+share, size)
			data, err := f.v.ReadSector(at.plus(i))
			switch {
			case at == None && f.fault != nil:
				damage = damage.Add(int64(start), int64(end), f.fault)
			case err != nil:
				damage = damage.Add(int64(start), int64(end), err)
			default:
				take(start, data[:end-start])
			}
		}
	}
	if damage == nil && f.fault != nil {
		damage = damage.Add(int64(size), int64(size), f.fault)
	}
	return damage.Err()
}

func (v view) Read(key string) ([]byte, error) {
	f, err := v.Find(key)
	if err != nil {
		return nil, err
	}
	contents := make([]byte, f.Attributes.Size())
	return contents, f.scan(func(offset int, data []byte) { copy(contents[offset:], data) })
}

// change runs an edit of one file, all or nothing.
func (v view) change(key string, edit func(*File) error) error {
	defer func() { v.revision++ }()
	return v.atomically(func() error {
		f, err := v.Find(key)
		switch {
		case err != nil:
			return err
		case f.IsDirectory():
			return fs.ErrStructure
		}
		return edit(f)
	})
}

func (v view) Write(key string, data []byte, attrs fs.Attrs) error {
	return v.atomically(func() error {
		if _, err := v.Find(key); !errors.Is(err, iofs.ErrNotExist) {
			return v.change(key, func(f *File) error { return f.replace(data, attrs) })
		}
		name, _ := fs.SplitKey(key)
		if !Holds(name) {
			return fs.ErrBadName
		}
		a := DefaultAttributes()
		if !isText(data) {
			a[AtType] = Binary
		}
		// Adding at the end lets a folder load in the order that it was saved in.
		f, err := v.create(name, a, v.directory().lastInUse())
		if err != nil {
			return err
		}
		return f.replace(data, attrs)
	})
}

// isText reports whether data is all printable ASCII and white space.
func isText(data []byte) bool {
	return !bytes.ContainsFunc(data, func(r rune) bool { return r > '~' || r < ' ' && (r < '\t' || r > '\r') })
}

// replace gives a file new contents, and the attributes that attrs names.
func (f *File) replace(data []byte, attrs fs.Attrs) error {
	a := f.Attributes
	end, err := a.apply(attrs, len(data))
	if err != nil {
		return err
	}
	if err := f.Delete(0, f.Len()); err != nil {
		return err
	}
	records := a.layOut(data, end)
	if err := f.SetAttributes(a); err != nil {
		return err
	}
	return f.Insert(0, records)
}

// layOut returns contents as whole records, and sets the byte count.
func (a *Attributes) layOut(data []byte, end ending) []byte {
	length := a.Get(RecordLength)
	count := len(data) % length
	size := (len(data) + length - 1) / length * length
	filler := byte(EndMark)
	switch {
	case a.WholeRecords():
		filler = 0
		count = length
		if end.count != usualCount {
			count = end.count
		}
	case count > 0: // the last record has room for the end mark
	case a.needsEmptyRecord(data, end):
		size += length
	case len(data) > 0:
		count = length
	}
	a.Set(ByteCount, count)
	records := bytes.Repeat([]byte{filler}, size)
	copy(records, data)
	copy(records[len(data):], end.tail)
	return records
}

// needsEmptyRecord reports whether contents that fill their last record are followed by
// one more, with a byte count of 0. A text has its end mark there, unless its ending
// says otherwise.
func (a *Attributes) needsEmptyRecord(data []byte, end ending) bool {
	switch {
	case len(end.tail) > 0:
		return true
	case len(data) == 0:
		return false
	case a.Type() == ASCII:
		return end.count != a.Get(RecordLength)
	}
	return end.count == 0
}

func (v view) Remove(key string) error { return v.change(key, (*File).Erase) }

func (v view) Rename(key, name string) error {
	return v.change(key, func(f *File) error { return f.Rename(name) })
}

func (v view) SetAttrs(key string, attrs fs.Attrs) error {
	return v.change(key, func(f *File) error {
		a := f.Attributes
		end, err := a.apply(attrs, a.Size())
		if err != nil {
			return err
		}
		sameLayout := a.Get(RecordLength) == f.RecordLength() && a.Size() == f.Attributes.Size()
		if sameLayout && end.count == usualCount && end.tail == nil {
			return f.SetAttributes(a)
		}
		data, err := v.Read(key)
		if err != nil {
			return err
		}
		return f.replace(data, attrs)
	})
}
