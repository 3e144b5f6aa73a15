package corpus

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// romFolder runs the corpus's setup of the original NEWDOS/80, once. That fetches
// the TRS-80's ROMs into a cache, and prints the name of its folder.
var romFolder = sync.OnceValues(func() (string, error) {
	var complaints strings.Builder
	setup := exec.Command("bash", filepath.Join(os.Getenv("DOSFAMILY_CORPUS"), "newdos", "original", "setup"))
	setup.Stderr = &complaints
	folder, err := setup.Output()
	if err != nil {
		return "", fmt.Errorf("the setup of the ROMs: %w\n%s", err, &complaints)
	}
	return strings.TrimSpace(string(folder)), nil
})

// ROM returns a ROM of the TRS-80, "level2.rom" or "model3.rom", or skips the test.
func ROM(t testing.TB, name string) []byte {
	t.Helper()
	Path(t)
	folder, err := romFolder()
	if err != nil {
		t.Fatal(err)
	}
	rom, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return rom
}
