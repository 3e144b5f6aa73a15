package tape

import (
	"io"
	iofs "io/fs"
)

// A Recorder adds files to the end of a tape.
type Recorder struct {
	out      io.Writer
	recorded bool // this Recorder has put a file on the tape
	inFile   bool // a file has been started and not yet ended
	matched  int  // how many bytes of a mark the file ends with so far
}

// NewRecorder returns a recorder that writes to out.
func NewRecorder(out io.Writer) *Recorder { return &Recorder{out: out} }

// Write adds data to the current file, and starts a file if there is none.
func (r *Recorder) Write(data []byte) (int, error) {
	if len(data) == 0 {
		return 0, nil
	}
	encoded := r.startFile()
	for _, c := range data {
		encoded = append(encoded, c)
		if r.completesMark(c) {
			encoded = append(encoded, codeLiteral)
		}
	}
	if err := r.emit(encoded); err != nil {
		return 0, err
	}
	return len(data), nil
}

// EndFile ends the current file. If nothing was written to it, it is an empty one.
func (r *Recorder) EndFile() error {
	defer func() { r.inFile = false }()
	if r.inFile {
		return nil
	}
	encoded := append(r.startFile(), mark...)
	return r.emit(append(encoded, codeEmptyFile))
}

// InFile reports whether a file has been started and not yet ended.
func (r *Recorder) InFile() bool { return r.inFile }

// startFile returns the bytes that must come before a file's data, if any.
func (r *Recorder) startFile() []byte {
	if r.inFile {
		return nil
	}
	r.inFile = true
	r.matched = 0
	if r.isBlank() {
		return nil
	}
	return append([]byte(mark), codeNextFile)
}

// isBlank asks a host file or a buffer for its size, because an earlier run of
// the program may have recorded on it. Any other writer is taken to start blank.
func (r *Recorder) isBlank() bool {
	switch out := r.out.(type) {
	case interface{ Len() int }:
		return out.Len() == 0
	case interface{ Stat() (iofs.FileInfo, error) }:
		if info, err := out.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			return false
		}
	}
	return !r.recorded
}

// completesMark takes the file's next byte, and reports whether a whole mark has passed.
func (r *Recorder) completesMark(c byte) bool {
	switch c {
	case mark[r.matched]:
		r.matched++
	case mark[0]:
		r.matched = 1
	default:
		r.matched = 0
	}
	if r.matched < len(mark) {
		return false
	}
	r.matched = 0
	return true
}

func (r *Recorder) emit(encoded []byte) error {
	if seeker, ok := r.out.(io.Seeker); ok {
		// A Player may share this file and have moved its position. A pipe
		// cannot seek, but then it is always at its end.
		_, _ = seeker.Seek(0, io.SeekEnd)
	}
	r.recorded = true
	_, err := r.out.Write(encoded)
	return err
}
