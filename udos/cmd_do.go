package udos

import (
	"bytes"
	"errors"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/hosttext"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

var doCommand = command{
	name:    "DO",
	usage:   "DO FILE [PARAMETER...]",
	summary: "Run a command file.",
	details: "In the file, #n stands for the nth parameter. What lies within n pairs of square\n" +
		"brackets counts only if there are at least n parameters.",
	memory: memory.Span{First: 0xE000, Last: 0xE400},
	forced: true, // so that one command file can run another
	run:    (*job).do,
}

// do runs a command file to its end, even if some of its commands fail.
func (j *job) do() (failed error) {
	name := j.word()
	script, err := j.readScript(name)
	if err != nil {
		return err
	}
	if err := j.sys.nesting.Enter(name); err != nil {
		return err
	}
	defer j.sys.nesting.Leave()

	parameters := j.words()
	for line, more := script.Next(); more; line, more = script.Next() {
		expanded, err := syntax.Expand(fs.NameString([]byte(line)), parameters)
		if err != nil {
			failed = worse(failed, j.refuse(ErrOperand, "%v", err))
			if err == syntax.ErrFormal { // the one mistake that ends the file
				break
			}
			continue
		}
		err = j.sys.interpreter.asTyped(j.ctx, expanded)
		if isFatal(err) {
			return err
		}
		if err != nil {
			failed = worse(failed, alreadyShown(err, err.Error()))
		}
	}
	return failed
}

func (j *job) readScript(name string) (*shell.Script, error) {
	data, fileType, err := j.readCommandFile(name)
	if err != nil {
		return nil, err
	}
	// A text from the host has the type Binary unless it is plain ASCII.
	_, isHostText := hosttext.Commands(data)
	switch {
	case fileType == ASCII && !isHostText:
		data, _, _ = bytes.Cut(data, []byte{disk.EndMark})
	case fileType == Binary && !isHostText:
		j.sys.showError(j.ctx, errorOnUnit(ErrIllegalFileType, systemUnit))
		return nil, syserr.Explainedf(ErrIllegalFileType, "%s: %w in ASCII, UTF-8 or UTF-16", name, fs.ErrBinary)
	case fileType != ASCII && fileType != Binary:
		j.sys.showError(j.ctx, errorOnUnit(ErrIllegalFileType, systemUnit))
		return nil, ErrIllegalFileType
	}
	script, err := shell.NewScript(name, data, disk.Format.Text)
	if err != nil {
		return nil, syserr.Explained(ErrIllegalFileType, err)
	}
	return script, nil
}

// readCommandFile returns a file's contents and its type.
func (j *job) readCommandFile(name string) (data []byte, _ Type, err error) {
	file, err := j.sys.devices.resolveFile(name)
	if err != nil {
		return nil, 0, err
	}
	u := j.unit(systemUnit)
	attrs, err := u.openToRead(j.ctx, file)
	if errors.Is(err, ErrFileNotFound) {
		return nil, 0, j.refuse(err, "COMMAND FILE NOT FOUND")
	}
	if err != nil {
		if codeOf(err).fromDriver() { // the original reports it twice, in two forms
			j.sys.showError(j.ctx, u.ioError(err))
		}
		return nil, 0, err
	}
	err = u.eachPiece(j.ctx, attrs, atEndMark, func(piece []byte) error {
		data = append(data, piece...)
		return nil
	})
	return data, attrs.Type, worse(u.ioError(err), u.closeQuietly(j.ctx))
}
