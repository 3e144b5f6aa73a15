package alltest

import (
	"fmt"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/shell/repl"
	"example.com/dosfamily/udos"
)

// race has the contenders take turns, and returns the median time of each in ms.
func race(b *testing.B, contenders ...func() time.Duration) (medians []float64) {
	times := make([][]time.Duration, len(contenders))
	for b.Loop() {
		for i, contender := range contenders {
			times[i] = append(times[i], contender())
		}
	}
	for _, all := range times {
		slices.Sort(all)
		medians = append(medians, all[len(all)/2].Seconds()*1000)
	}
	b.ReportMetric(medians[0]*float64(time.Millisecond), "ns/op") // of the first contender alone
	return medians
}

func stopwatch(work func()) time.Duration {
	start := time.Now()
	work()
	return time.Since(start)
}

func BenchmarkIdleCommand(b *testing.B) {
	list := func(geometry string, drive int) func() time.Duration {
		host := afero.NewBasePathFs(afero.NewOsFs(), b.TempDir())
		disk, err := pcos.Format.New(fs.Blank{Geometry: geometry})
		must(b, err)
		for i := range 10 {
			must(b, disk.Volumes()[0].Write(fmt.Sprint("F", i), make([]byte, 1000), nil))
		}
		must(b, fs.Create(host, "image", disk))
		sys := pcos.New(pcos.Config{})
		must(b, sys.Mount(drive, host, "image"))
		return func() time.Duration {
			return stopwatch(func() { must(b, sys.Run(b.Context(), fmt.Sprintf("vq %d:", drive))) })
		}
	}
	geometries := pcos.Format.Geometries
	ms := race(b, list(geometries[len(geometries)-1].Name, 10), list(geometries[0].Name, 0))
	b.ReportMetric(ms[0]/ms[1], "hard-disk/floppy")
}

// Linear growth gives 4 for four times the work.
func BenchmarkFillDirectory(b *testing.B) {
	measure := func(format *fs.Format, geometry string, files int) {
		b.Run(fmt.Sprint(format.Name, "/", files), func(b *testing.B) {
			fill := func(files int) func() time.Duration {
				return func() time.Duration {
					disk, err := format.New(fs.Blank{Geometry: geometry})
					must(b, err)
					return stopwatch(func() {
						for i := range files {
							must(b, disk.Volumes()[0].Write(fmt.Sprint("F", i), make([]byte, 256), nil))
						}
					})
				}
			}
			ms := race(b, fill(files), fill(files/4))
			b.ReportMetric(ms[0]/ms[1], "times-a-quarter")
		})
	}
	for _, s := range systems {
		measure(s.format, "", 120)
	}
	measure(udos.Format, "", 720)
	measure(pcos.Format, "hd", 8000)
}

// Linear growth gives 4 here too. EGOS writes only whole blocks.
func BenchmarkWriteByteByByte(b *testing.B) {
	ctx := b.Context()
	creators := map[string]func(repl.System) (io.Writer, error){
		"newdos": func(sys repl.System) (io.Writer, error) {
			f, _, err := sys.(*newdos.System).OpenOrCreate("F", 1)
			return f, err
		},
		"pcos": func(sys repl.System) (io.Writer, error) {
			return sys.(*pcos.System).OpenFile("0:F", pcos.OpenOutput, 0)
		},
		"ptdos": func(sys repl.System) (io.Writer, error) {
			must(b, sys.Run(ctx, "CREATE F"))
			return sys.(*ptdos.System).Open(ctx, "F", 0)
		},
		"udos": func(sys repl.System) (io.Writer, error) {
			unit, err := sys.(*udos.System).Open(ctx, 5, "0/F", udos.OpenOutput, nil)
			must(b, err)
			return unit.Writer(ctx), nil
		},
	}
	for _, s := range systems[1:] {
		b.Run(s.format.Name, func(b *testing.B) {
			write := func(size int) func() time.Duration {
				return func() time.Duration {
					f, err := creators[s.format.Name](s.start(b, afero.NewMemMapFs(), "/").System)
					one := []byte{'x'}
					return stopwatch(func() {
						for i := 0; i < size && err == nil; i++ {
							_, err = f.Write(one)
						}
						must(b, err)
					})
				}
			}
			ms := race(b, write(200_000), write(50_000))
			b.ReportMetric(ms[0]/ms[1], "200KB/50KB")
		})
	}
}
