package fs_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/spf13/afero"
	"golang.org/x/sys/unix"

	"example.com/dosfamily/fs"
)

// Made-up users. The guest is a member of the shared group, and the owner is not.
const (
	root        = 0
	guest       = 60001
	owner       = 60002
	sharedGroup = 60003
)

const guestDirVariable = "DOSFAMILY_GUEST_DIR"

// asGuest has root prepare a folder, and then runs the calling test again in a
// process of the guest, where it calls try.
func asGuest(t *testing.T, prepare, try func(place)) {
	if dir := os.Getenv(guestDirVariable); dir != "" {
		try(place{t, afero.NewOsFs(), dir})
		return
	}
	if os.Geteuid() != root {
		t.Skip("only root can make other users' files, and become another user")
	}
	// The guest can enter neither t.TempDir nor the folder of the test's program.
	top, err := os.MkdirTemp("", "dosfamily")
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(top)) })
	program, err := os.ReadFile("/proc/self/exe")
	must(t, err)
	p := place{t, afero.NewOsFs(), filepath.Join(top, "files")}
	must(t, errors.Join(os.Chmod(top, 0o755), os.WriteFile(top+"/test", program, 0o755), os.Mkdir(p.dir, 0o755)))
	p.give("", guest, guest, 0o755)
	prepare(p)

	cmd := exec.Command(top+"/test", "-test.v", "-test.run=^"+t.Name()+"$")
	cmd.Dir = top
	cmd.Env = []string{guestDirVariable + "=" + p.dir}
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: guest, Gid: guest, Groups: []uint32{sharedGroup}}}
	if output, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(output, []byte("--- PASS: "+t.Name())) {
		t.Errorf("as the guest: %v\n%s", err, output)
	}
}

func (p place) give(name string, user, group int, mode os.FileMode) {
	p.Helper()
	must(p, errors.Join(os.Chown(p.path(name), user, group), os.Chmod(p.path(name), mode)))
}

func (p place) rights(name string) string {
	p.Helper()
	var stat unix.Stat_t
	must(p, unix.Stat(p.path(name), &stat))
	return fmt.Sprintf("%d:%d %o", stat.Uid, stat.Gid, stat.Mode)
}

// hiddenHost hides which kind of back end it wraps.
type hiddenHost struct{ afero.Fs }

func TestPermissionsOfOthersProtectAtMount(t *testing.T) {
	asGuest(t, func(p place) {
		p.image("roots.dsk")
		p.give("roots.dsk", root, root, 0o644)
		must(p, os.Mkdir(p.path("theirs"), 0o755))
		p.image("theirs/open.dsk")
		p.give("theirs/open.dsk", root, root, 0o666)
	}, func(p place) {
		based := place{p.T, afero.NewBasePathFs(p.host, p.dir), "/"}
		for _, name := range []string{"roots.dsk", "theirs", "theirs/open.dsk"} {
			wantError(p.T, p.mount(name).Write("B", nil, nil), fs.ErrReadOnly)
			wantError(p.T, based.mount(name).Write("B", nil, nil), fs.ErrReadOnly)

			// An overlay needs no right to what lies beneath it.
			overlay := afero.NewCopyOnWriteFs(p.host, afero.NewMemMapFs())
			for _, via := range []place{{p.T, overlay, p.dir}, {p.T, afero.NewBasePathFs(overlay, p.dir), "/"}} {
				drive := via.mount(name)
				must(p, errors.Join(drive.Write("B", []byte(via.dir), nil), drive.Save()))
			}
		}
	})
}

func TestPermissionsOfOthersProtectAtFirstSave(t *testing.T) {
	asGuest(t, func(p place) {
		p.image("roots.dsk")
		p.give("roots.dsk", root, root, 0o644)
		must(p, os.Mkdir(p.path("theirs"), 0o755))
	}, func(p place) {
		for _, host := range []afero.Fs{hiddenHost{p.host}, afero.NewCacheOnReadFs(p.host, afero.NewMemMapFs(), 0)} {
			for _, name := range []string{"roots.dsk", "theirs"} {
				drive := place{p.T, host, p.dir}.mount(name)
				must(p, drive.Write("B", nil, nil))
				if err := drive.Save(); !errors.Is(err, fs.ErrReadOnly) || !strings.Contains(err.Error(), "permission denied") {
					p.Errorf("saving %s gives %v", name, err)
				}
				_, err := drive.Read("B")
				wantError(p.T, err, os.ErrNotExist)
				wantError(p.T, drive.Write("B", nil, nil), fs.ErrReadOnly)
				must(p, drive.Save())
			}
		}
	})
}

func TestPermissionsKeepAnothersFileInAFolder(t *testing.T) {
	asGuest(t, func(p place) { p.write("A", "root's") }, func(p place) {
		drive := p.mount("")
		for _, change := range []func() error{
			func() error { return drive.Write("A", nil, nil) },
			func() error { return drive.Remove("A") },
			func() error { return drive.Rename("A", "C") },
		} {
			must(p, change())
			wantError(p.T, drive.Save(), fs.ErrReadOnly)
		}
		must(p, errors.Join(drive.Write("B", []byte("\x01"), nil), drive.Save()))
		p.want("", map[string]string{"A": "root's", "B": "\x01"})
	})
}

func TestPermissionsSurviveAGroupMembersSave(t *testing.T) {
	asGuest(t, func(p place) {
		p.image("owners.dsk")
		p.give("owners.dsk", owner, sharedGroup, 0o660)
		p.image("guests.dsk")
		p.give("guests.dsk", guest, sharedGroup, 0o660)
	}, func(p place) {
		for _, name := range []string{"owners.dsk", "guests.dsk"} {
			before := p.rights(name)
			drive := p.mount(name)
			for _, content := range []string{"once", "twice"} {
				must(p, errors.Join(drive.Write("B", []byte(content), nil), drive.Save()))
				wantFile(p, p.mount(name), "B", content)
			}
			if after := p.rights(name); after != before {
				p.Errorf("%s was %s, and is %s", name, before, after)
			}
		}
		p.want("", map[string]string{"owners.dsk": "*", "guests.dsk": "*"})
	})
}

func TestExtendedAttributesSurvive(t *testing.T) {
	const name, value = "user.origin", "the attic"
	p := onDisk(t)
	drive := p.image("a.dsk")
	if err := unix.Setxattr(p.path("a.dsk"), name, []byte(value), 0); err != nil {
		t.Skip("the host has no extended attributes:", err)
	}
	must(t, errors.Join(drive.Remove("A"), drive.Save()))
	got := make([]byte, len(value))
	if _, err := unix.Getxattr(p.path("a.dsk"), name, got); err != nil || string(got) != value {
		t.Errorf("the attribute is %q (error: %v)", got, err)
	}
}
