package newdos

import "example.com/dosfamily/shell"

// DIR stops after a page of fullPage lines. It also stops at its end if the last
// page has at least nearlyFullPage, so that the prompt scrolls nothing away.
const (
	fullPage       = 15
	nearlyFullPage = 13
)

// A pager writes DIR's lines, and waits for a key between pages. Once such a
// wait has failed, it writes no more.
type pager struct {
	job     *job
	to      device
	stops   bool
	heading string // repeated on later pages
	lines   int    // on this page
	err     error
}

// newPager returns a pager for the printer, or else for the screen, which it clears.
func (j *job) newPager(toPrinter bool) *pager {
	if toPrinter {
		return &pager{job: j, to: devicePrinter}
	}
	j.show(clearScreen)
	return &pager{job: j, to: deviceDisplay, stops: j.console.Paging}
}

func (p *pager) line(text string) {
	if p.stops && p.lines == fullPage && p.err == nil {
		p.lines = 0
		p.err = p.wait()
		if p.heading != "" {
			p.line(p.heading)
		}
	}
	p.lines++
	if p.err == nil {
		p.job.devices.write(p.job.ctx, p.to, text+"\n")
	}
}

// end returns the error of the wait that failed, if any.
func (p *pager) end() error {
	if p.stops && p.lines >= nearlyFullPage && p.err == nil {
		return p.wait()
	}
	return p.err
}

func (p *pager) wait() error {
	j := p.job
	j.show("?")
	j.devices.flush()
	key, err := j.console.ReadKey(j.ctx)
	j.show("\n")
	if key == shell.KeyEscape {
		return shell.ErrInterrupted
	}
	return err
}
