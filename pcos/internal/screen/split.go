package screen

import "image"

// A region is a part of the screen that is either one window, or split in two. The
// regions form a tree, which says who gets the area of a window that is closed.
type region struct {
	parent *region
	window *Window    // nil if the region is split
	parts  [2]*region // if it is
}

// leaf returns a new region for a window.
func leaf(parent *region, w *Window) *region {
	w.region = &region{parent: parent, window: w}
	return w.region
}

// windows returns the windows in a region.
func (r *region) windows() []*Window {
	if r.window != nil {
		return []*Window{r.window}
	}
	return append(r.parts[0].windows(), r.parts[1].windows()...)
}

// A Side is the part of a window that a split gives to the new one.
type Side int

// The sides, by the numbers that the system calls use.
const (
	Top Side = iota
	Bottom
	Left
	Right
)

// Half is the place of a split that makes two equal parts.
const Half = -1

// Split makes a new, empty window of one side of this one, with the same colours and
// cursors. For the top or the bottom, the place is the number of rows of dots above
// the split. For the left or the right, it is the number of columns of text to the
// left of the split. Split returns nil if there are too many windows, or if the
// place is not inside the window.
func (w *Window) Split(side Side, place int, spacing Spacing) *Window {
	taken, kept := w.divide(side, place)
	number := w.screen.freeNumber()
	if number == 0 || taken.Empty() || kept.Empty() {
		return nil
	}
	split := *w
	split.number = number
	split.bounds = taken
	split.spacing = spacing
	split.Clear()
	split.Centre()
	w.screen.windows[number] = &split

	w.bounds = kept
	w.home()
	w.Centre()

	both := w.region
	both.window = nil
	both.parts = [2]*region{leaf(both, w), leaf(both, &split)}
	return &split
}

// divide returns the two parts of a split. If the place is outside the window, one
// of them is empty.
func (w *Window) divide(side Side, place int) (taken, kept image.Rectangle) {
	first, second := w.bounds, w.bounds
	if side == Top || side == Bottom {
		if place == Half {
			place = w.bounds.Dy() / 2
		}
		first.Max.Y = w.bounds.Min.Y + place
		second.Min.Y = first.Max.Y
	} else {
		// The split comes after the byte in which that last column starts.
		bytes := ((place-1)*w.spacing.CharWidth + dotsPerByte) / dotsPerByte
		if place == Half {
			bytes = w.bounds.Dx() / dotsPerByte / 2
		}
		first.Max.X = w.bounds.Min.X + bytes*dotsPerByte
		second.Min.X = first.Max.X
	}
	if side == Top || side == Left {
		return first, second
	}
	return second, first
}

// Close undoes the split that last made or reduced the window. The windows along the
// other side of that split grow into its area, and clear it. If it was the current
// window, window 1 becomes that. Window 1 itself stays open.
func (w *Window) Close() {
	if w.number == 1 {
		return
	}
	s := w.screen
	s.windows[w.number] = nil
	if s.current == w {
		s.Select(s.windows[1])
	}
	both := w.region.parent
	other := both.parts[0]
	if other == w.region {
		other = both.parts[1]
	}
	for _, neighbour := range other.windows() {
		neighbour.growInto(w.bounds)
	}

	// What is left of the split takes its place in the tree.
	both.window = other.window
	both.parts = other.parts
	if both.window != nil {
		both.window.region = both
		return
	}
	for _, part := range both.parts {
		part.parent = both
	}
}

// growInto extends the window across an area, if it borders on that area.
func (w *Window) growInto(area image.Rectangle) {
	gained := w.bounds
	switch {
	case area.Max.X == w.bounds.Min.X, area.Min.X == w.bounds.Max.X:
		gained.Min.X, gained.Max.X = area.Min.X, area.Max.X
	case area.Max.Y == w.bounds.Min.Y, area.Min.Y == w.bounds.Max.Y:
		gained.Min.Y, gained.Max.Y = area.Min.Y, area.Max.Y
	default:
		return
	}
	w.screen.erase(gained, w.Background)
	w.bounds = w.bounds.Union(gained)
	if w == w.screen.current {
		w.home()
		w.Centre()
	}
}

// Merge makes window 1 the only one, and leaves the dots as they are.
func (s *Screen) Merge() {
	first := s.windows[1]
	first.bounds = s.area
	leaf(nil, first)
	s.current = first
	s.windows = [MaxWindows + 1]*Window{1: first}
}
