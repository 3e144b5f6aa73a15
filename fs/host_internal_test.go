package fs

import (
	iofs "io/fs"
	"testing"
)

func TestReadOnlyAttributeOfAWindowsFolder(t *testing.T) {
	folder, file := fileInfo{mode: iofs.ModeDir | 0o555}, fileInfo{mode: 0o444}
	if lacksWriteBit(folder, "windows") || !lacksWriteBit(folder, "linux") || !lacksWriteBit(file, "windows") {
		t.Error("only a folder on Windows may be written without a write bit")
	}
}

func TestCurrentGoroutine(t *testing.T) {
	other := make(chan goroutineID)
	go func() { other <- currentGoroutine() }()
	ours, theirs := currentGoroutine(), <-other
	if ours == nobody || theirs == nobody || ours == theirs || ours != currentGoroutine() {
		t.Errorf("two goroutines are numbered %d and %d", ours, theirs)
	}
}
