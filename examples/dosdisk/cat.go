package main

import (
	"errors"
	"flag"
	"fmt"

	"golang.org/x/text/encoding"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

var catCommand = command{
	name: "cat", usage: "[-text] IMAGE NAME", least: 2, most: 2,
	summary: "Write a file to standard output.",
	example: "-text games.dsk ADV/BAS",
	setup: func(t *tool, set *flag.FlagSet) func([]string) error {
		var text bool
		var charset encoding.Encoding
		textFlags(set, &text, &charset, "convert text or a tokenised program to UTF-8 text")
		return func(args []string) error {
			picks, err := t.choose(args[0], args[1:])
			for _, p := range picks {
				if err := t.cat(p, text, charset); err != nil {
					t.fail(fmt.Errorf("%s: %w", p.volume.title(), err))
				}
			}
			return err
		}
	},
}

func (t *tool) cat(p pick, text bool, charset encoding.Encoding) error {
	data, err := p.volume.Read(p.Key)
	if err != nil {
		return err
	}
	if text {
		converted, err := p.volume.drive.Format().HostText(data, charset)
		switch {
		case err == nil:
			data = converted
		case !errors.Is(err, fs.ErrBinary):
			return fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	out := t.stdout
	if isTerminal(out) {
		// A console turns control codes into signs, which a terminal cannot obey.
		console := shell.NewConsole(nil, out)
		defer console.EndLine()
		out = console
	}
	_, err = out.Write(data)
	return err
}
