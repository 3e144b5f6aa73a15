package tape

// A recording is the blocks of one file, as far as the tape itself shows them.
//
// The original finds file n by counting n marks. That fails for all later files if
// one mark has been lost, so each recording is also known by the number in its header.
type recording struct {
	first, end int  // indexes of blocks; the mark is not among them
	mark       int  // the number of the mark before it, or 0 if that mark is lost
	number     int  // the file's number
	confirmed  bool // the number is from an intact header, and is not a guess
	expected   int  // how many blocks there should be, or 0 if that is not known
}

// record adds a block at the end of the tape.
func (t *Tape) record(b block) {
	afterMark := len(t.blocks) > 0 && t.blocks[len(t.blocks)-1].isMark()
	t.blocks = append(t.blocks, b)
	t.used += len(b.data())
	switch {
	case b.isMark():
		t.marks++
	case afterMark:
		t.startRecording(b, t.marks)
	case len(t.recordings) == 0 || t.followsLostMark(b):
		t.startRecording(b, 0)
	default:
		t.lastRecording().end++
	}
}

func (t *Tape) lastRecording() *recording { return &t.recordings[len(t.recordings)-1] }

// followsLostMark reports whether a block is the header of the next file, although
// no mark has ended the last one.
func (t *Tape) followsLostMark(b block) bool {
	last := t.lastRecording()
	h, isHeader := b.header()
	return isHeader && last.end-last.first >= last.expected &&
		h.word(headerDirectory) == directoryNumber && h.number() == last.number+1
}

// startRecording takes the last block for the first of a file.
func (t *Tape) startRecording(b block, mark int) {
	r := recording{first: len(t.blocks) - 1, end: len(t.blocks), mark: mark}
	h, isHeader := b.header()
	switch {
	case len(t.recordings) == 0:
		r.number = directoryNumber
		r.expected = directoryBlocks
	case isHeader:
		r.number, r.confirmed = h.number(), true
		r.expected = 1 + h.word(headerBlocks)
	default:
		r.number = t.lastRecording().number + 1
	}
	if t.byNumber == nil {
		t.byNumber = map[int][]int{}
	}
	t.byNumber[r.number] = append(t.byNumber[r.number], len(t.recordings))
	t.recordings = append(t.recordings, r)
}

// find returns the recording of a file. It gives none rather than choose between
// two that are equally likely.
func (t *Tape) find(number int) (recording, bool) {
	var best recording
	bestRank, tied := -1, false
	for _, index := range t.byNumber[number] {
		r := t.recordings[index]
		switch rank := r.rank(); {
		case rank > bestRank:
			best, bestRank, tied = r, rank, false
		case rank == bestRank:
			tied = true
		}
	}
	return best, bestRank >= 0 && !tied
}

// rank says how sure it is that a recording has the right number. Its header
// counts for more than its place.
func (r recording) rank() (rank int) {
	if r.confirmed {
		rank += 2
	}
	if r.mark == r.number {
		rank++
	}
	return rank
}

// blocksOf returns the blocks of a file, or none if it cannot be found.
func (t *Tape) blocksOf(number int) []block {
	if r, found := t.find(number); found {
		return t.blocks[r.first:r.end]
	}
	return nil
}
