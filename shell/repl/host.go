package repl

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// hostCommands returns the commands that act on the host and not on the system.
func (r *run) hostCommands() *shell.Table {
	var t shell.Table
	t.Add(
		shell.Command{Name: "!help", Usage: "!help [COMMAND]", Summary: "List the commands, or explain one.", Run: r.help},
		shell.Command{Name: "!mount", Usage: "!mount N PATH", Summary: "Put an image or a folder in drive N.", Run: r.mountCommand},
		shell.Command{Name: "!eject", Usage: "!eject N", Summary: "Empty drive N.", Run: r.eject},
		shell.Command{Name: "!drives", Usage: "!drives", Summary: "Show what is in each drive.", Run: r.drives},
		shell.Command{Name: "!screenshot", Usage: "!screenshot FILE.png", Summary: "Save the screen as a new picture.", Run: r.screenshotCommand},
		shell.Command{Name: "!quit", Usage: "!quit", Summary: "Leave. So does Ctrl-D.", Run: quit},
	)
	return &t
}

var errUsage = errors.New("usage")

func (r *run) hostCommand(ctx context.Context, line string) error {
	name, args, _ := strings.Cut(line, " ")
	command, ok := r.hostCommands().Lookup(name)
	if !ok {
		return fmt.Errorf("there is no host command %s; !help lists them", name)
	}
	err := command.Run(ctx, strings.TrimSpace(args))
	if err == errUsage {
		return fmt.Errorf("%w: %s", err, command.Usage)
	}
	return err
}

// typedHostCommand reports a failure itself, so that a mistyped !mount does not
// abandon the command that is waiting for the disk.
func (r *run) typedHostCommand(ctx context.Context, line string) error {
	err := r.hostCommand(ctx, line)
	if err != nil && err != shell.ErrQuit {
		r.report(err)
		return nil
	}
	return err
}

func quit(context.Context, string) error { return shell.ErrQuit }

func (r *run) help(_ context.Context, name string) error {
	if name == "" {
		r.listCommands(r.system.Commands().All(), func(c shell.Command) string { return c.Name })
		r.console.Print("\n")
		r.listCommands(r.hostCommands().All(), func(c shell.Command) string { return c.Usage })
		return nil
	}
	command, err := r.findCommand(name)
	if err != nil {
		return err
	}
	r.console.Printf("%s\n\n%s\n", command.Usage, command.Summary)
	if command.Details != "" {
		r.console.Printf("\n%s\n", command.Details)
	}
	return nil
}

// findCommand finds a command of the system or the host. The start of a name is
// enough, since that is how the users of PCOS and UDOS know their commands.
func (r *run) findCommand(name string) (shell.Command, error) {
	if command, ok := r.system.Commands().Lookup(name); ok {
		return command, nil
	}
	if command, ok := r.hostCommands().Lookup("!" + strings.TrimPrefix(name, "!")); ok {
		return command, nil
	}
	names := withPrefix(r.commandNames(), name)
	switch len(names) {
	case 0:
		return shell.Command{}, fmt.Errorf("there is no command %s; !help lists them", name)
	case 1:
		return r.findCommand(names[0])
	}
	return shell.Command{}, fmt.Errorf("%s is the start of several commands: %s", name, strings.Join(names, ", "))
}

func (r *run) listCommands(commands []shell.Command, title func(shell.Command) string) {
	width := 0
	for _, c := range commands {
		width = max(width, len(title(c)))
	}
	for _, c := range commands {
		r.console.Printf("%-*s  %s\n", width, title(c), c.Summary)
	}
}

func (r *run) mountCommand(_ context.Context, args string) error {
	number, path, _ := strings.Cut(args, " ")
	drive, err := strconv.Atoi(number)
	path = hostPath(path)
	if err != nil || path == "" {
		return errUsage
	}
	return r.mount(drive, path)
}

// hostPath removes the quotes around a typed path and expands ~/, as the user's
// shell would have done.
func hostPath(text string) string {
	path := strings.TrimSpace(text)
	if n := len(path); n >= 2 && path[0] == path[n-1] && strings.Contains(`"'`, path[:1]) {
		return path[1 : n-1]
	}
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}

func (r *run) eject(_ context.Context, args string) error {
	drive, err := strconv.Atoi(args)
	if err != nil {
		return errUsage
	}
	return r.system.Eject(drive)
}

func (r *run) drives(_ context.Context, args string) error {
	if args != "" {
		return errUsage
	}
	drives := r.system.Drives()
	err := drives.Refresh()
	for _, n := range drives.Numbers() {
		if d := drives.Drive(n); d != nil {
			r.describeDrive(n, d)
		} else {
			r.console.Printf("%2d  empty\n", n)
		}
	}
	return err
}

func (r *run) describeDrive(n int, d *fs.Drive) {
	const kilobyte = 1024
	info := d.Info()
	kind := "folder"
	if !d.IsFolder() {
		kind = d.Disk().Container() + " image"
	}
	lines := []string{
		fmt.Sprintf("%2d  %s", n, d.Path()),
		fmt.Sprintf("    %s, %s, %d of %d KB free", kind, info.Geometry, info.Free/kilobyte, info.Size/kilobyte),
	}
	if info.ReadOnly != nil {
		lines = append(lines, "    "+info.ReadOnly.Error())
	}
	for _, skip := range d.Skipped() {
		lines = append(lines, "    "+skip.Error())
	}
	for _, line := range lines {
		r.console.Print(fs.Printable(line) + "\n")
	}
}
