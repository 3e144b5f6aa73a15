package main

import (
	"io"
	"testing"

	"github.com/spf13/afero"

	"example.com/dosfamily/internal/corpus"
)

// BenchmarkExtractCorpus is for profiling. Package internal/alltest times the
// whole program against tar.
func BenchmarkExtractCorpus(b *testing.B) {
	var folders []string
	for _, system := range []string{"newdos", "udos", "pcos"} {
		folders = append(folders, corpus.Path(b, system, "disks"))
	}
	b.ReportAllocs()
	for b.Loop() {
		t := tool{host: afero.NewOsFs(), stdout: io.Discard, stderr: io.Discard}
		t.main(append([]string{"extract", "-o", b.TempDir()}, folders...))
	}
}
