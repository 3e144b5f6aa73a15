//go:build !(darwin || linux)

package fs

import "os"

func readExtendedAttrs(*os.File) (extendedAttrs, error) { return nil, nil }

func writeExtendedAttrs(*os.File, extendedAttrs) error { return nil }
