// Package stagetest holds the made-up terrain and the checks that the tests of
// the stages share.
package stagetest

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// Near checks a value to six figures. NaN is near nothing.
func Near(t testing.TB, what string, got, want float64) {
	t.Helper()
	Within(t, what, got, want, 1e-6*(1+math.Abs(want)))
}

// Within checks a value to an absolute tolerance.
func Within(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g ± %.2g", what, got, want, tolerance)
	}
}

// Says checks that the text of got holds want. If want is "", got must be empty or nil.
func Says(t testing.TB, what string, got any, want string) {
	t.Helper()
	text := fmt.Sprint(got)
	if got == nil || text == "[]" {
		text = ""
	}
	if !strings.Contains(text, want) || (want == "" && text != "") {
		t.Errorf("%s: got %q, want %q", what, text, want)
	}
}

// The south-west corner of every made-up grid, which is in Wales on the British
// National Grid.
const (
	West  = 300_000
	South = 300_000
)

// NoData marks a cell without a value.
const NoData = -9999

// Grid returns an ESRI ASCII grid. Its columns count from the west, and its rows
// from the south.
func Grid(cols, rows int, cellM float64, value func(col, row int) float64) string {
	var text strings.Builder
	fmt.Fprintf(&text, "ncols %d\nnrows %d\nxllcorner %d\nyllcorner %d\ncellsize %g\nNODATA_value %d\n", cols, rows, West, South, cellM, NoData)
	for row := rows - 1; row >= 0; row-- {
		for col := range cols {
			fmt.Fprintf(&text, "%g ", value(col, row))
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// Strips returns a grid that is one row of cells, each 10 km wide, from the west.
func Strips(values ...float64) string {
	return Grid(len(values), 1, 10_000, func(col, _ int) float64 { return values[col] })
}

// The valley is a straight river that runs south down the middle column of a grid.
// Its sides are so steep that each row drains to its own cell of the river.
const (
	ValleyCols   = 21
	ValleyRows   = 100
	CellM        = 50
	RiverEasting = West + ValleyCols*CellM/2
	SideSlope    = 0.5
)

// Valley returns the terrain model of the valley, given the river's height in each row.
func Valley(riverM func(row int) float64) string {
	return Grid(ValleyCols, ValleyRows, CellM, func(col, row int) float64 {
		return riverM(row) + BankM(col)
	})
}

// BankM returns the height of a column of the valley above its river.
func BankM(col int) float64 { return SideSlope * CellM * math.Abs(float64(col-ValleyCols/2)) }

// EvenFall is a river that falls at 1 in 20 to a mouth 10 m above the sea.
func EvenFall(row int) float64 { return 10 + 2.5*float64(row) }

// Northing returns that of the middle of a row of the valley.
func Northing(row int) float64 { return South + CellM*(float64(row)+0.5) }

// AreaKM2 returns the catchment of the valley's river in a row.
func AreaKM2(row int) float64 { return float64(ValleyRows-row) * ValleyCols * CellM * CellM / 1e6 }

// Box returns a rectangle as a quoted WKT cell of a CSV file. Its sides are in
// metres from the corner of the grids.
func Box(west, south, east, north int) string {
	return fmt.Sprintf(`"POLYGON((%[1]d %[2]d,%[3]d %[2]d,%[3]d %[4]d,%[1]d %[4]d,%[1]d %[2]d))"`, West+west, South+south, West+east, South+north)
}

// Point returns a WKT point, in metres from the corner of the grids.
func Point(east, north int) string { return fmt.Sprintf("POINT(%d %d)", West+east, South+north) }

// Meridian returns a quoted WKT line that runs north past the whole valley.
func Meridian(east int) string {
	return fmt.Sprintf(`"LINESTRING(%[1]d %[2]d,%[1]d %[3]d)"`, West+east, South-1000, South+10_000)
}
