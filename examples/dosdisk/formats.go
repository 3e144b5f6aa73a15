package main

import (
	"example.com/dosfamily/egos"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/udos"
)

// formats lists the systems whose disks dosdisk knows.
var formats = []*fs.Format{egos.Format, newdos.Format, pcos.Format, ptdos.Format, udos.Format}
