package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/afero"
)

// A script is the blocks marked "console" in a Markdown file. A line that starts
// with "$ " is a command, and the lines up to the next are its output, with any
// exit status. The commands are dosdisk, cat and ls, and start among the files
// of makeFixtures. With DOSFAMILY_UPDATE set, the output is rewritten.
var consoleBlock = regexp.MustCompile("(?ms)^```console\n.*?^```")

func TestScripts(t *testing.T) {
	scripts, _ := filepath.Glob("testdata/*.md")
	for _, path := range append(scripts, "../../docs/dosdisk.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			want, err := os.ReadFile(path)
			must(t, err)
			host := makeFixtures(t)
			got := consoleBlock.ReplaceAllStringFunc(string(want), func(block string) string { return replay(t, host, block) })
			if os.Getenv("DOSFAMILY_UPDATE") != "" {
				must(t, os.WriteFile(path, []byte(got), 0o644))
			} else if diff := cmp.Diff(string(want), got); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func replay(t *testing.T, host afero.Fs, block string) string {
	var screen strings.Builder
	for line := range strings.Lines(block) {
		command, ok := strings.CutPrefix(line, "$ ")
		if !ok {
			continue
		}
		screen.WriteString(line)
		switch words := strings.Fields(strings.ReplaceAll(command, "'", "")); words[0] {
		case "dosdisk":
			if status := (&tool{host: host, stdout: &screen, stderr: &screen}).main(words[1:]); status != exitOK {
				fmt.Fprintf(&screen, "[exit status %d]\n", status)
			}
		case "cat":
			content, err := afero.ReadFile(host, words[1])
			if err != nil {
				t.Fatalf("%v, after\n%s", err, &screen)
			}
			screen.Write(content)
		case "ls":
			infos, err := afero.ReadDir(host, words[1])
			must(t, err)
			for _, info := range infos {
				screen.WriteString(info.Name() + "\n")
			}
		default:
			t.Fatalf("there is no command %s", words[0])
		}
	}
	return "```console\n" + strings.ReplaceAll(screen.String(), "\r", "<CR>\n") + "```"
}
