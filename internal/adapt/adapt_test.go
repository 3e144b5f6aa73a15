package adapt

import (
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
