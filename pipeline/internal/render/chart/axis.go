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
	FromZero bool    // a linear axis that fits the data also shows zero
	Min, Max float64 // the range shown, where Max exceeds Min; otherwise it fits the data
}

func (a Axis) holds(v float64) bool {
	return math.Abs(v) < 1e100 && (!a.Log || v > 0)
}

// extent is the range of the values seen so far.
type extent struct {
	low, high float64
	any       bool
}

func (e *extent) add(v float64) {
	if !e.any {
		*e = extent{low: v, high: v, any: true}
	}
	e.low = min(e.low, v)
	e.high = max(e.high, v)
}

func (a Axis) apply(to *plot.Axis, data extent) {
	to.Label.Text = plainText(a.Label)
	fixed := a.Max > a.Min && a.holds(a.Min) && a.holds(a.Max)
	if fixed {
		data = extent{low: a.Min, high: a.Max, any: true}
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
	if e.high-e.low <= 1e-9*math.Abs(e.high) {
		if pad := math.Abs(e.high) / 10; pad > 0 {
			e.low = e.low - pad
			e.high = e.high + pad
		} else {
			e.high = 1
		}
	}
	rough := (e.high - e.low) / 8
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step*multiple >= rough {
			step *= multiple
			break
		}
	}
	first := math.Floor(e.low/step + 1e-9)
	last := math.Ceil(e.high/step - 1e-9)
	for i := first; i <= last; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: number(i*step, step)})
	}
	return first * step, last * step, ticks
}

// logTicks marks the powers of ten, and 2 and 5 times them on a short axis.
func logTicks(e extent) (low, high float64, ticks []plot.Tick) {
	if !e.any || e.low <= 0 {
		e = extent{low: 1, high: max(10, e.high), any: true}
	}
	first := math.Floor(math.Log10(e.low))
	last := math.Floor(math.Log10(e.high)) + 1
	multiples := []float64{1}
	if last-first <= 3 {
		multiples = []float64{1, 2, 5}
	}
	stride := math.Ceil((last - first) / 9)
	for power := first; high < e.high || high <= low; power += stride {
		unit := math.Pow(10, power)
		for _, m := range multiples {
			v := m * unit
			if v <= e.low || low == 0 {
				low = v
			}
			if high < e.high || high <= low {
				high = v
			}
			ticks = append(ticks, plot.Tick{Value: v, Label: number(v, unit)})
		}
	}
	return low, high, ticks
}

// number writes v with thousands separators and the decimals that show a step.
func number(v, step float64) string {
	if size := math.Abs(v); size >= 1e13 || (step < 1e-7 && size > 0) {
		return strconv.FormatFloat(v, 'g', 4, 64)
	}
	digits := strconv.FormatFloat(math.Abs(v), 'f', int(min(7, max(0, -math.Floor(math.Log10(step)+1e-9)))), 64)
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if v < 0 && strings.Trim(digits, "0.") != "" {
		return "−" + digits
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
