package alltest

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// patience is how long a test waits for what should take a moment.
const patience = time.Minute

func TestCaptureShowsWhatRunDoes(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		for _, line := range []string{r.listing, r.failure} {
			r.screen.Reset()
			captured, captureErr := r.Capture(t.Context(), line)
			if r.screen.Len() > 0 {
				t.Errorf("%s: the console has seen %q", line, r.screen)
			}
			runErr := r.Run(t.Context(), line)
			if captured == "" || captured != r.screen.String() || strings.Contains(captured, "\r") {
				t.Errorf("%s: Capture gives %q, and Run shows %q", line, captured, r.screen)
			}
			if fmt.Sprint(captureErr) != fmt.Sprint(runErr) || (runErr == nil) != (line == r.listing) {
				t.Errorf("%s: Capture gives the error %v, and Run %v", line, captureErr, runErr)
			}
		}
	})
}

func TestCaptureNeedsNoConsole(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		r.mount(t, r.new(nil))
		listing, err := r.Capture(t.Context(), r.listing)
		if err != nil || !regexp.MustCompile(`(?s)\bA\b.*\bB\b|\bB\b.*\bA\b`).MatchString(listing) {
			t.Errorf("the listing is %q, with the error %v", listing, err)
		}
		_, err = r.Capture(t.Context(), r.question, r.answers...)
		must(t, err)
	})
}

func TestCaptureAnswersAsPipedInputDoes(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		piped := newRig(t, r.system, strings.NewReader(strings.Join(r.answers, "\n")+"\n"))
		piped.run(t, r.question)
		captured, err := r.Capture(t.Context(), r.question, r.answers...)
		if err != nil || captured != piped.screen.String() {
			t.Errorf("Capture gives %q and the error %v, and piped input %q", captured, err, piped.screen)
		}
	})
}

func TestCaptureKeepsToItsOwnAnswers(t *testing.T) {
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) {
			r := newRig(t, s, strings.NewReader("TYPED\n"))
			_, err := r.Capture(t.Context(), r.listing, r.answers...)
			must(t, err)
			// Neither the answers that were left over nor the console's input may stand in.
			if shown, err := r.Capture(t.Context(), r.question, r.answers[:len(r.answers)-1]...); !errors.Is(err, shell.ErrInputEnded) {
				t.Errorf("a question too many gives %v, after %q", err, shown)
			}
			if line, err := r.ReadCommand(t.Context()); line != "TYPED" {
				t.Errorf("the next command line is %q, with the error %v", line, err)
			}
			r.run(t, r.listing)
		})
	}
}

func TestCaptureDoesNotPage(t *testing.T) {
	const lines = 100
	eachRig(t, func(t *testing.T, r rig) {
		r.console.Paging = true
		r.add("SAY", r.saying(strings.Repeat("LINE\n", lines)))
		shown, err := r.Capture(t.Context(), "SAY")
		if err != nil || !strings.Contains(shown, strings.Repeat("LINE\n", lines)) {
			t.Errorf("it shows %q, with the error %v", shown, err)
		}
	})
}

func TestAddedCommandsCanRunAndCapture(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		r.add("SAY", r.saying("INNER\n"))
		r.add("WRAP", func(ctx context.Context) error {
			inner, err := r.Capture(ctx, "SAY")
			if err != nil {
				return err
			}
			fmt.Fprintf(r.Output(ctx), "%d TIMES\n", strings.Count(inner, "INNER"))
			return r.Run(ctx, "SAY")
		})
		shown, err := r.Capture(t.Context(), "WRAP")
		if err != nil || !strings.HasPrefix(shown, "1 TIMES\nINNER\n") || r.screen.Len() > 0 {
			t.Errorf("it shows %q, with the error %v, and the console has %q", shown, err, r.screen)
		}
	})
}

// saying returns a command that writes each of some texts to Output.
func (r rig) saying(texts ...string) func(context.Context) error {
	return func(ctx context.Context) error {
		output := r.Output(ctx)
		for _, text := range texts {
			if n, err := io.WriteString(output, text); err != nil {
				return err
			} else if n != len(text) {
				return io.ErrShortWrite
			}
		}
		return nil
	}
}

func TestOutputTakesAnyLineEnds(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		r.add("SAY", r.saying("ONE\nTW", "O\r", "\n\nTHREE\r\n"))
		r.run(t, "SAY")
		if want := "ONE\nTWO\n\nTHREE\n"; !strings.HasPrefix(r.screen.String(), want) {
			t.Errorf("the console has %q, want %q", r.screen, want)
		}
		if rows := strings.Join(r.Snapshot().Rows, "\n"); !strings.Contains(rows, "ONE\nTWO\n\nTHREE\n") {
			t.Errorf("the screen has %q", rows)
		}
	})
}

func TestOutputReportsACharacterThatTheSystemLacks(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		const euro = "€"
		r.add("SAY", r.saying("5 "+euro[:1], euro[1:]+" EACH\n"))
		shown, err := r.Capture(t.Context(), "SAY")
		lacking, ok := errors.AsType[*fs.CharError](err)
		if !ok || lacking.Char != '€' || !strings.HasPrefix(shown, "5 ? EACH\n") {
			t.Errorf("it shows %q, with the error %v", shown, err)
		}
	})
}

func TestOutputFollowsRedirection(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		r.add("SAY", r.saying("FIRST\nSECOND\n"))
		arrived := r.redirect(t, r)
		if !regexp.MustCompile("FIRST(\r|\n|\r\n)SECOND[\r\n]").MatchString(arrived) {
			t.Errorf("what has arrived is %q", arrived)
		}
		if strings.Contains(r.screen.String(), "FIRST") != r.copies {
			t.Errorf("the console has %q", r.screen)
		}
	})
}

func TestSnapshotIsTheWholeScreenAndSharesNothing(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		r.add("SAY", r.saying("SOME TEXT\n"))
		before := r.Snapshot()
		rowsBefore := slices.Clone(before.Rows)
		litBefore := litDots(before.Image)
		r.run(t, "SAY")
		after := r.Snapshot()

		row := slices.Index(after.Rows, "SOME TEXT")
		screen := image.Rect(0, 0, r.columns, r.rows)
		if len(after.Rows) != r.rows || row < 0 || !after.Cursor.In(screen) || after.Cursor.Y <= row {
			t.Errorf("the rows are %q, and the cursor is at %v", after.Rows, after.Cursor)
		}
		if litDots(after.Image) <= litBefore {
			t.Error("the image does not show the text")
		}
		if !slices.Equal(before.Rows, rowsBefore) || litDots(before.Image) != litBefore {
			t.Error("an earlier snapshot has changed")
		}
	})
}

// litDots counts the dots that differ from the background, which the last corner has.
func litDots(picture image.Image) (count int) {
	bounds := picture.Bounds()
	background := picture.At(bounds.Max.X-1, bounds.Max.Y-1)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			if picture.At(x, y) != background {
				count++
			}
		}
	}
	return count
}

// This test shows its worth under the race detector.
func TestSnapshotWhileAProgramRuns(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		line := r.install(t, r, r.endless)
		ctx, stop := context.WithTimeout(t.Context(), patience)
		defer stop()
		go func() {
			defer stop()
			fullRow := strings.Repeat("Z", r.columns)
			for ctx.Err() == nil && !slices.Contains(r.Snapshot().Rows, fullRow) {
				time.Sleep(time.Millisecond)
			}
		}()
		if err := r.Run(ctx, line); !errors.Is(err, context.Canceled) {
			t.Errorf("the program ends with %v, and the screen has %q", err, r.Snapshot().Rows)
		}
		r.run(t, r.listing)
	})
}

func TestACrashIsAFault(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		line := r.install(t, r, r.crash)
		_, captureErr := r.Capture(t.Context(), line)
		for _, err := range []error{captureErr, r.Run(t.Context(), line)} {
			fault, ok := errors.AsType[*shell.Fault](err)
			if !ok || fault.Address != r.crashAt || fault.From == 0 || fault.Cause == "" || !shell.NeedsReport(err) {
				t.Errorf("the error is %v, and its fault %#v", err, fault)
			}
		}
		r.run(t, r.listing)
	})
}

func TestUnreachableNamesAreReported(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		var warnings []error
		r.console.OnWarning = func(warning error) { warnings = append(warnings, warning) }
		r.add("SAY", r.saying())
		must(t, errors.Join(append(warnings, r.Commands().Check())...))

		for i, name := range append([]string{"", "TWO WORDS"}, r.unreachable...) {
			r.add(name, r.saying())
			if len(warnings) != i+1 || !errors.Is(warnings[i], shell.ErrUnreachable) {
				t.Fatalf("after the name %q the warnings are %v", name, warnings)
			}
		}
		if err := r.Commands().Check(); !errors.Is(err, shell.ErrUnreachable) {
			t.Errorf("Check gives %v", err)
		}
		r.run(t, "SAY", r.listing)
	})
}

// Whatever name draws no warning must run, whether or not a test has thought of it.
func TestOtherNamesAreReached(t *testing.T) {
	names := []string{"Q", "q", "say", "DI", "CO", "DIRT", "FREEZE", "CATALOG", "1ST", strings.Repeat("N", 40), strings.Repeat("N", 300)}
	for _, sign := range "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~" {
		names = append(names, string(sign)+"W", "W"+string(sign), "W"+string(sign)+"W")
	}
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) {
			for _, name := range names {
				sys := s.new(nil)
				reached := false
				sys.Commands().Add(shell.Command{Name: name, Run: func(context.Context, string) error {
					reached = true
					return nil
				}})
				err := sys.Run(t.Context(), name)
				if sys.Commands().Check() == nil && !reached {
					t.Errorf("%q is neither reported nor reached: %v", name, err)
				}
			}
		})
	}
}

func TestRunTakesATrailingLineEnd(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		want, err := r.Capture(t.Context(), r.listing)
		must(t, err)
		for _, end := range []string{"\n", "\r", "\r\n"} {
			r.screen.Reset()
			r.run(t, r.listing+end)
			if r.screen.String() != want {
				t.Errorf("with %q it shows %q, want %q", end, r.screen, want)
			}
		}
	})
}

func TestAnEndedContextRunsNothing(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		r.add("SAY", r.saying("TOO LATE\n"))
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if shown, err := r.Capture(ctx, "SAY"); !errors.Is(err, context.Canceled) || strings.Contains(shown, "TOO LATE") {
			t.Errorf("it shows %q, with the error %v", shown, err)
		}
	})
}

func TestAcceptedBytesAreSavedByClose(t *testing.T) {
	for _, size := range []int{5, 256, 3000} {
		eachRig(t, func(t *testing.T, r rig) {
			if r.create == nil {
				return
			}
			want := strings.Repeat("0123456789", size)[:size]
			f := r.create(t, r)
			for _, part := range []string{want[:2], want[2:]} {
				_, err := io.WriteString(f, part)
				must(t, err)
			}
			must(t, r.Close())
			if got := r.saved(t, "d0", "NEW"); got != want {
				t.Errorf("of %d bytes, the file has %q", size, got)
			}
		})
	}
}

// A server such as net/http recovers from a handler's panic, and goes on.
func TestCommandsStillSaveAfterAPanic(t *testing.T) {
	eachRig(t, func(t *testing.T, r rig) {
		r.add("BOOM", func(context.Context) error { panic("boom") })
		for i, run := range []func(){
			func() { _ = r.Run(t.Context(), "BOOM") },
			func() { _, _ = r.Capture(t.Context(), "BOOM") },
		} {
			for range 2 * shell.MaxNesting { // a depth that is not counted down again would show
				if cause := panicOf(run); cause != "boom" {
					t.Fatalf("the panic is %v", cause)
				}
			}
			name := fmt.Sprint("AFTER", i)
			r.run(t, fmt.Sprintf(r.copy, name))
			if r.saved(t, "d0", name) == "" {
				t.Errorf("%s is empty", name)
			}
			r.screen.Reset()
			r.run(t, r.listing)
			if !strings.Contains(r.screen.String(), name) {
				t.Errorf("the console shows %q", r.screen)
			}
		}
	})
}

// panicOf runs a function, and returns the value with which it panics, or nil.
func panicOf(run func()) (cause any) {
	defer func() { cause = recover() }()
	run()
	return nil
}

// A file pane does this while the user thinks about a built-in command's question.
func TestDrivesWhileAQuestionWaits(t *testing.T) {
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) {
			keys, typist := io.Pipe()
			wanted := make(chan struct{})
			r := newRig(t, s, watchedReader{keys, sync.OnceFunc(func() { close(wanted) })})
			done := make(chan error)
			go func() { done <- r.Run(t.Context(), r.question) }()

			<-wanted
			must(t, browse(r.Drives()))
			must(t, r.Drives().Drive(r.Drives().Numbers()[0]).Write("PANE", []byte("pane"), nil))
			_, err := io.WriteString(typist, strings.Join(r.answers, "\n")+"\n")
			must(t, errors.Join(err, <-done))
			if pane := r.saved(t, "d0", "PANE"); !strings.HasPrefix(pane, "pane") {
				t.Errorf("the file has %q", pane)
			}
		})
	}
}

func TestCloseEndsTheGoroutineThatReads(t *testing.T) {
	for _, s := range systems {
		t.Run(s.format.Name, func(t *testing.T) {
			ctx, giveUp := context.WithCancel(t.Context())
			keys, typist := io.Pipe()
			r := newRig(t, s, watchedReader{keys, giveUp})
			if _, err := r.ReadCommand(ctx); !errors.Is(err, context.Canceled) {
				t.Fatalf("ReadCommand gives %v", err)
			}
			must(t, r.Close())
			if _, err := typist.Write([]byte("\n")); err != io.ErrClosedPipe {
				t.Errorf("something still reads the console: %v", err)
			}
		})
	}
}

// A watchedReader calls a function before each read.
type watchedReader struct {
	*io.PipeReader
	onRead func()
}

func (r watchedReader) Read(data []byte) (int, error) {
	r.onRead()
	return r.PipeReader.Read(data)
}
