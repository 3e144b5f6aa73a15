package filter

import (
	"strings"
	"testing"

	"example.com/dosfamily/udos/internal/disk"
)

var files = []struct {
	name              string
	kind, properties  byte
	created, modified string
}{
	{"NOTE.S", disk.ASCII, 0, "870101", "880315"},
	{"TABLE", disk.Binary, disk.WriteProtected | disk.EraseProtected, "861224", "861224"},
	{"LP", disk.Procedure | 1, disk.WriteProtected, "870301", "870302"},
	{"OS", disk.Procedure, disk.Secret, "810817", "880122"},
}

// choose returns the names of the files that a filter takes with some options.
func choose(f Filter, options string) (string, error) {
	for _, word := range Words(options) {
		if err := f.Add(word); err != nil {
			return "", err
		}
	}
	var names []string
	for _, file := range files {
		attrs := disk.Attributes{disk.AtType: file.kind, disk.AtProperties: file.properties}
		copy(attrs.Digits(disk.AtCreated), file.created)
		copy(attrs.Digits(disk.AtModified), file.modified)
		entry := disk.Listed{Name: file.name, Secret: file.properties&disk.Secret != 0}
		if f.TakesEntry(entry) && (!f.NeedsAttributes() || f.TakesAttributes(attrs)) {
			names = append(names, file.name)
		}
	}
	return strings.Join(names, " "), nil
}

func TestOptions(t *testing.T) {
	for options, want := range map[string]string{
		"":                   "NOTE.S TABLE LP",
		"*.S T*":             "NOTE.S TABLE",
		"DATE":               "",
		"P=&":                "NOTE.S TABLE LP OS",
		"P=W":                "LP",
		"P=&W":               "TABLE LP",
		"T=P P=&":            "LP OS",
		"T=P0 P=&":           "OS",
		"DATE>=87":           "NOTE.S LP",
		"DATE <> 8803 T*":    "TABLE",
		"CDATE=**01 DATE>87": "NOTE.S",
	} {
		if got, err := choose(Filter{}, options); got != want || err != nil {
			t.Errorf("%q takes %q (%v), want %q", options, got, err, want)
		}
	}
}

func TestFaultyOptions(t *testing.T) {
	for options, want := range map[string]error{
		"T=": ErrType, "T=X": ErrType, "T=P10": ErrType, "P=": ErrProperties, "P=X": ErrProperties, "P=WF": ErrProperties,
		"DATE=X": ErrDate, "CDATE<8803151": ErrDate,
	} {
		if _, err := choose(Filter{Refused: disk.Force}, options); err != want {
			t.Errorf("%s gives %v, want %v", options, err, want)
		}
	}
}

func TestSubtypeNeedsName(t *testing.T) {
	for options, want := range map[string]string{"T=P1": "", "T=P1 *": "LP", "T=P": "LP"} {
		if got, _ := choose(Filter{SubtypeNeedsName: true}, options); got != want {
			t.Errorf("%s takes %q, want %q", options, got, want)
		}
	}
}
