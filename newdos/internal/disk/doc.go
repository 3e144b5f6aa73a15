// Package disk is the on-disk format of NEWDOS/80, which TRSDOS 2 and G-DOS
// share. It also reads the related formats that [Family] lists.
//
// The package uses the original's terms:
//
//	sector    256 bytes. A relative sector is counted from the start of the disk.
//	granule   5 sectors, the smallest space that a file can own.
//	lump      2 to 8 granules. Neither lumps nor granules heed track boundaries.
//	extent    A run of granules that belongs to one file.
//	GAT       The granule allocation table: the directory's first sector, with a
//	          bit for each granule, and the disk's label.
//	HIT       The hash index table: the directory's second sector, with the hash
//	          of a file's name for each entry that is in use.
//	entry     32 bytes in the later sectors of the directory. A file has a primary
//	          entry, and extension entries if it has more than four extents.
//	DEC       The directory entry code, which says where an entry is.
//	mark      The address mark, a byte before each sector's data on the track.
//	          The DOS demands a special one on the directory's sectors.
//
// Nothing is cached: a program may rewrite the directory sector by sector, and
// the next call sees the change.
package disk
