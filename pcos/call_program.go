package pcos

// writeConsole sends a program's bytes to the console.
func (s *System) writeConsole(codes []byte) {
	s.emit((&Device{sys: s, id: console}).unifyLines(codes))
}

func (s *System) beginProgram() (end func()) { return func() {} }

func (s *System) refreshScreen() {}
