package egos

import (
	"cmp"
	"errors"
	iofs "io/fs"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/fs"
)

// Chain returns the named objects in RAM as a volume, of which [fs.Afero] makes
// an afero.Fs. A file is an object's contents, and its one attribute is "kind",
// in hexadecimal. A new file has [KindBinary]. The files are listed by kind, so
// a program comes before the relocation table of the same name.
//
// An object stays where it is unless its length or that of its name changes.
// Then it goes to the first free space that is large enough.
func (s *System) Chain() fs.Volume { return chainVolume{s} }

type chainVolume struct{ sys *System }

// validObjectName accepts a name that can be typed as one word, and that CAT shows whole.
func validObjectName(name string) bool {
	return name != "" && len(name) <= nameColumns && !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r >= nameEnd })
}

func (v chainVolume) inRAM() ([]Object, error) {
	objects, err := v.sys.Objects()
	return slices.DeleteFunc(objects, func(o Object) bool { return o.At.inROM() }), err
}

func (v chainVolume) named() ([]Object, error) {
	objects, err := v.inRAM()
	objects = slices.DeleteFunc(objects, func(o Object) bool { return o.Name == "" })
	slices.SortStableFunc(objects, func(a, b Object) int { return cmp.Compare(a.Kind, b.Kind) })
	return objects, err
}

func (v chainVolume) Info() fs.Info {
	info := fs.Info{Names: fs.Naming{Valid: validObjectName, Rule: "a name has up to 29 characters of ASCII, and no blank"}}
	objects, _ := v.inRAM() // what lies past a break is out of reach
	for _, o := range objects {
		info.Size += int64(o.Size())
		if o.Kind == KindFree {
			info.Free += int64(o.Size())
		}
	}
	return info
}

func (v chainVolume) List() ([]fs.File, error) {
	objects, err := v.named()
	files := make([]fs.File, len(objects))
	for i, o := range objects {
		files[i] = fs.File{Name: o.Name, Size: int64(o.Size()), Attrs: fs.Attrs{"kind": HBS(byte(o.Kind))}}
	}
	fs.SetKeys(files)
	return files, err
}

func (v chainVolume) lookup(key string) (Object, error) {
	name, nth := fs.SplitKey(key)
	objects, err := v.named()
	for _, o := range objects {
		if o.Name != name {
			continue
		}
		nth--
		if nth == 0 {
			return o, nil
		}
	}
	if err != nil { // the object may lie past the break
		return Object{}, err
	}
	return Object{}, iofs.ErrNotExist
}

func (v chainVolume) Read(key string) ([]byte, error) {
	o, err := v.lookup(key)
	if err != nil {
		return nil, err
	}
	return v.sys.ReadMemory(o.Body, o.Size()), nil
}

func (v chainVolume) Write(key string, data []byte, attrs fs.Attrs) error {
	o, err := v.lookup(key)
	if errors.Is(err, iofs.ErrNotExist) {
		name, _ := fs.SplitKey(key)
		if !validObjectName(name) {
			return fs.ErrBadName
		}
		o, err = Object{Kind: KindBinary, Name: name}, nil
	}
	if err != nil {
		return err
	}
	o.Kind, err = parseKind(attrs, o.Kind)
	if err != nil {
		return err
	}
	return v.store(o, data)
}

// store writes an object. A new one has no address yet.
func (v chainVolume) store(o Object, data []byte) error {
	name, _ := fs.NameBytes(o.Name) // it came from memory, or is valid
	body := slices.Concat(name, []byte{empty}, data)
	isNew := o.At == Address{}
	if len(body) > len(window{}) {
		return fs.ErrNoSpace
	}
	return v.sys.memory.atomically(func() error {
		at := o.At
		if isNew || o.distance() != len(body) {
			if !isNew {
				_ = v.sys.RLL(at) // it cannot fail on an object in RAM
			}
			free, err := v.sys.RSF(uint16(len(body)))
			if err == ErrNotFound {
				return fs.ErrNoSpace
			}
			if err != nil {
				return err
			}
			at = free.At
		}
		v.sys.memory.set(at, byte(o.Kind))
		v.sys.WriteMemory(at.plus(headerSize), body)
		return nil
	})
}

func parseKind(attrs fs.Attrs, fallback Kind) (Kind, error) {
	p := attrs.Parser()
	kind := fs.ParseAttr(p, "kind", fallback, "a kind from 01 to 1C", func(text string) (Kind, bool) {
		n, err := strconv.ParseUint(text, 16, 8)
		return Kind(n), err == nil && Kind(n) != KindFree && Kind(n).isObject()
	})
	return kind, p.Err()
}

func (v chainVolume) Remove(key string) error {
	o, err := v.lookup(key)
	if err != nil {
		return err
	}
	return v.sys.RLL(o.At)
}

func (v chainVolume) Rename(key, name string) error {
	o, err := v.lookup(key)
	if err != nil {
		return err
	}
	if !validObjectName(name) {
		return fs.ErrBadName
	}
	if _, err := v.lookup(name); err == nil {
		return iofs.ErrExist
	}
	o.Name = name
	return v.store(o, v.sys.ReadMemory(o.Body, o.Size()))
}

func (v chainVolume) SetAttrs(key string, attrs fs.Attrs) error {
	o, err := v.lookup(key)
	if err != nil {
		return err
	}
	kind, err := parseKind(attrs, o.Kind)
	if err != nil {
		return err
	}
	v.sys.memory.set(o.At, byte(kind))
	return nil
}

func (v chainVolume) Check() (report fs.Report) {
	if _, err := v.sys.Objects(); err != nil {
		report.Problems = []fs.Problem{{Kind: fs.BrokenChain, Detail: err.Error()}}
	}
	return report
}
