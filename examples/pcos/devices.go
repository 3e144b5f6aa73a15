package main

import (
	"errors"
	"flag"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/afero"

	"example.com/dosfamily/shell/repl"
)

// portFlags defines a port's two flags, and returns the function that opens their files.
func portFlags(flags *flag.FlagSet, name, device string, in *io.Reader, out *io.Writer) func(repl.Env) error {
	inPath := flags.String(name+"-in", "", "read what "+device+" receives from `FILE`")
	outPath := flags.String(name+"-out", "", "append what "+device+" sends to `FILE`")
	return func(env repl.Env) (err error) {
		if *inPath != "" {
			*in, err = env.Host.Open(*inPath)
		}
		if *outPath != "" && err == nil {
			*out, err = env.Output(*outPath)
		}
		return err
	}
}

// pngFiles saves each picture under the first name that is not taken.
func pngFiles(host afero.Fs, path string) func(image.Image) error {
	return func(picture image.Image) error {
		if path == "" {
			return errors.New("start with -hardcopy FILE.png to keep the picture")
		}
		name, extension := path, filepath.Ext(path)
		for n := 2; ; n++ {
			f, err := host.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
			if err == nil {
				return errors.Join(png.Encode(f, picture), f.Close())
			} else if !errors.Is(err, os.ErrExist) {
				return err
			}
			name = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), n, extension)
		}
	}
}
