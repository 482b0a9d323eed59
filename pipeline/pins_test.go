package pipeline_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// Pins hold seven significant digits. The tolerance is wider than that rounding,
// and than the differences between processors.
const (
	pinDigits    = 7
	pinTolerance = 2e-6
)

// These are regression pins, not validation: they say that the examples give what
// they gave, and nothing about whether that is true. make pins rewrites them.
func TestExamplesMatchTheirRegressionPins(t *testing.T) {
	for _, example := range demo.Examples() {
		t.Run(example.Name, func(t *testing.T) {
			t.Parallel()
			dir := runSurvey(t, envtest.Example(t, example.Name), pipeline.RunOptions{Until: "select"}).Dir
			for _, table := range []string{"comparison.csv", "funnel.csv", "schemes.csv"} {
				got := readCSV(t, filepath.Join(dir, table))
				pin := filepath.Join("testdata", "pins", example.Name, table)
				if os.Getenv("HEADRACE_WRITE_PINS") != "" {
					writePin(t, pin, got)
				}
				if differences := comparePin(got, readCSV(t, pin)); len(differences) > 0 {
					t.Errorf("%s has moved in %d places. If that is meant, run make pins and read the diff.\n%s",
						pin, len(differences), strings.Join(differences[:min(len(differences), 10)], "\n"))
				}
			}
		})
	}
}

// readCSV returns nil for a table that is absent, as the funnel is without a search.
func readCSV(t *testing.T, path string) [][]string {
	t.Helper()
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	text = bytes.TrimPrefix(envtest.Must(text, err)(t), []byte("\ufeff"))
	return envtest.Must(csv.NewReader(bytes.NewReader(text)).ReadAll())(t)
}

func writePin(t *testing.T, path string, rows [][]string) {
	t.Helper()
	if rows == nil {
		envtest.Check(t, os.RemoveAll(path))
		return
	}
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	for _, row := range rows {
		row = slices.Clone(row)
		for i, cell := range row {
			if x, err := strconv.ParseFloat(cell, 64); err == nil && strings.Contains(cell, ".") {
				row[i] = strconv.FormatFloat(x, 'g', pinDigits, 64)
			}
		}
		envtest.Check(t, w.Write(row))
	}
	w.Flush()
	envtest.Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	envtest.Check(t, os.WriteFile(path, text.Bytes(), 0o666))
}

// comparePin describes each cell of a table that differs from its pin.
func comparePin(got, pinned [][]string) (differences []string) {
	if len(got) != len(pinned) {
		return []string{fmt.Sprintf("%d lines, pinned at %d", len(got), len(pinned))}
	}
	if len(got) > 0 && !slices.Equal(got[0], pinned[0]) {
		return []string{fmt.Sprintf("the columns are %v, pinned at %v", got[0], pinned[0])}
	}
	for line, row := range got {
		for column, cell := range row {
			if want := pinned[line][column]; !sameCell(cell, want) {
				differences = append(differences, fmt.Sprintf("line %d, %s: %s, pinned at %s", line+1, got[0][column], cell, want))
			}
		}
	}
	return differences
}

func sameCell(got, pinned string) bool {
	x, errGot := strconv.ParseFloat(got, 64)
	want, errPinned := strconv.ParseFloat(pinned, 64)
	if errGot != nil || errPinned != nil {
		return got == pinned
	}
	const noise = 1e-7 // what is left of a sum that should be zero
	return math.Abs(x-want) <= pinTolerance*math.Abs(want)+noise
}
