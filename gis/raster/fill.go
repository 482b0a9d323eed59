package raster

import (
	"math"
	"slices"
	"sync"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// fillValues are the raw values that files use for "no data" without saying
// so. One counts as fill only where the quantity cannot take it: -9999 is a
// fair value in a NetCDF file packed into 16 bits.
var fillValues = []float32{
	-1, -9, -99, -99.9, -99.99, -128, -999, -999.9, -999.99, -8888, -9998, -9999, -9999.9, -9999.99,
	-32766, -32767, -32768, -99999, -999999, -9999999,
	99, 255, 999, 999.9, 9999, 9999.9, 32767, 65535, 99999, 999999,
}

const (
	// hugeFill is the size from which any raw value is fill: 1e20, 9.97e36,
	// -3.4e38 and the ends of the 32-bit integers.
	hugeFill = 1e9
	// leastDepthMM is below any rate of dew or frost, in mm a year.
	leastDepthMM = -200
)

// calibration turns a band's raw values into those of the grid.
type calibration struct {
	scale, offset float64
	nodata        []float32
	quantity      Quantity
	log           *fillLog
}

func (c calibration) apply(values []float32) {
	for _, nodata := range c.nodata {
		for i, raw := range values {
			if raw == nodata {
				values[i] = source.NoData
			}
		}
	}
	scale, offset := c.scale, c.offset
	low, high := quantities[c.quantity].low, quantities[c.quantity].high
	// Fill comes in runs, so the last verdict is kept.
	var lastRaw, last = source.NoData, source.NoData
	for i, raw := range values {
		// The inner conversion bars a fused multiply-add, which some machines lack.
		v := float32(float64(float64(raw)*scale) + offset)
		if v < low || v > high {
			if raw != lastRaw {
				lastRaw, last = raw, c.judge(raw, v)
			}
			v = last
		}
		values[i] = v
	}
}

// judge returns NaN or v for a value outside the quantity's range.
func (c calibration) judge(raw, v float32) float32 {
	switch {
	case slices.Contains(fillValues, raw):
		c.log.note(raw, true)
	case raw <= -hugeFill, raw >= hugeFill, math.IsInf(float64(v), 0), c.quantity == WaterDepth && v < leastDepthMM:
		c.log.note(raw, false)
	default:
		return v
	}
	return source.NoData
}

// fillLog records the undeclared fill values that have been met.
type fillLog struct {
	mu sync.Mutex
	// listed holds those of fillValues. Of the others only the one farthest
	// from zero is kept, so that the order of reading does not matter.
	listed   []float32
	farthest float32
}

func (l *fillLog) note(raw float32, listed bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if listed {
		if !slices.Contains(l.listed, raw) {
			l.listed = append(l.listed, raw)
		}
	} else if a, b := max(raw, -raw), max(l.farthest, -l.farthest); a > b || (a == b && raw < 0) {
		l.farthest = raw
	}
}

// Fills returns, in order, the raw values that have so far been read as nodata
// although the file does not declare them so.
func (g *Grid) Fills() []float32 {
	if g.input == nil {
		return nil
	}
	l := &g.input.fills
	l.mu.Lock()
	defer l.mu.Unlock()
	fills := slices.Clone(l.listed)
	if l.farthest != 0 {
		fills = append(fills, l.farthest)
	}
	slices.Sort(fills)
	return fills
}
