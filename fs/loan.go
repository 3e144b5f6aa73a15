package fs

// A loan records that a system is working on a drive's disk. A system uses the
// Disk directly and takes no lock, so other goroutines must keep off it. They
// read a copy instead, and so never have to wait for a command.
type loan struct {
	borrower   goroutineID // the one that runs the system; nobody if the disk is not lent
	forCommand bool        // a command has started and not yet ended
	copy       diskCopy
}

// A diskCopy is a disk as it stood at one moment. It is kept as an image, and
// decoded only if someone reads it.
type diskCopy struct {
	of       diskState
	image    []byte
	imageErr error
	decoded  Disk
}

// A diskState tells whether a disk has changed since a copy was made.
type diskState struct {
	guard    *Guard
	writes   uint32
	readOnly error
}

// lend hands the disk to the goroutine that runs the system, and brings the copy
// for the others up to date. It must be called in that goroutine's turn.
func (m *mount) lend(borrower goroutineID, forCommand bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.loan.borrower = borrower
	m.loan.forCommand = forCommand
	m.updateCopy()
}

// resumeLoan is lend for a command that is under way. The copy stays as it is,
// unless another goroutine has taken the disk back to change it.
func (m *mount) resumeLoan(borrower goroutineID) {
	m.mu.Lock()
	defer m.mu.Unlock()
	takenBack := m.loan.borrower == nobody
	m.loan.borrower = borrower
	if takenBack {
		m.updateCopy()
	}
}

// updateCopy must be called with the lock held, while the system is not writing.
func (m *mount) updateCopy() {
	guard := m.disk.Guard()
	state := diskState{guard, guard.count(), guard.ReadOnly()}
	if m.loan.borrower == nobody || m.loan.copy.of == state {
		return
	}
	m.loan.copy = diskCopy{of: state}
	if im, ok := m.store.(*image); ok && !m.changed() {
		m.loan.copy.image = im.content
		return
	}
	m.loan.copy.image, m.loan.copy.imageErr = m.disk.Bytes()
}

// readableDisk returns the disk that the calling goroutine may read. It must be
// called with the lock held.
func (m *mount) readableDisk() Disk {
	if m.loan.borrower == nobody || m.loan.borrower == currentGoroutine() {
		return m.disk
	}
	if m.loan.copy.decoded == nil {
		m.loan.copy.decoded = m.loan.copy.decode(m.format)
	}
	return m.loan.copy.decoded
}

func (c *diskCopy) decode(format *Format) Disk {
	if c.imageErr != nil {
		return &absentDisk{reason: c.imageErr}
	}
	disk, err := format.decodeToMount(c.image)
	if err != nil {
		return &absentDisk{reason: err}
	}
	disk.Guard().readOnly = c.of.readOnly
	return disk
}

// change calls do when the calling goroutine may change the disk itself.
func (m *mount) change(do func() error) error {
	return m.turn.during(func() error {
		m.mu.Lock()
		defer m.mu.Unlock()
		// Unless this is the running command itself, the system is at rest. Ending
		// the loan lets every goroutine see the change at once.
		if !m.loan.forCommand || m.loan.borrower != m.turn.heldBy() {
			m.loan.borrower = nobody
		}
		return do()
	})
}
