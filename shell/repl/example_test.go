package repl_test

import (
	"context"
	"flag"
	"os"

	"github.com/spf13/afero"

	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell/repl"
)

// A real main function would call program.Main instead of Run.
func ExampleProgram() {
	program := repl.Program{
		Name: "newdos", Sample: newdos.Sample,
		Setup: func(*flag.FlagSet) func(repl.Env) (repl.System, error) {
			return func(env repl.Env) (repl.System, error) {
				return newdos.New(newdos.Config{Console: env.Console, Printer: env.Printer, Now: env.Now}), nil
			}
		},
	}
	host := repl.Host{Fs: afero.NewMemMapFs(), Stdout: os.Stdout, Stderr: os.Stderr}
	program.Run(context.Background(), []string{"-c", "LIST SQUARES/BAS 1 1"}, host)
	// Output: 10 FOR N=1 TO 10
}
