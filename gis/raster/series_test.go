package raster

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

func cellsFrom(first, step float32) []float32 {
	return []float32{first, first + step, first + 2*step, first + 3*step, first + 4*step, first + 5*step}
}

// Every fixture holds 10 × month + cell in mm, so the year has 780 + 12 × cell.
func TestEverySeriesGivesTheSameYearAndMonths(t *testing.T) {
	for _, path := range fixtures(t, "monthly") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			for month, want := range map[int][]float32{0: cellsFrom(780, 12), 1: cellsFrom(10, 1), 2: cellsFrom(20, 1), 12: cellsFrom(120, 1)} {
				g := mustOpen(t, path, Options{Quantity: WaterDepth, Month: month})
				wantValues(t, mustRead(t, g, g.all()), want, 1e-6)
				if !g.Monthly {
					t.Error("not monthly")
				}
			}
		})
	}
}

func TestTemperatureIsAveragedNotSummed(t *testing.T) {
	mean := 0.0
	for m, days := range source.MonthDays {
		mean += float64(m+1) * days / 365.25
	}
	for month, first := range map[int]float32{0: float32(mean), 7: 7} {
		g := mustOpen(t, "testdata/other/kelvin.nc", Options{Quantity: Temperature, Month: month})
		wantValues(t, mustRead(t, g, g.all()), cellsFrom(first, 0.1), 1e-5)
	}
}

func TestChoosingABandOrVariable(t *testing.T) {
	for path, o := range map[string]Options{
		"monthly/pixel-interleaved.tif": {Band: 3},
		"refused/ensemble.nc":           {Band: 3, Quantity: WaterDepth},
		"other/variables.nc":            {Variable: "V3"},
	} {
		g := mustOpen(t, "testdata/"+path, o)
		wantValues(t, mustRead(t, g, g.all()), cellsFrom(30, 1), 0)
	}
	wantError(t, readAll("testdata/monthly/pixel-interleaved.tif", Options{Band: 13}), "from 1 to 12")
	wantError(t, readAll("testdata/monthly/pixel-interleaved.tif", Options{Quantity: Classes}), "12 bands")
	wantError(t, readAll("testdata/same/cog.tif", Options{Month: 1}), "monthly values are needed")
}

// The expected values follow from the definitions of the units.
func TestUnits(t *testing.T) {
	for _, c := range []struct {
		quantity Quantity
		want     float64 // for a stated value of 2
		spelt    []string
	}{
		{WaterDepth, 2, []string{"", "unknown", "mm", "MM/yr", "mm a-1", "millimetres per year", "mm.year^-1", "kg m-2", "l/m²", "mm a year"}},
		{WaterDepth, 730.5, []string{"mm/day", "mm d-1", "mm day**-1", "kg/m2/day", "mm a day", "mm_per_day"}},
		{WaterDepth, 2 * 86400 * 365.25, []string{"kg m-2 s-1", "kg m**-2 s**-1", "kg/m^2/s", "kg/m2s", "mm/s"}},
		{WaterDepth, 2000, []string{"m", "m of water equivalent", "m/year"}},
		{WaterDepth, 24, []string{"mm/month", "mm mon-1"}},
		{WaterDepth, 50.8, []string{"in", "inches"}},
		{WaterDepth, 0.2, []string{"0.1 mm", "mm/10", "1e-4 m"}},
		{Elevation, 2, []string{"m", "Meters", "metres above sea level", "m asl"}},
		{Elevation, 2400.0 / 3937, []string{"US survey foot", "Foot_US"}},
		{Temperature, 2, []string{"degC", "°C", "degrees_Celsius", "deg C", "degree_C", "degrees Celsius"}},
		{Temperature, -271.15, []string{"K", "kelvin", "degK"}},
		{Temperature, -30 / 1.8, []string{"degF"}},
		{Fraction, 0.02, []string{"%", "percent", "per cent"}},
		{WindSpeed, 2, []string{"m s-1", "m/s"}},
		{Radiation, 0.1728, []string{"W m-2"}},
		{Radiation, 0.002, []string{"kJ m-2 day-1"}},
		{Pressure, 0.2, []string{"hPa"}},
	} {
		for _, text := range c.spelt {
			got, err := c.quantity.conversion(text, units.YearDays)
			if v := 2*got.factor + got.offset; err != nil || math.Abs(v/c.want-1) > 1e-12 {
				t.Errorf("2 %s: %g, %v; want %g", text, v, err, c.want)
			}
		}
	}
	for _, text := range []string{"furlongs", "m3/s", "K", "mm/0", "mm//", "days since 1990"} {
		if _, err := WaterDepth.conversion(text, units.YearDays); err == nil {
			t.Errorf("%q passes for a depth", text)
		}
	}
}

func TestFillIsOnlyWhatTheQuantityCannotBe(t *testing.T) {
	for _, c := range []struct {
		name                  string
		quantity              Quantity
		scale, offset, factor float64
		raw, want             []float32
	}{
		{"rainfall", WaterDepth, 1, 0, 1,
			[]float32{-9999, -1, -4321, 1e20, 65535, 0, 999, 11000}, []float32{nan, nan, nan, nan, nan, 0, 999, 11000}},
		{"rainfall in tenths", WaterDepth, 0.1, 0, 1, []float32{65535, 65534, 9999}, []float32{nan, 6553.4, 999.9}},
		{"a monsoon month", WaterDepth, 1, 0, 12, []float32{999, 9999}, []float32{11988, nan}},
		{"packed rainfall", WaterDepth, 1, 32765.5, 1, []float32{-32766, 9999, 32767}, []float32{-0.5, 42764.5, 65532.5}},
		{"heights", Elevation, 1, 0, 1,
			[]float32{-32768, -3.4e38, -1, -99, -4321, 999}, []float32{nan, nan, -1, -99, -4321, 999}},
		{"heights in centimetres", Elevation, 0.01, 0, 1, []float32{-9999, 9999, 32767}, []float32{nan, 99.99, 327.67}},
		{"heights with an offset", Elevation, 0.25, 10, 1, []float32{-9999, -9}, []float32{nan, 7.75}},
		{"packed temperatures", Temperature, 0.001, 10, 1, []float32{-32766, 9999}, []float32{-22.766, 19.999}},
		{"classes", Classes, 1, 0, 1, []float32{255, -128, 9}, []float32{nan, nan, 9}},
	} {
		t.Run(c.name, func(t *testing.T) {
			newCalibration(source.Band{Scale: c.scale, Offset: c.offset}, conversion{factor: c.factor}, c.quantity, &fillLog{}).apply(c.raw)
			wantValues(t, c.raw, c.want, 1e-6)
		})
	}
}
