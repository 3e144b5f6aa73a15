package fs

import (
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Attrs are the attributes of a file or volume, such as its type, protection
// or load address. Each system's documentation lists its keys. They are text
// so that a folder's sidecar can keep them and a person can read them.
type Attrs map[string]string

// String lists the attributes as key=value, sorted by key.
func (a Attrs) String() string {
	pairs := make([]string, 0, len(a))
	for _, key := range slices.Sorted(maps.Keys(a)) {
		pairs = append(pairs, key+"="+a[key])
	}
	return strings.Join(pairs, " ")
}

// An AttrParser turns Attrs into typed values for a Volume's implementation.
// Each method returns its fallback if the key is absent or the value is bad,
// and Err reports the first bad value.
type AttrParser struct {
	left Attrs
	err  error
}

// Parser returns a parser for a, which it does not change.
func (a Attrs) Parser() *AttrParser { return &AttrParser{left: maps.Clone(a)} }

// ParseAttr returns the value of key as parse converts it. The text want
// describes a good value to the user.
func ParseAttr[T any](p *AttrParser, key string, fallback T, want string, parse func(string) (T, bool)) T {
	if p == nil || parse == nil {
		return fallback
	}
	text, present := p.left[key]
	if !present {
		return fallback
	}
	delete(p.left, key)
	value, ok := parse(text)
	if ok {
		return value
	}
	if p.err == nil {
		p.err = fmt.Errorf("%w: %s is %q, and must be %s", ErrBadAttr, key, text, want)
	}
	return fallback
}

// Bool parses true or false.
func (p *AttrParser) Bool(key string, fallback bool) bool {
	return ParseAttr(p, key, fallback, "true or false", func(s string) (bool, bool) {
		return s == "true", s == "true" || s == "false"
	})
}

// Int parses a decimal number from low to high.
func (p *AttrParser) Int(key string, fallback, low, high int) int {
	want := fmt.Sprintf("a number from %d to %d", low, high)
	return ParseAttr(p, key, fallback, want, func(s string) (int, bool) {
		n, err := strconv.Atoi(s)
		return n, err == nil && low <= n && n <= high
	})
}

// Word parses a hexadecimal number of 16 bits.
func (p *AttrParser) Word(key string, fallback uint16) uint16 {
	return ParseAttr(p, key, fallback, "four hexadecimal digits", func(s string) (uint16, bool) {
		n, err := strconv.ParseUint(s, 16, 16)
		return uint16(n), err == nil
	})
}

// Bytes parses at most limit bytes in hexadecimal.
func (p *AttrParser) Bytes(key string, fallback []byte, limit int) []byte {
	want := fmt.Sprintf("at most %d bytes in hexadecimal", limit)
	return ParseAttr(p, key, fallback, want, func(s string) ([]byte, bool) {
		b, err := hex.DecodeString(s)
		return b, err == nil && len(b) <= limit
	})
}

// Text parses at most limit characters, each of which stands for one byte.
func (p *AttrParser) Text(key string, fallback []byte, limit int) []byte {
	want := fmt.Sprintf("at most %d characters", limit)
	return ParseAttr(p, key, fallback, want, func(s string) ([]byte, bool) {
		b, ok := NameBytes(s)
		return b, ok && len(b) <= limit
	})
}

// Err reports the first bad value, or else a key that nothing asked for.
func (p *AttrParser) Err() error {
	if p.err == nil && len(p.left) > 0 {
		return fmt.Errorf("%w: this system has no attribute %q", ErrBadAttr, slices.Min(slices.Collect(maps.Keys(p.left))))
	}
	return p.err
}
