package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

// released is a module whose public package exposes internal types, as pipeline does.
const released = `
-- go.mod --
module example.com/m

go 1.26
-- api/api.go --
package api

import "example.com/m/internal/first"

const Gravity = 9.81

type Summary = first.Tally

type Total = first.Total

type Result struct {
	Summary
	Dir    string
	hidden int
}

type List[T any] struct{ Items []T }

func (l *List[T]) Add(item T) {}

func First[T any](l List[T]) T { return l.Items[0] }

func Run(dir string) (*Result, error) { return nil, nil }
-- internal/first/types.go --
package first

type Tally struct {
	Total
	Sites int
	Curve *Point
}

func (Tally) Share(of int) float64 { return 0 }

type Total struct{ Schemes int }

type Point struct{ Rate float64 }

type Unexposed struct{ Field int }
`

func writeModule(t *testing.T, archive string) string {
	t.Helper()
	files, err := txtar.FS(txtar.Parse([]byte(archive)))
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestOnlyBreakingChangesFail(t *testing.T) {
	snapshot := filepath.Join(t.TempDir(), "api.txt")
	if err := run(writeModule(t, released), []string{"write", snapshot}); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name     string
		old, new string
		fails    string // part of the error, or "" for a compatible change
	}{
		{name: "no change"},
		{name: "internal types move", old: "first", new: "second"},
		{name: "an aliased type is renamed", old: "Tally", new: "Count"},
		{name: "a type without an alias is renamed", old: "Point", new: "Knot"},
		{name: "an unexposed type changes", old: "Field int", new: "Other string"},
		{name: "a field is added", old: "Sites int", new: "Sites, Failed int"},
		{name: "a hidden field changes", old: "hidden int", new: "private string"},
		{name: "a field is removed", old: "Sites int", fails: "Summary.Sites: removed"},
		{name: "a field is renamed", old: "Schemes int", new: "Count int", fails: "Total.Schemes: removed"},
		{name: "a field is retyped", old: "Sites int", new: "Sites int64", fails: "Summary.Sites: changed from int to int64"},
		{name: "a field of a type without an alias is renamed", old: "Rate", new: "IRR", fails: "Rate: removed"},
		{name: "a method is renamed", old: "Share", new: "Part", fails: "Share: removed"},
		{name: "a method is retyped", old: "of int", new: "of uint", fails: "Share: changed"},
		{name: "a generic method is renamed", old: "Add", new: "Push", fails: "Add: removed"},
		{name: "an embedded field gains a name", old: "\tTotal\n", new: "\tTotal Total\n", fails: "Summary.Schemes: removed"},
		{name: "a struct stops being comparable", old: "hidden int", new: "hidden []int", fails: "comparable"},
		{name: "a constant changes", old: "9.81", new: "9.8", fails: "Gravity: value changed"},
		{name: "a function is renamed", old: "Run", new: "Start", fails: "Run: removed"},
		{name: "a package moves", old: "-- api/", new: "-- moved/", fails: "example.com/m/api: removed"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if !strings.Contains(released, c.old) {
				t.Fatalf("the module has no %q to change", c.old)
			}
			changed := strings.ReplaceAll(released, c.old, c.new)
			// A move must not hide a break, so each change is tried after one too.
			moved := strings.ReplaceAll(changed, "first", "third")
			for _, archive := range []string{changed, moved} {
				err := run(writeModule(t, archive), []string{"check", snapshot})
				if c.fails == "" && err != nil {
					t.Error(err)
				}
				if c.fails != "" && (err == nil || !strings.Contains(err.Error(), c.fails)) {
					t.Errorf("got %v, want an error with %q", err, c.fails)
				}
			}
		})
	}
}
