package pcos

import (
	"strings"
	"unicode"
)

// The original's commands ask in two ways: some questions take a single key, and
// others a whole line.

// alwaysAskKey asks a question that takes one key, even with %n. It returns the
// key in lower case.
func (j *job) alwaysAskKey(question string) (rune, error) {
	j.sys.print(question)
	code, err := j.sys.readKey(j.ctx)
	if err != nil {
		return 0, err
	}
	j.sys.print(withoutControls(string(rune(code))) + "\n")
	return unicode.ToLower(rune(code)), nil
}

// askKey asks a question that takes one key. With %n it returns quietAnswer instead.
func (j *job) askKey(question string, quietAnswer rune) (rune, error) {
	if !j.quiet {
		return j.alwaysAskKey(question)
	}
	if err := j.ctx.Err(); err != nil {
		return 0, err
	}
	return quietAnswer, nil
}

// confirmByKey asks a question that takes one key, of which any but y means no.
func (j *job) confirmByKey(question string) (yes bool, err error) {
	answer, err := j.askKey(question, 'y')
	return answer == 'y', err
}

// insistOnKey repeats a question that takes one key, until that is y or n.
func (j *job) insistOnKey(question string) (yes bool, err error) {
	for {
		answer, err := j.askKey(question, 'y')
		if err != nil || answer == 'y' || answer == 'n' {
			return answer == 'y', err
		}
	}
}

// confirmByLine asks a question that takes a line. Until the answer is yes or no,
// it asks again with the second text.
func (j *job) confirmByLine(question, again string) (yes bool, err error) {
	return j.askUntilAnswered(question, again, withoutHost)
}

// confirmWiping is confirmByLine before a whole disk is written over. It accepts
// host commands, which gives the user a last chance to change disks.
func (j *job) confirmWiping(question string) (yes bool, err error) {
	return j.askUntilAnswered(question, question, withHost)
}

func (j *job) askUntilAnswered(question, again string, host hostAccess) (yes bool, err error) {
	if j.quiet {
		err := j.ctx.Err()
		return err == nil, err
	}
	for {
		line, err := j.sys.readLine(j.ctx, question, host)
		if err != nil {
			return false, err
		}
		switch strings.ToLower(strings.TrimSpace(line)) {
		case "y", "yes":
			return true, nil
		case "n", "no":
			return false, nil
		}
		question = again
	}
}

// pages reports whether the command stops at each full screen.
func (j *job) pages() bool { return j.sys.console.Paging && !j.quiet }

// pause waits for a key at the end of a full screen.
func (j *job) pause() error {
	j.sys.print("          " + j.sys.release.PagePrompt)
	_, err := j.sys.readKey(j.ctx)
	j.sys.print("\n")
	return err
}
