package pcos_test

import (
	"context"
	"errors"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/corpus"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell"
)

// realDisk puts a copy of an image of the corpus in a drive.
func (m machine) realDisk(drive int, folder, name string) {
	m.t.Helper()
	must(m.t, afero.WriteFile(m.host, name, corpus.Read(m.t, "pcos", folder, name), 0o644))
	must(m.t, m.Mount(drive, m.host, name))
}

// TestSurvey starts each different program on the corpus's disks, with no parameters
// and no input. With -v it shows how each one ends.
func TestSurvey(t *testing.T) {
	images, _ := filepath.Glob(corpus.Path(t, "pcos", "*", "*.im[gd]"))
	seen := map[string]bool{}
	outcomes := map[string][]string{}
	for _, image := range images {
		folder, name := filepath.Base(filepath.Dir(image)), filepath.Base(image)
		disk, _, err := fs.Decode(corpus.Read(t, "pcos", folder, name), pcos.Format)
		must(t, err)
		for _, f := range corpus.Files(t, disk.Volumes()[0]) {
			if ending := path.Ext(f.Name); ending != ".cmd" && ending != ".sav" || seen[f.SHA256] {
				continue
			}
			seen[f.SHA256] = true
			m := newMachine(t, pcos.Config{Release: pcos.Release41}, "")
			m.realDisk(0, folder, name)
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			err := m.Run(ctx, "0:"+f.Name)
			cancel()
			if errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("%s on %s does not end", f.Name, name)
			}
			outcomes[outcomeOf(err)] = append(outcomes[outcomeOf(err)], f.Name)
		}
	}
	for _, outcome := range slices.Sorted(maps.Keys(outcomes)) {
		t.Logf("%d %s: %v", len(outcomes[outcome]), outcome, outcomes[outcome])
	}
	for outcome, names := range map[string]string{
		"wait for input": "basic.cmd lbforth.cmd",
		"end":            "maze.cmd vquick.cmd sbasic.cmd",
	} {
		for _, name := range strings.Fields(names) {
			if !slices.Contains(outcomes[outcome], name) {
				t.Errorf("%s is not among those that %s", name, outcome)
			}
		}
	}
}

func outcomeOf(err error) string {
	fault, crashed := errors.AsType[*shell.Fault](err)
	switch {
	case err == nil:
		return "end"
	case errors.Is(err, shell.ErrInputEnded):
		return "wait for input"
	case errors.Is(err, pcos.ErrLoadFile):
		return "are no programs"
	case !crashed:
		return "end with an error"
	case strings.Contains(fault.Cause, "kernel"), strings.Contains(fault.Cause, "ROM"):
		return "need the kernel or the ROM"
	case strings.Contains(fault.Cause, "port"):
		return "need hardware"
	}
	return "crash"
}

// TestOlivettisBasic goes beyond the recorded dialogues. Each result is what the
// statements must give by their meaning, or what they gave under the original kernel.
func TestOlivettisBasic(t *testing.T) {
	for _, test := range []struct{ name, keys, want string }{
		{"random files", `open "r",1,"1:r",24: field #1,20 as n$,4 as v$
			for i=1 to 50: lset n$="n"+str$(i): lset v$=mks$(i*1.5): put #1,i: next: close
			open "r",1,"1:r",24: field #1,20 as n$,4 as v$: get #1,17: print left$(n$,4);cvs(v$)`, "n 17 25.5"},
		{"a protected random file", `open "r",1,"1:r",8: field #1,8 as a$: lset a$="hello": put #1,1: close: exec "fw 1:r"
			open "r",1,"1:r",8: field #1,8 as a$: get #1,1: print a$;lof(1): put #1,1`, "hello    256 \nWrite Protected"},
		{"the place of BASIC's memory", "a=1: print varptr(a)+fre(0)", " 64496 "},
		{"messages", `open "i",1,"5:x"`, "Volume number error"},
		{"BVOLUME", `10 s%=1: n$="?2345678901234": on error goto 30
			20 call "bv"("search",0,s%,3,@n$,"fp*"): print n$;: s%=0: goto 20
			30 print err: end
			run`, "fpass.cmd      53"},
		{"CKEY", `o%=9: call "ck"("%f",2): call "ck"("%f",0,@o%): print o%*21`, " 42"},
		{"a program beside BASIC", `call "0:fl"("%n","0:nosuch"): print "x"`, "Error 53 in parameter 2"},
		{"a crash beside BASIC", "10 on error goto 20: exec \"0:vl\"\n20 print err: end\nrun", " 108"},
		{"INKEY$", "10 a$=inkey$: if a$=\"\" then 10 else print asc(a$)\nrun\nx", " 120"},
		{"INKEY$ while counting", "10 i=i+1: if inkey$=\"\" then 10 else print 6*7\nrun\nx", " 42"},
		{"a long loop takes no input", "for i%=1 to 30000: next\nprint 6*7", " 42"},
		{"Ctrl-C at a command's question", "exec \"fk 0:f*\"\n\x03\nprint 6*7", " 42"},
		{"Ctrl-C in a loop", "10 i=i+1: goto 10\nrun\n\x03", "Break in 10"},
	} {
		for _, release := range []pcos.Release{pcos.Release20, pcos.Release41} {
			t.Run(test.name+"/"+release.String(), func(t *testing.T) {
				m := newMachine(t, pcos.Config{Release: release}, strings.ReplaceAll(test.keys, "\t", "")+"\nsystem\n")
				m.realDisk(0, "disks", "pcos4.img")
				m.shows("ba", test.want)
			})
		}
	}
}
