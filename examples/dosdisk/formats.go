package main

import (
	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
)

// formats lists the systems whose disks dosdisk knows.
var formats = []*fs.Format{newdos.Format}
