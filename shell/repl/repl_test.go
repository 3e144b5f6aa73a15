package repl

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/newdos"
)

var program = Program{
	Name: "dos", Banner: "BANNER", Try: "DIR", Sample: newdos.Sample,
	Setup: func(*flag.FlagSet) func(Env) (System, error) {
		return func(env Env) (System, error) {
			return newdos.New(newdos.Config{Console: env.Console, Printer: env.Printer, Now: env.Now}), nil
		}
	},
}

func testHost(t *testing.T) afero.Fs {
	host := afero.NewMemMapFs()
	files := map[string]string{"a/one.txt": "first\n", "my b/two.txt": "second\n", "junk": "no disk"}
	for i := range 10 {
		files[fmt.Sprintf("crowd/%d \x1B", i)] = ""
	}
	for name, content := range files {
		if err := afero.WriteFile(host, name, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return host
}

func TestRun(t *testing.T) {
	tests := []struct {
		args           []string
		input          string
		status         int
		stdout, stderr string // parts that must appear in order, between bars
	}{
		{nil, "DIR\n!drives\n", 0, "BANNER|!help|DIR\n|README/TXT|0  (sample|1  (blank| 2  empty", ""},
		{nil, "!help\n!help kill\n!help mount\n!quit\nDIR\n", 0, "KILL|!mount N PATH|KILL FILESPEC|in drive N.\n", ""},
		{nil, "!help ki\n!help d\n", 0, "KILL FILESPEC", "several commands|DIR, DO"},
		{nil, "!help x\n!x\n!mount\n!eject 9\n!mount 1 junk\n", 0, "", "no command x|no host command|usage: !mount|no such drive|junk: not a readable disk"},
		{[]string{"a"}, "!mount 2 \"my b\"\nLIST TWO/TXT\n!eject 2\nLIST TWO/TXT\n", 0, "second|FILE NOT IN", ""},
		{[]string{"-c", "LIST ONE/TXT:1", "a", "0=my b", "-c", "LIST TWO/TXT:0"}, "", 0, "first\nsecond\n", ""},
		{[]string{"-raw", "-page", "-boot", "-clock", "1988-03-15T12:00:00", "-c", "LIST ONE/TXT", "a"}, "", 0, "first.\n", ""},
		{[]string{"-c", "KILL X", "-c", "!bad"}, "", 1, "FILE NOT IN DIRECTORY", ""},
		{[]string{"-readonly", "-c", "KILL ONE/TXT", "a"}, "", 1, "DIRECTORY WRITE ERROR", ""},
		{[]string{"-c", "FREE P"}, "", 0, "", "no printer"},
		{[]string{"-c", "!drives", "crowd"}, "", 0, "9 ␛ is not loaded", "7 ␛ is not loaded|2 more"},
		{[]string{"missing"}, "", 1, "", "dos: missing: file does not exist"},
		{[]string{"0=a", "0=a"}, "", 1, "", "twice"},
		{[]string{"3=a", "--", "a"}, "", 1, "", "no drive is left"},
		{[]string{"-clock", "noon"}, "", 2, "", "must look like"},
		{[]string{"-h"}, "", 0, "usage: dos|-printer FILE", ""},
	}
	for _, test := range tests {
		var stdout, stderr strings.Builder
		status := program.Run(t.Context(), test.args, Host{testHost(t), strings.NewReader(test.input), &stdout, &stderr})
		if status != test.status || !inOrder(stdout.String(), test.stdout) || !inOrder(stderr.String(), test.stderr) ||
			test.stderr == "" && stderr.Len() > 0 {
			t.Errorf("%q with %q: status %d\nstdout: %s\nstderr: %s", test.args, test.input, status, &stdout, &stderr)
		}
	}
}

func inOrder(text, parts string) bool {
	for part := range strings.SplitSeq(parts, "|") {
		var found bool
		_, text, found = strings.Cut(text, part)
		if !found {
			return false
		}
	}
	return true
}

func TestComplete(t *testing.T) {
	r := &run{host: Host{Fs: testHost(t)}, system: newdos.New(newdos.Config{})}
	if err := r.mount(0, "a"); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string][]string{
		"ki": {"KILL "}, "LC": {"LC", "LCDVR"}, "!e": {"!eject "}, "!help ki": {"!help KILL"}, "LIST,one/": {"LIST,ONE/TXT"}, "X 1:o": {"X 1:ONE/TXT"},
		"!mount 1 my": {"!mount 1 my b/"}, "!mount 1 a/": {"!mount 1 a/one.txt"}, "LIST Q": nil,
	} {
		start, got := r.complete(line)
		for i := range got {
			got[i] = line[:start] + got[i]
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q becomes %q, want %q", line, got, want)
		}
	}
}
