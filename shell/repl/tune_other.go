//go:build !linux

package repl

func useHugePages() {}
