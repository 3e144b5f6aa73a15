package pcos

// SetDate sets the date from a text such as "24/12/83" or "24.12.1983" (call 74).
// With the American keyboard, which is release 2.0's default, the month comes first.
func (s *System) SetDate(text string) error {
	return s.clock.setDate(text, s.settings.MonthFirst, s.release.LaxClock)
}

// SetTime sets the time of day from a text such as "08:02:00" (call 73).
func (s *System) SetTime(text string) error { return s.clock.setTime(text) }

// GetDate returns the date in the form that SetDate takes (call 76).
func (s *System) GetDate() string { return s.clock.dateText(s.settings.MonthFirst) }

// GetTime returns the time of day in the form that SetTime takes (call 75).
func (s *System) GetTime() string { return s.clock.timeText() }
