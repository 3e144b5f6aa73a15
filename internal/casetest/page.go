package casetest

import (
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/shell"
	"example.com/dosfamily/shell/repl"
)

var (
	commandTable = regexp.MustCompile(`(?s)<!-- commands -->\n.*<!-- /commands -->`)
	screenBlock  = regexp.MustCompile("(?ms)^```screen\n(.*?)^```")
)

// Commands checks that a page's table between <!-- commands --> and
// <!-- /commands --> is the one that !help works from. With DOSFAMILY_UPDATE
// set, it rewrites the table instead.
func Commands(t testing.TB, program repl.Program, page string) {
	env := repl.Env{Console: shell.NewConsole(nil, nil), Host: afero.NewMemMapFs(), Warn: func(err error) { t.Error(err) }}
	system, err := program.Setup(flag.NewFlagSet("", flag.ContinueOnError))(env)
	if err != nil {
		t.Fatal(err)
	}
	table := "<!-- commands -->\n| Command | Effect |\n|---|---|\n"
	cell := strings.NewReplacer("|", `\|`, "\n", "`<br>`")
	for _, c := range system.Commands().All() {
		table += fmt.Sprintf("| `%s` | %s |\n", cell.Replace(c.Usage), cell.Replace(c.Summary))
	}
	table += "<!-- /commands -->"

	text := readPage(t, page)
	switch {
	case commandTable.FindString(text) == table:
	case os.Getenv("DOSFAMILY_UPDATE") == "" || !commandTable.MatchString(text):
		t.Errorf("%s lacks the present command table; DOSFAMILY_UPDATE=1 rewrites it between its marks", page)
	default:
		if err := os.WriteFile(page, []byte(commandTable.ReplaceAllLiteralString(text, table)), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// Tour types keys at a REPL with its sample disk. It checks that the REPL shows
// each of a page's code blocks that are marked "screen", in their order.
func Tour(t testing.TB, program repl.Program, page string, keys ...string) {
	var screen strings.Builder
	typed := strings.NewReader(strings.Join(keys, "\n") + "\n")
	host := repl.Host{Fs: afero.NewMemMapFs(), Stdin: typed, Stdout: &screen, Stderr: io.Discard}
	if status := program.Run(t.Context(), []string{"-clock", "1988-03-15T12:00:00"}, host); status != 0 {
		t.Fatalf("exit status %d", status)
	}
	got := lines(screen.String())
	blocks := screenBlock.FindAllStringSubmatch(readPage(t, page), -1)
	if len(blocks) == 0 {
		t.Errorf("%s shows no screen", page)
	}
	for _, block := range blocks {
		want := lines(block[1])
		for len(got) >= len(want) && !slices.Equal(got[:len(want)], want) {
			got = got[1:]
		}
		if len(got) < len(want) {
			t.Fatalf("%s shows\n%s\nbut the screen is\n%s", page, block[1], &screen)
		}
	}
}

func readPage(t testing.TB, page string) string {
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
