package volumetest

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"example.com/dosfamily/fs"
)

const (
	grindRounds = 3
	maxRefusals = 6
	smallFile   = 600 // bytes
	maxFiles    = 400 // for a directory that can grow
)

// grind fills the volume, thins it out and fills it again, so that files come
// to lie in many pieces. Then it empties it. The seed is fixed.
func grind(s *subject) {
	dice := rand.New(s.random)
	start := s.Info()
	created := 0
	// fill adds files until they no longer fit, and halves their size at each refusal.
	fill := func(largest int) {
		for refusals := 0; refusals < maxRefusals && len(s.model) < maxFiles; created++ {
			err := s.store(fmt.Sprint("F", created), dice.IntN(largest>>refusals+1), nil)
			if errors.Is(err, fs.ErrNoSpace) {
				refusals++
			} else {
				s.must(err)
			}
		}
		s.verify()
	}
	fill(int(start.Free / 20))
	if start.AppendOnly {
		return
	}
	for round := range grindRounds {
		for _, key := range slices.Sorted(maps.Keys(s.model)) {
			switch dice.IntN(4) {
			case 0, 1:
				s.remove(key)
			case 2:
				if err := s.store(key, dice.IntN(2*len(s.model[key])+1), nil); !errors.Is(err, fs.ErrNoSpace) {
					s.must(err)
				}
			}
		}
		// By turns: a few large files across the gaps, and enough small ones to
		// fill the directory.
		if round%2 == 0 {
			fill(int(start.Free / 3))
		} else {
			fill(smallFile)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(s.model)) {
		s.remove(key)
	}
	s.verify()

	// A directory that has grown need not shrink, so allow for its entries.
	const perEntry = 48
	if free := s.Info().Free; free > start.Free || free < start.Free-perEntry*maxFiles || len(s.Check().Map) == 0 {
		s.Errorf("%d bytes are free at the end, and %d were at the start; the map has %d rows", free, start.Free, len(s.Check().Map))
	}
}
