package floppy_test

import (
	"fmt"
	"log"

	"example.com/dosfamily/fs/floppy"
)

// Format a track, and read a sector back from the image.
func Example() {
	var sectors []floppy.Sector
	for _, number := range floppy.Interleave(1, 16, 2) {
		data := fmt.Appendf(nil, "%-256s", fmt.Sprint("sector ", number))
		sectors = append(sectors, floppy.Sector{Number: number, Density: floppy.Double, Mark: floppy.MarkData, Data: data})
	}
	blank := floppy.HFE.New()
	if err := blank.FormatTrack(0, 0, sectors); err != nil {
		log.Fatal(err)
	}
	image, err := blank.Bytes()
	if err != nil {
		log.Fatal(err)
	}

	disk, err := floppy.Decode(image)
	if err != nil {
		log.Fatal(err)
	}
	sector, err := disk.Read(floppy.Address{Number: 7})
	fmt.Printf("%v\n%.8s %v\n", disk, sector.Data, err)
	// Output:
	// HFE, 1 tracks, 1-sided, 16 sectors of 256 bytes in double density
	// sector 7 <nil>
}
