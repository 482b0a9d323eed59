package raster

import (
	"math"
	"slices"
	"sync"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// fillValues are the stored values that files use for "no data" without saying
// so. As a rule one counts as fill only where the quantity cannot take it.
var fillValues = []float32{
	-1, -9, -99, -99.9, -99.99, -128, -999, -999.9, -999.99, -8888, -9998, -9999, -9999.9, -9999.99,
	-32766, -32767, -32768, -99999, -999999, -9999999,
	99, 255, 999, 999.9, 9999, 9999.9, 32767, 65535, 99999, 999999,
}

const (
	// hugeFill is the size from which any stored value is fill: 1e20, 9.97e36,
	// -3.4e38 and the ends of the 32-bit integers.
	hugeFill = 1e9
	// leastDepthMM is below any rate of dew or frost, in mm a year.
	leastDepthMM = -200
	// topCodes is how many values at the top of a 16-bit type are codes. MODIS
	// marks water, ice, towns and bare ground with 32761 to 32767, or 65529 to 65535.
	topCodes = 7
)

// calibration turns a band's stored values into those of the grid.
type calibration struct {
	scale, offset float64
	nodata        []float32
	// packed marks a band with an offset. Its data may span its whole type, so
	// that -32766 stands for a dry hour and 9999 for a storm.
	packed bool
	// topCode is the last of the topCodes, or 0 where the band has none.
	topCode float32
	// dew marks a band whose negative depths are data.
	dew bool
	// validMin and validMax, where given, bound the stored values that are data.
	validMin, validMax *float64
	quantity           Quantity
	log                *fillLog
	// Stored values from low to high need no closer look.
	low, high float32
}

func newCalibration(b source.Band, to conversion, q Quantity, log *fillLog) *calibration {
	c := &calibration{
		scale:    b.Scale * to.factor,
		offset:   b.Offset*to.factor + to.offset,
		nodata:   b.NoData,
		packed:   b.Offset != 0,
		dew:      b.Dew,
		quantity: q,
		log:      log,
	}
	a := (quantities[q].low - c.offset) / c.scale
	z := (quantities[q].high - c.offset) / c.scale
	c.low = float32(min(a, z))
	c.high = float32(max(a, z))
	if !c.packed {
		// The usual fills of 16 bits, from -9999 down and 32767 up, always get a closer look.
		c.low = max(c.low, -9998)
		c.high = min(c.high, 32766)
	}
	if !c.packed && q == WaterDepth && b.TopCode > 0 {
		c.topCode = b.TopCode
		c.high = min(c.high, c.topCode-topCodes)
	}
	return c
}

func (c *calibration) apply(values []float32) {
	for _, nodata := range c.nodata {
		for i, raw := range values {
			if raw == nodata {
				values[i] = source.NoData
			}
		}
	}
	if c.validMin != nil || c.validMax != nil {
		c.dropInvalid(values)
	}
	// Fill comes in runs, so the last verdict is kept.
	low := c.low
	high := c.high
	lastFill := source.NoData
	for i, raw := range values {
		if (raw < low || raw > high) && (raw == lastFill || c.isFill(raw)) {
			values[i] = source.NoData
			lastFill = raw
		}
	}
	scale := c.scale
	offset := c.offset
	if scale != 1 || offset != 0 {
		for i, raw := range values {
			// The inner conversion bars a fused multiply-add, which some machines lack.
			values[i] = float32(float64(float64(raw)*scale) + offset)
		}
	}
}

func (c *calibration) dropInvalid(values []float32) {
	for i, raw := range values {
		tooLow := c.validMin != nil && raw < float32(*c.validMin)
		tooHigh := c.validMax != nil && raw > float32(*c.validMax)
		if tooLow || tooHigh {
			values[i] = source.NoData
		}
	}
}

// isFill judges a stored value, and records it if it is fill.
func (c *calibration) isFill(raw float32) bool {
	spec := quantities[c.quantity]
	v := float64(raw)*c.scale + c.offset
	low := spec.low
	if c.packed {
		low -= min(spec.high-spec.low, 1e4) / 50
	}
	var suspect bool
	switch {
	case v < low:
		suspect = true
	case v > spec.high:
		// A day or a month of storms is far above any annual rate.
		suspect = !spec.flux || (!c.packed && max(raw, -raw) >= 9999)
	case c.packed, c.quantity == Temperature:
	case raw < 0:
		// A scale can bring the usual fills of 16 bits into range.
		suspect = raw == -9999 || raw == -32767 || raw == -32768
	default:
		suspect = (raw == 32767 || raw == 65535) && c.quantity != Elevation && c.quantity != Plain
	}
	huge := (v < low || v > spec.high) && (raw <= -hugeFill || raw >= hugeFill)
	overflows := !(math.Abs(v) <= math.MaxFloat32)
	impossibleDepth := c.quantity == WaterDepth && v < leastDepthMM && !c.dew
	isTopCode := c.topCode > 0 && raw > c.topCode-topCodes && raw <= c.topCode
	switch {
	case isTopCode, suspect && slices.Contains(fillValues, raw):
		c.log.note(raw, true)
	case huge, overflows, impossibleDepth:
		c.log.note(raw, false)
	default:
		return false
	}
	return true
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
		return
	}
	size := max(raw, -raw)
	largest := max(l.farthest, -l.farthest)
	if size > largest || (size == largest && raw < 0) {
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
