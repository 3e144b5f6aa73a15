package repl

import (
	"context"
	"errors"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
)

func (r *run) screenshotCommand(_ context.Context, args string) error {
	if args == "" {
		return errUsage
	}
	return r.screenshot(hostPath(args))
}

// finalScreenshot carries out the flag -screenshot.
func (r *run) finalScreenshot() error {
	if r.flags.screenshot == "" {
		return nil
	}
	return r.screenshot(r.flags.screenshot)
}

// checkScreenshot returns the reason why the screen cannot be saved at a path, as
// far as that can be known without writing.
func (r *run) checkScreenshot(path string) error {
	if _, ok := r.system.(snapshotter); !ok {
		return errors.New("this system has no screen to save")
	}
	if _, err := r.host.Fs.Stat(path); err == nil {
		return fmt.Errorf("%s: %w, and a screenshot never replaces one", path, os.ErrExist)
	}
	if _, err := r.host.Fs.Stat(filepath.Dir(path)); errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("%s: its folder does not exist", path)
	}
	return nil
}

// screenshot saves the system's screen as a new PNG file.
func (r *run) screenshot(path string) error {
	if err := r.checkScreenshot(path); err != nil {
		return err
	}
	picture := r.system.(snapshotter).Snapshot().Image
	if picture == nil {
		return errors.New("this system has no picture of its screen")
	}
	file, err := r.host.Fs.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err := errors.Join(png.Encode(file, picture), file.Close()); err != nil {
		return errors.Join(fmt.Errorf("%s: %w", path, err), r.host.Fs.Remove(path))
	}
	return nil
}
