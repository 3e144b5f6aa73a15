package pcos

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/pcos/internal/disk"
)

// listing finds the volume and the files of VLIST or VQUICK. It needs no password.
func (s *System) listing(pattern string) (volume, []*disk.File, error) {
	spec, err := s.parseSelection(pattern)
	if err = cmp.Or(err, s.drives.Refresh()); err != nil {
		return volume{}, nil, err
	}
	v, err := s.use(spec.volume)
	if err != nil {
		return v, nil, err
	}
	return v, v.search(spec), nil
}

// Directory prints the names that a pattern such as "1:*.txt" selects, as VQUICK
// does (call 28).
func (s *System) Directory(pattern string) error {
	const nameWidth = 16
	v, files, err := s.listing(pattern)
	if err != nil {
		return err
	}
	s.printf("VOLUME: %2d  %s     Free Disk Blocks = %d\n", v.number, visible(v.Label().Name), v.Free())
	for row := range slices.Chunk(files, s.display.screen.Mode.Columns/nameWidth) {
		for _, f := range row {
			s.printf("%-*s", nameWidth, visible(f.Name))
		}
		s.print("\n")
	}
	if len(files) == 0 {
		s.print("\n")
	}
	return translate(v.DirectoryErr())
}

// eachListing lists what each parameter selects, or else the current volume.
func (s *System) eachListing(ctx context.Context, c *call, list func(pattern string) error) error {
	for i := range max(len(c.args), 1) {
		if i > 0 && c.pages() {
			if err := s.pause(ctx); err != nil {
				return err
			}
		}
		s.report(c.arg(i).blame(list(c.arg(i).text)))
		if slices.ContainsFunc(s.failures, stops) {
			break
		}
	}
	return nil
}

func (c *call) pages() bool { return c.sys.console.Paging && !c.quiet }

func (s *System) pause(ctx context.Context) error {
	s.print("          " + s.release.pagePrompt)
	_, err := s.readKey(ctx)
	s.print("\n")
	return err
}

func (s *System) vquick(ctx context.Context, c *call) error {
	return s.eachListing(ctx, c, s.Directory)
}

// totals are the sums at the foot of a listing.
type totals struct{ files, used, allocated, extents int }

func (t totals) line(title string) string {
	return fmt.Sprintf("%-23s%10d%12d%10d\n%5d FILES", title, t.used, t.allocated, t.extents, t.files)
}

func (s *System) vlist(ctx context.Context, c *call) error {
	return s.eachListing(ctx, c, func(pattern string) error { return s.listInFull(ctx, c, pattern) })
}

func (s *System) listInFull(ctx context.Context, c *call, pattern string) error {
	const frameRows = 4 // of each page, that are not files
	v, files, err := s.listing(pattern)
	if err != nil {
		return err
	}
	bytesColumn := func(text any) any { return choose(s.release.listsBytes, text, "") }
	heading := func() {
		s.printf("\nVOLUME: %2d  %-14s    SECTORS                   WR-PROT/\n", v.number, visible(v.Label().Name))
		s.printf("%23s      USED   ALLOCATED   EXTENTS   PASSWD\n", bytesColumn("BYTES"))
	}
	heading()
	var t totals
	for _, f := range files {
		used := disk.BlocksFor(f.Size)
		t = totals{t.files + 1, t.used + used, t.allocated + f.Allocated(), t.extents + len(f.Extents)}
		s.printf("%-14s%9v%10d%12d%10d    %2s%s\n", visible(f.Name), bytesColumn(f.Size), used, f.Allocated(), len(f.Extents),
			choose(f.Protected, "WP", ""), choose(f.Password != "", "/PW", ""))
		if c.pages() && t.files%(s.display.screen.Mode.Rows-frameRows) == 0 {
			s.print(t.line(" SUBTOTALS"))
			if err := s.pause(ctx); err != nil {
				return err
			}
			heading()
		}
	}
	s.printf("\n%s      FREE SECTORS ON DISK = %5d\n", t.line("    TOTALS"), v.Free())
	return translate(v.DirectoryErr())
}

func (s *System) flist(ctx context.Context, c *call) error {
	if len(c.args) == 0 {
		return ErrParameter
	}
	for _, a := range c.args {
		entries, _, err := s.selectFiles(orAll(a.text))
		if err != nil && !errors.Is(err, ErrFileNotFound) {
			return a.blame(err)
		}
		s.report(a.blame(err))
		for _, e := range entries {
			if err := ctx.Err(); err != nil {
				return err
			}
			c.sayf("\nLISTING FILE  %s\n", e.volume.qualify(e.Name))
			s.report(a.blame(s.listFile(e)))
		}
	}
	return nil
}

// listFile shows a damaged file as far as it can be read.
func (s *System) listFile(e entry) error {
	data, err := s.readEntry(e)
	if len(data) > 0 || err == nil {
		s.emit(unifyLines(bytes.ReplaceAll(data, []byte(disk.RecordSeparator), []byte("\n"))), true)
		s.print("\n")
	}
	return err
}
