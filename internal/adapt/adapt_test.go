package adapt

import (
	"errors"
	"io"
	"testing"

	"example.com/dosfamily/fs"
)

type own struct {
	fs.Disk
	container string
}

type foreign struct{ fs.Disk }

func TestConverter(t *testing.T) {
	convert := Converter("OWN", func(_ *own, container string) (*own, error) {
		if container == "" {
			return nil, io.EOF
		}
		return &own{container: container}, nil
	})
	if d, err := convert(&own{}, "dmk"); err != nil || d.(*own).container != "dmk" {
		t.Errorf("converting gives %v, %v", d, err)
	}
	if d, err := convert(&own{}, ""); d != nil || err != io.EOF {
		t.Errorf("a failure gives %#v, %v", d, err)
	}
	if _, err := convert(foreign{}, "dmk"); err == nil || err.Error() != "the disk is not one of OWN" {
		t.Errorf("another system's disk gives %v", err)
	}
}

func TestSigned(t *testing.T) {
	decode := Signed(func([]byte) (fs.Disk, error) { return nil, io.EOF }, "MAGIC")
	for image, signed := range map[string]bool{"MAGIC and more": true, "other": false} {
		if _, err := decode([]byte(image)); !errors.Is(err, io.EOF) || errors.Is(err, fs.ErrBadImage) != signed {
			t.Errorf("%q gives %v", image, err)
		}
	}
}
