package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Axis describes one axis of a chart.
type Axis struct {
	Label    string // the quantity with its unit: "Flow (m³/s)"
	Log      bool
	Years    bool    // the values are calendar years
	FromZero bool    // a linear axis that fits the data also shows zero
	Min, Max float64 // the range shown, where Max exceeds Min; otherwise it fits the data
}

// rounding is the relative error that arithmetic on ticks may have.
const rounding = 1e-9

// canShow is false for NaN, for a size that would overflow in drawing, and for what has no logarithm.
func (a Axis) canShow(v float64) bool {
	return math.Abs(v) < 1e100 && (!a.Log || v > 0)
}

// extent is the range of the values seen so far.
type extent struct {
	low, high float64
	seen      bool
}

func (e *extent) add(v float64) {
	if !e.seen {
		*e = extent{low: v, high: v, seen: true}
	}
	e.low = min(e.low, v)
	e.high = max(e.high, v)
}

func (a Axis) apply(to *plot.Axis, data extent) {
	to.Label.Text = plainText(a.Label)
	fixed := a.Max > a.Min && a.canShow(a.Min) && a.canShow(a.Max)
	if fixed {
		data = extent{low: a.Min, high: a.Max, seen: true}
	}
	var ticks []plot.Tick
	if a.Log {
		to.Scale = plot.LogScale{}
		to.Min, to.Max, ticks = logTicks(data)
	} else {
		if a.FromZero && !fixed {
			data.add(0)
		}
		to.Min, to.Max, ticks = linearTicks(data)
	}
	if a.Years {
		ticks = yearTicks(ticks)
	}
	if fixed {
		to.Min = a.Min
		to.Max = a.Max
	}
	var shown plot.ConstantTicks
	for _, t := range ticks {
		if t.Value >= to.Min && t.Value <= to.Max {
			shown = append(shown, t)
		}
	}
	to.Tick.Marker = shown
}

// linearTicks widens a range to round numbers and marks it in steps of 1, 2 or 5.
func linearTicks(e extent) (low, high float64, ticks []plot.Tick) {
	if e.high-e.low <= rounding*math.Abs(e.high) {
		if pad := math.Abs(e.high) / 10; pad > 0 {
			e.low -= pad
			e.high += pad
		} else {
			e.high = 1
		}
	}
	const mostSteps = 8
	rough := (e.high - e.low) / mostSteps
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step*multiple >= rough {
			step *= multiple
			break
		}
	}
	first := math.Floor(e.low/step + rounding)
	last := math.Ceil(e.high/step - rounding)
	for i := first; i <= last; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: formatNumber(i*step, step)})
	}
	return first * step, last * step, ticks
}

// yearTicks keeps the ticks at whole years, and writes them without a separator.
func yearTicks(ticks []plot.Tick) (years []plot.Tick) {
	for _, t := range ticks {
		if year := math.Round(t.Value); math.Abs(t.Value-year) <= rounding*year {
			years = append(years, plot.Tick{Value: year, Label: strconv.Itoa(int(year))})
		}
	}
	return years
}

// logTicks marks the powers of ten, and 2 and 5 times them on a short axis.
func logTicks(e extent) (low, high float64, ticks []plot.Tick) {
	if !e.seen || e.low <= 0 {
		e = extent{low: 1, high: max(10, e.high), seen: true}
	}
	first := math.Floor(math.Log10(e.low))
	last := math.Floor(math.Log10(e.high)) + 1
	const shortDecades, mostDecadeTicks = 3, 9
	multiples := []float64{1}
	if last-first <= shortDecades {
		multiples = []float64{1, 2, 5}
	}
	stride := math.Ceil((last - first) / mostDecadeTicks)
	fallsShort := func() bool { return high < e.high || high <= low }
	for power := first; fallsShort(); power += stride {
		unit := math.Pow(10, power)
		for _, m := range multiples {
			v := m * unit
			if v <= e.low || low == 0 {
				low = v
			}
			if fallsShort() {
				high = v
			}
			ticks = append(ticks, plot.Tick{Value: v, Label: formatNumber(v, unit)})
		}
	}
	return low, high, ticks
}

// formatNumber writes v with thousands separators and the decimals that show a step.
func formatNumber(v, step float64) string {
	const mostDecimals, leastStep, mostInFull = 7, 1e-7, 1e13
	size := math.Abs(v)
	if size >= mostInFull || (step < leastStep && size > 0) {
		return strconv.FormatFloat(v, 'g', 4, 64)
	}
	decimals := -math.Floor(math.Log10(step) + rounding)
	decimals = min(mostDecimals, max(0, decimals))
	digits := GroupThousands(strconv.FormatFloat(size, 'f', int(decimals), 64))
	showsZero := strings.Trim(digits, "0.") == ""
	if v < 0 && !showsZero {
		return "−" + digits
	}
	return digits
}

// GroupThousands puts commas in the whole part of a decimal number that has no sign.
func GroupThousands(digits string) string {
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// grid rules a line at each tick.
type grid struct{ horizontal, vertical bool }

// Plot implements plot.Plotter.
func (g grid) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	rule := func(v float64, x0, y0, x1, y1 vg.Length) {
		pen := gridPen
		if v == 0 {
			pen = zeroPen
		}
		c.StrokeLine2(pen, x0, y0, x1, y1)
	}
	if g.horizontal {
		for _, t := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
			rule(t.Value, c.Min.X, toY(t.Value), c.Max.X, toY(t.Value))
		}
	}
	if g.vertical {
		for _, t := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
			rule(t.Value, toX(t.Value), c.Min.Y, toX(t.Value), c.Max.Y)
		}
	}
}
