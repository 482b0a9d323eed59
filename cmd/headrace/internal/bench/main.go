//go:build unix

// Bench measures the real program against its speed targets, side by side in
// one run, and prints a Markdown table. Run it on a quiet machine:
//
//	bench PROGRAM DATA_DIR [PART...]
//
// With no parts named it runs them all, which takes some fifteen minutes.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// bench holds what the parts share.
type bench struct {
	program, data, work string
	grassSeconds        float64 // 0 until GRASS has run
}

// parts are in the order in which they run.
var parts = []struct {
	name string
	run  func(*bench)
}{
	{"wales", (*bench).wales},
	{"means", (*bench).catchmentMeans},
	{"sites", (*bench).millionSites},
	{"cells", (*bench).tenTimesTheCells},
	{"grass", (*bench).grass},
	{"national", (*bench).national},
	{"calibrate", (*bench).calibrate},
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 {
		log.Fatal("usage: bench PROGRAM DATA_DIR [PART...]")
	}
	b := &bench{
		program: must(filepath.Abs(os.Args[1])),
		data:    must(filepath.Abs(os.Args[2])),
		work:    must(os.MkdirTemp("", "headrace-bench")),
	}
	defer os.RemoveAll(b.work)
	fmt.Printf("%s/%s, %d CPUs, %s\n\n| Measure | Result | Target |\n|---|---|---|\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	for _, p := range parts {
		if wanted := os.Args[3:]; len(wanted) == 0 || slices.Contains(wanted, p.name) {
			p.run(b)
		}
	}
}

func row(measure, target, format string, args ...any) {
	fmt.Printf("| %s | %s | %s |\n", measure, fmt.Sprintf(format, args...), target)
}

// check ends the benchmark on an error, leaving its files to look at.
func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
