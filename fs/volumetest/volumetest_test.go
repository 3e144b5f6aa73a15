package volumetest_test

import (
	"testing"

	"example.com/dosfamily/egos"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/volumetest"
	"example.com/dosfamily/newdos"
)

func TestOnADisk(t *testing.T) {
	volumetest.Run(t, newdos.Format, fs.Blank{Geometry: "sssd35", Container: "jv1"}, fs.Attrs{"lrl": "10"})
}

func TestOnATape(t *testing.T) { volumetest.Run(t, egos.Format, fs.Blank{}, nil) }

func TestExercise(t *testing.T) {
	disk, err := newdos.Sample()
	if err != nil {
		t.Fatal(err)
	}
	image, err := disk.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	volumetest.Exercise(t, newdos.Format, image)
	volumetest.Exercise(t, newdos.Format, image[:100])
}
