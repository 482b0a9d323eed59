package netcdf

import (
	"cmp"
	"errors"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// accumulated gives the long names of the ERA5 variables that are totals over a
// period which their units leave out. Older downloads have no other mark.
var accumulated = map[string]string{
	"tp":   "Total precipitation",
	"ro":   "Runoff",
	"sro":  "Surface runoff",
	"ssro": "Sub-surface runoff",
	"e":    "Evaporation",
	"pev":  "Potential evaporation",
	"ssrd": "Surface solar radiation downwards",
}

// describeAccumulation completes the units of an ERA5 or ERA5-Land total, by
// ECMWF's "Conversion table for accumulated variables". ecmwfAxes says that the
// variable lies on a dimension which only ECMWF uses.
func describeAccumulation(im *source.Image, v *array.Variable, ecmwfAxes bool) error {
	name := cmp.Or(v.Text("GRIB_shortName"), path.Base(v.Name))
	longName, known := accumulated[name]
	stepType := v.Text("GRIB_stepType")
	marked := stepType != "" || ecmwfAxes || v.Text("long_name") == longName
	inMetres := v.Text("units") == "m" || v.Text("units") == "m of water equivalent"
	if !known || !marked || !(inMetres || v.Text("units") == "J m**-2") {
		return nil
	}
	if name == "e" || name == "pev" {
		if err := findSign(im); err != nil {
			return err
		}
	}
	stepDays := units.YearDays
	if im.Steps != nil {
		stepDays = im.Steps[0].Length()
	}
	lone := im.Steps == nil || im.Steps[0].Lone
	summed := strings.Contains(v.Text("cell_methods"), "time: sum")
	switch {
	case summed:
	case stepDays < 0.9:
		return describeSubDaily(im, strings.HasPrefix(stepType, "avg"))
	case stepType == "avgad", !lone && stepDays > 27 && stepDays < 32 && stepType != "accum":
		setPeriod(im, "day", "ERA5 monthly means are totals for a day, and are read so")
	case !lone && stepDays < 1.1 && atMidnight(im.Steps[0]):
		im.UnitsNotice = "each ERA5 value is read as the total of its day; if it is that of one hour, or an hourly mean, set this input's `units`, such as m/h"
	default:
		im.UnitsProblem = errors.New("the file does not say what period each ERA5 total covers; set this input's `units`: " +
			"m/h for one hour of ERA5 or a mean of hours, m/day for a monthly mean or ERA5-Land at 00:00, or m for a sum over the whole time step")
	}
	return nil
}

func setPeriod(im *source.Image, period, notice string) {
	for i := range im.Bands {
		im.Bands[i].Units += "/" + period
	}
	im.UnitsNotice = notice
}

func atMidnight(s source.Step) bool { return s.Start == math.Floor(s.Start) }

// findSign looks at the values of evaporation. ECMWF counts an upward flux as
// negative, but a user may have turned the sign already.
func findSign(im *source.Image) error {
	const samples = 25
	var sum float64
	for i := range samples {
		values, err := sampleBlock(im, i*len(im.Bands)/samples, i)
		if err != nil {
			return err
		}
		for _, v := range values {
			// A metre in one step can only be fill.
			if math.Abs(v) < 1 {
				sum += v
			}
		}
	}
	for i := range im.Bands {
		im.Bands[i].Dew = true
	}
	im.Negative = sum < 0
	return nil
}

// sampleBlock returns the unpacked values of the nth of a sequence of blocks
// that spreads over the image.
func sampleBlock(im *source.Image, band, nth int) ([]float64, error) {
	across := source.CeilDiv(im.Cols, im.BlockCols)
	down := source.CeilDiv(im.Rows, im.BlockRows)
	_, fraction := math.Modf(0.5 + float64(nth)*math.Phi)
	block := int(fraction * float64(across*down))
	stored := make([]float32, im.BlockCols*im.BlockRows)
	if err := im.Read(band, block%across, block/across, stored); err != nil {
		return nil, err
	}
	b := im.Bands[band]
	cols := min(im.BlockCols, im.Cols-block%across*im.BlockCols)
	rows := min(im.BlockRows, im.Rows-block/across*im.BlockRows)
	values := make([]float64, 0, cols*rows)
	for row := range rows {
		for _, raw := range stored[row*im.BlockCols:][:cols] {
			if slices.Contains(b.NoData, raw) {
				raw = source.NoData
			}
			values = append(values, float64(raw)*b.Scale+b.Offset)
		}
	}
	return values, nil
}

// describeSubDaily reads ERA5, whose every value is the total of one hour however
// far apart the times are, or ERA5-Land, whose totals run from midnight to midnight.
func describeSubDaily(im *source.Image, monthlyMeans bool) error {
	running, err := hasRunningTotals(im)
	if err != nil {
		return err
	}
	if !running {
		setPeriod(im, "h", "each ERA5 value is read as the total of one hour")
		return nil
	}
	var kept []int
	var steps []source.Step
	for i, s := range im.Steps {
		if !atMidnight(s) {
			continue
		}
		month := source.MonthOf(s.Start - 1) // The total is that of the day before.
		if monthlyMeans {
			month = s.Month
		}
		kept = append(kept, i)
		steps = append(steps, source.Period(s.Start, month, 1))
	}
	if kept == nil {
		return errors.New("the values accumulate through each day, as ERA5-Land's do, and the day's total at 00:00 is missing; download that time")
	}
	read := im.Read
	im.Read = func(band, blockCol, blockRow int, dst []float32) error {
		return read(kept[band], blockCol, blockRow, dst)
	}
	im.Steps = steps
	im.Bands = im.Bands[:len(kept)]
	im.Notices = append(im.Notices, "the values accumulate through each day, as ERA5-Land's do, so only the totals at 00:00 are read")
	return nil
}

// hasRunningTotals reports whether values grow through the day and hardly ever
// fall. ERA5 and ERA5-Land have the same attributes, so only the values can tell.
func hasRunningTotals(im *source.Image) (bool, error) {
	const (
		enoughWetDays = 16
		mostDays      = 400
		leastTotal    = 1e-6 // below this lies the noise of packing
		mostFall      = 0.05 // as a share of the day's total; dew undoes a little evaporation
		mostFirst     = 0.9  // the first value of a day, likewise
	)
	days := bandsByDay(im.Steps)
	var first, last, fall float64
	wetDays := 0
	for n := 0; n < min(len(days), mostDays) && wetDays < enoughWetDays; n++ {
		// A large prime stride visits every season early.
		bands := days[n*7919%len(days)]
		var before []float64
		wet := false
		for i, band := range bands {
			values, err := sampleBlock(im, band, n)
			if err != nil {
				return false, err
			}
			for cell, v := range values {
				v = math.Abs(v)
				if !(v >= leastTotal) {
					v = 0
				}
				values[cell] = v
				wet = wet || v > 0
				if i == 0 {
					first += v
					continue
				}
				fall += max(before[cell]-v, 0)
				if i == len(bands)-1 {
					last += v
				}
			}
			before = values
		}
		if wet {
			wetDays++
		}
	}
	return fall < mostFall*last && first < mostFirst*last, nil
}

// bandsByDay groups the bands of each day that has several. Midnight ends a day.
func bandsByDay(steps []source.Step) [][]int {
	var days [][]int
	for i, s := range steps {
		if i == 0 || math.Ceil(s.Start) != math.Ceil(steps[i-1].Start) {
			days = append(days, nil)
		}
		days[len(days)-1] = append(days[len(days)-1], i)
	}
	return slices.DeleteFunc(days, func(bands []int) bool { return len(bands) < 2 })
}

// readVersions reads a box from every version along ERA5's expver dimension. The
// final data come first, and the provisional data fill the times that they lack.
func (c cells) readVersions(b array.Box, x, y, versions int, missing []float32, dst []float32, stride int) error {
	if err := c.read(b, x, y, dst, stride); err != nil || versions < 0 {
		return err
	}
	later := make([]float32, len(dst))
	for version := 1; version < c.variable.Shape[versions]; version++ {
		b.Start[versions] = version
		if err := c.read(b, x, y, later, stride); err != nil {
			return err
		}
		for i, v := range dst {
			if math.IsNaN(float64(v)) || slices.Contains(missing, v) {
				dst[i] = later[i]
			}
		}
	}
	return nil
}
