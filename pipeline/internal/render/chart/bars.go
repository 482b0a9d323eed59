package chart

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars is a chart of horizontal bars, listed from the top, each with its value at its end.
type Bars struct {
	Title, Note string
	Label       string  // the quantity with its unit
	Base        float64 // where the bars start
	Bars        []Bar
	Sides       [2]string // naming both makes a tornado chart, with a second bar to Other
	Small       bool      // half the width of a page
}

// Bar is one row of Bars. A value that is not finite draws nothing.
type Bar struct {
	Name         string
	Value, Other float64
}

// SVG returns the chart as an svg element, to stand alone or inside HTML.
func (b Bars) SVG() ([]byte, error) { return encodeSVG(b) }

// Save writes the chart to stem.svg and stem.png.
func (b Bars) Save(stem string) error { return save(b, stem) }

// Sizes of a bar chart, in points or as shares.
const (
	barsFrame, barsRow           vg.Length = 130, 26
	smallBarsFrame, smallBarsRow vg.Length = 80, 14
	barLabelGap                  vg.Length = 3

	nameShareOfWidth  = 0.42
	halfBarShareOfRow = 0.36
)

// ends returns the value of a bar, and its other value in a tornado chart.
func (b Bars) ends(bar Bar) []float64 {
	isTornado := b.Sides[1] != ""
	if !isTornado {
		return []float64{bar.Value}
	}
	return []float64{bar.Value, bar.Other}
}

func (b Bars) layout() (page, error) {
	pg := page{title: b.Title, note: b.Note, plot: newPlot(), width: fullWidth}
	pg.height = barsFrame + barsRow*vg.Length(max(2, len(b.Bars)))
	if b.Small {
		pg.width = smallWidth
		pg.height = max(smallHeight, smallBarsFrame+smallBarsRow*vg.Length(len(b.Bars)))
	}
	for i, side := range b.Sides {
		if side != "" {
			pg.keys = append(pg.keys, legendKey{name: side, style: Columns, pen: seriesPen(i)})
		}
	}
	axis := Axis{Label: b.Label}
	var values extent
	var names plot.ConstantTicks
	values.add(b.Base)
	for i, bar := range b.Bars {
		name := fit(bar.Name, pg.plot.Y.Tick.Label, nameShareOfWidth*pg.width)
		names = append(names, plot.Tick{Value: -float64(i), Label: name + " "})
		for _, v := range b.ends(bar) {
			if axis.canShow(v) {
				values.add(v)
			}
		}
	}
	room := (values.high - values.low) * 0.1 // for the figures at the ends
	if values.low < b.Base {
		values.add(values.low - room)
	}
	values.add(values.high + room)
	axis.apply(&pg.plot.X, values)
	// Bar i is centred on -i, and the axis runs 0.6 of a row past the first and the last.
	pg.plot.Y.Min = 0.4 - float64(max(1, len(b.Bars)))
	pg.plot.Y.Max = 0.6
	pg.plot.Y.Tick.Marker = names
	pg.plot.Add(grid{vertical: true}, barPlotter{b})
	return pg, nil
}

type barPlotter struct{ Bars }

// Plot implements plot.Plotter.
func (b barPlotter) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	const labelStepsAcross = 30 // the precision of the figures at the ends
	step := math.Pow(10, math.Floor(math.Log10((p.X.Max-p.X.Min)/labelStepsAcross)))
	style := textStyle(9, ink)
	style.YAlign = text.YCenter
	for i, bar := range b.Bars.Bars {
		ends := b.ends(bar)
		// Two bars on the same side of the base share the row's height.
		split := len(ends) == 2 && (ends[0]-b.Base)*(ends[1]-b.Base) >= 0
		for side, v := range ends {
			if !(Axis{}).canShow(v) {
				continue
			}
			top := halfBarShareOfRow - float64(i)
			bottom := -halfBarShareOfRow - float64(i)
			if split {
				top -= halfBarShareOfRow * float64(side)
				bottom = top - halfBarShareOfRow
			}
			c.FillPolygon(palette[side], box(toX(b.Base), toY(bottom), toX(v), toY(top)))
			at := vg.Point{X: toX(v) + barLabelGap, Y: toY((top + bottom) / 2)}
			style.XAlign = text.XLeft
			if v < b.Base {
				at.X -= 2 * barLabelGap
				style.XAlign = text.XRight
			}
			c.FillText(style, at, formatNumber(v, step))
		}
	}
	c.StrokeLine2(draw.LineStyle{Color: ink, Width: 0.8}, toX(b.Base), c.Min.Y, toX(b.Base), c.Max.Y)
}
