package floppy

import "sync"

// The CRC of a diskette's fields is CRC-16/CCITT.
const (
	crcSize       = 2
	crcPolynomial = 0x1021
	crcStart      = 0xFFFF

	// In double density the CRC covers three sync bytes too, which lead to this.
	crcAfterSyncs = 0xCDB4
)

// crcTable returns the CRC of each byte, for a polynomial of 16 bits.
func crcTable(polynomial uint16) (table [256]uint16) {
	for b := range table {
		sum := uint16(b) << 8
		for range 8 {
			sum = sum<<1 ^ polynomial*(sum>>15)
		}
		table[b] = sum
	}
	return table
}

// crcTables holds the CRC of each byte when 0 to 7 zeros follow it, so that crc
// can take eight bytes at a time.
var crcTables = sync.OnceValue(func() *[8][256]uint16 {
	var t [8][256]uint16
	t[0] = crcTable(crcPolynomial)
	for zeros := 1; zeros < len(t); zeros++ {
		for b, sum := range t[zeros-1] {
			t[zeros][b] = sum<<8 ^ t[0][sum>>8]
		}
	}
	return &t
})

// crc returns the check value of a field that starts with its mark. It is 0
// for a good field that ends with its CRC.
func crc(density Density, field []byte) uint16 {
	t := crcTables()
	sum := uint16(crcStart)
	if density == Double {
		sum = crcAfterSyncs
	}
	for ; len(field) >= 8; field = field[8:] {
		sum = t[7][field[0]^byte(sum>>8)] ^ t[6][field[1]^byte(sum)] ^ t[5][field[2]] ^ t[4][field[3]] ^
			t[3][field[4]] ^ t[2][field[5]] ^ t[1][field[6]] ^ t[0][field[7]]
	}
	for _, b := range field {
		sum = sum<<8 ^ t[0][byte(sum>>8)^b]
	}
	return sum
}
