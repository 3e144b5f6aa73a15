package fs_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/dosfamily/fs"
)

func TestCensus(t *testing.T) {
	c := fs.NewCensus(8)
	c.Claim("DIR", fs.UseStructure, 0, 1)
	c.Claim("A", fs.UseFile, 1, 3)
	c.Claim("B", fs.UseFile, 3, 2)
	c.Claim("C", fs.UseFile, 7, 2)
	c.Bad(2)
	report := c.Report(4, func(sector int) bool { return sector != 4 && sector != 6 })
	want := "[B: cross-linked: sector 3 also belongs to A C: out of range: sectors 7-8, on a disk of 8 " +
		"B: marked free: sector 4 is free in the allocation table lost space: 1 sectors are allocated to no file " +
		"A: bad sector: sector 2 (track 0)]"
	if got := fmt.Sprint(report.Problems); got != want {
		t.Errorf("the problems are %s", got)
	}
	wantMap := [][]fs.Use{{fs.UseStructure, fs.UseFile, fs.UseBad, fs.UseShared}, {fs.UseFile, fs.UseLost, fs.UseFree, fs.UseFile}}
	if diff := cmp.Diff(wantMap, report.Map); diff != "" {
		t.Errorf("the map (-want +got):\n%s", diff)
	}
	if report.Unsafe() == nil || (fs.Report{Problems: report.Problems[3:]}).Unsafe() != nil {
		t.Error("only the first three problems make writing unsafe")
	}
}

func TestDamageJoinsGaps(t *testing.T) {
	var damage *fs.DamageError
	must(t, damage.Err())
	cause := errors.New("first")
	damage = damage.Add(0, 2, cause).Add(2, 4, errors.New("second")).Add(6, 8, nil)
	wantError(t, damage.Err(), fs.ErrDamaged)
	if want := []fs.Range{{0, 4}, {6, 8}}; !slices.Equal(damage.Missing, want) || damage.Error() != "damaged: first" {
		t.Errorf("%v lacks %v", damage, damage.Missing)
	}
}
