// Package egos is EGOS 30.1, the operating system of the MC 80.3x.
package egos

import "example.com/dosfamily/egos/internal/tape"

// Format describes EGOS's cassettes to package fs.
var Format = tape.Format
