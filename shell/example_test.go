package shell_test

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"example.com/dosfamily/shell"
)

// tiny is the least that a system can be. It cannot redirect its output, so its
// Output is just the console.
type tiny struct {
	console  *shell.Console
	commands shell.Table
}

func (s *tiny) ReadCommand(ctx context.Context) (string, error) {
	return s.console.ReadCommand(ctx, func() { s.console.Print("A>") })
}

func (s *tiny) Output(context.Context) io.Writer { return s.console }

func (s *tiny) Run(ctx context.Context, line string) error {
	name, args, _ := strings.Cut(line, " ")
	if command, ok := s.commands.Lookup(name); ok {
		return command.Run(ctx, args)
	}
	return fmt.Errorf("%s?", name)
}

// On streams, the output reads as the screen would.
func ExampleLoop() {
	sys := &tiny{console: shell.NewConsole(strings.NewReader("say hello\nsing\n"), os.Stdout)}
	sys.commands.Add(shell.Command{Name: "SAY", Run: func(ctx context.Context, args string) error {
		_, err := fmt.Fprintln(sys.Output(ctx), args)
		return err
	}})
	fmt.Println(shell.Loop(context.Background(), sys, sys.console, func(err error) { fmt.Println(err) }))
	// Output:
	// A>say hello
	// hello
	// A>sing
	// sing?
	// A>
	// <nil>
}
