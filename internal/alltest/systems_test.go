package alltest

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/egos"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/shell/repl"
	"example.com/dosfamily/udos"
)

// A system is what the tests need to know of one. Its commands are for two
// drives that each hold the text files A and B. In a command, " / " comes before
// each line of input, and " ; " separates any commands that prepare for it.
type system struct {
	format  *fs.Format
	new     func(*shell.Console) repl.System
	copy    string // copies A to the file whose name stands for %s
	reading []string
	writing []string
}

func stoppedClock() time.Time { return time.Date(1988, 3, 15, 12, 0, 0, 0, time.UTC) }

var systems = []system{
	{
		format:  egos.Format,
		new:     func(c *shell.Console) repl.System { return egos.New(egos.Config{Console: c}) },
		copy:    "WRITE %s,01,4000,4100",
		reading: []string{"DIR", "CAT"},
		writing: []string{"WRITE C,01,4000,4200", "KINIT"},
	},
	{
		format:  newdos.Format,
		new:     func(c *shell.Console) repl.System { return newdos.New(newdos.Config{Console: c, Now: stoppedClock}) },
		copy:    "COPY A:0 %s:0",
		reading: []string{"DIR 0 A S I", "FREE", "LIST A", "PRINT A", "LOAD A", "PDRIVE 0", "SYSTEM 0"},
		writing: []string{
			"APPEND A:0 B:1", "ATTRIB A:1 INV", "AUTO DIR", "COPY A:0 B:1", "COPY 0 1,,NDMW,FMT,CBF", "CREATE C:1,REC=3",
			"DUMP C:1 5200H 5300H", "FORMAT 1,NEW,,,NDMW,Y", "KILL A:1", "MDCOPY A:0 C:1", "PDRIVE 1 2 TC=40", "PROT 1 NAME=X,LOCK",
			"PURGE 1 / Y / Y", "RENAME A:1 C", "SYSTEM 1 AL=3", "SYSTEM 0 BN=Y ; BOOT ; WRDIRP 1 ; KILL B:1",
			"KILL A:0 ; COPY 0 1,,NDMW,NFMT",
		},
	},
	{
		format:  pcos.Format,
		new:     func(c *shell.Console) repl.System { return pcos.New(pcos.Config{Console: c, Now: stoppedClock}) },
		copy:    "fc 0:A,0:%s",
		reading: []string{"vl 0:", "vq 0:", "fl 0:A", "dc"},
		writing: []string{
			"fc 0:A,1:C", "fc %n 0:*,1:", "fc %a 0:A,1:B", "fk 1:A", "fn 1:C,4", "fp 1:A,pw", "fp 1:A,pw ; fd 1:A/pw", "fr 1:A,C",
			"fw 1:A", "fw 1:A ; fu 1:A", "fk 1:A ; rk 1:A", "fn 1:C,9 ; ff %n 1:", "fm 1:A,C / y / y", "fr 1:A,Z ; va 1:", "vc %n 0:,1:",
			"vf %n 1:", "vn %n 1:", "vp 1:,pw", "vp 1:,pw ; vd 1/pw:", "vr 1:,NEW", "rf 1:FONT", "ps 1:SAVED / y", "vq 0: +d1:LOG",
			"ed 1:A / more / \x18",
		},
	},
	{
		format:  ptdos.Format,
		new:     func(c *shell.Console) repl.System { return ptdos.New(ptdos.Config{Console: c}) },
		copy:    "COPY A,%s",
		reading: []string{"FILES", "FREE?", "PRINT A", "DUMP A", "DCHECK", "SYST", "READ A,4000"},
		writing: []string{
			"ASSM A,L/1,O/1", "COPY A,B/1", "CREATE C/1", "DISKCOPY 0,1,S=-W", "DISKCOPY /1,S=F-W", "GET I=/0,/1", "IMAGE C/1,4000,>100",
			"IMAGE C,4000,>100,4000 ; BLDUTIL U/1,I=C", "KILL A/1,B/1", "RANDOM A/1", "REATR A/1,K", "RENAME A/1,C", "RETYPE A/1,T",
			"SAVE O=ARC/1", "WRITE C/1,4000,>100", "XREF A,X/1", "$CREATE C/1", "EDIT A/1 / more / \x18", "DO O=OUT/1,A",
			"OPEN A/1 ; ENDF #3",
		},
	},
	{
		format:  udos.Format,
		new:     func(c *shell.Console) repl.System { return udos.New(udos.Config{Console: c, Now: stoppedClock}) },
		copy:    "COPY 0/A 0/%s",
		reading: []string{"CAT F=L P=&", "STATUS", "PRINT A", "DUMP A", "COMPARE A B", "EXTRACT A"},
		writing: []string{
			"CAT L=1/C", "COPY 0/A 1/C", "COPY 0/A 1/B A", "DELETE D=1 Q=N", "FORMAT D=1 ID=NEW Q=N", "IMAGE 1/C 4000 4100",
			"DELETE A D=1 Q=N ; MOVE A S=0 D=1", "RENAME 1/A C", "RENAME $FLOPPY:1 ID='NEW'", "SAVE_TABS 1/C",
			"SET PROPERTIES OF 1/A TO W", "COPY.DISK / 0 / 1 / Y",
		},
	},
}

func systemNamed(name string) system {
	return systems[slices.IndexFunc(systems, func(s system) bool { return s.format.Name == name })]
}

// A machine is a system with a console on which the test can type.
type machine struct {
	repl.System
	keys *strings.Reader
}

// populate makes a folder or an image for each of a system's first two drives.
func (s system) populate(t testing.TB, host afero.Fs, images bool) {
	for _, path := range []string{"d0", "d1"} {
		if images {
			disk, err := s.format.New(fs.Blank{Geometry: s.format.Geometries[0].Name})
			must(t, err)
			must(t, fs.Create(host, path, disk))
		} else {
			must(t, host.Mkdir(path, 0o755))
		}
		drive, err := fs.Mount(host, path, s.format, fs.WithGeometry(s.format.Geometries[0].Name))
		must(t, err)
		for _, name := range []string{"A", "B"} {
			must(t, drive.Write(name, []byte(" NOP ;"+name+path+s.format.Text.Newline), nil))
		}
		must(t, drive.Save())
	}
}

func (s system) start(t testing.TB, host afero.Fs, paths ...string) machine {
	keys := strings.NewReader("")
	m := machine{s.new(shell.NewConsole(keys, io.Discard)), keys}
	for i, drive := range m.Drives().Numbers() {
		if i < len(paths) {
			must(t, m.Mount(drive, host, paths[i]))
		}
	}
	return m
}

// prepare runs all but the last of some commands, and returns that one.
func (m machine) prepare(t testing.TB, commands string) (last func() error) {
	commands, typed, _ := strings.Cut(commands, " / ")
	lines := strings.Split(commands, " ; ")
	for _, line := range lines[:len(lines)-1] {
		must(t, m.Run(t.Context(), line))
	}
	m.keys.Reset(strings.ReplaceAll(typed, " / ", "\n") + "\n")
	return func() error { return m.Run(t.Context(), lines[len(lines)-1]) }
}

func TestSeparateSystemsRunInParallel(t *testing.T) {
	var group sync.WaitGroup
	for i := range 2 * len(systems) {
		s, host := systems[i%len(systems)], afero.NewMemMapFs()
		s.populate(t, host, i%2 == 0)
		m := s.start(t, host, "d0", "d1")
		group.Go(func() {
			for n := range 5 {
				if err := errors.Join(m.Run(t.Context(), fmt.Sprintf(s.copy, fmt.Sprint("F", n))), m.Run(t.Context(), s.reading[0])); err != nil {
					t.Errorf("%s: %v", s.format.Name, err)
				}
			}
		})
	}
	group.Wait()
}

// The host counts what is done to it, since rewriting the same bytes would be wrong too.
func TestReadingWritesNothingToRealDisks(t *testing.T) {
	for _, s := range systems {
		if s.format == egos.Format || s.format == ptdos.Format {
			continue // there are no real ones
		}
		for _, image := range corpus.Images(t, s.format.Name) {
			host := &faultyFs{Fs: corpus.Disks(t, s.format.Name, image)}
			m := s.start(t, host, image)
			files, _ := m.Drives().Drive(0).List()
			for i, f := range files {
				for _, command := range s.reading {
					named := strings.NewReplacer(" A", " "+f.Name, ":A", ":"+f.Name).Replace(command)
					if i == 0 || strings.HasSuffix(command, "A") && (i < 3 || corpus.Thorough()) {
						_ = m.Run(t.Context(), named) // passwords, damage and types refuse many
					}
				}
			}
			must(t, m.Close())
			if host.writes > 0 {
				t.Errorf("reading wrote to %s", image)
			}
		}
	}
}
