package chart

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is the way a series is drawn.
type Style int

const (
	Line    Style = iota // points joined in the order given
	Points               // a dot at each point
	Columns              // an upright bar from zero at each point
	Guide                // a thin dashed grey line, such as the 1:1 line
)

// Series is one set of points. A point that is not finite, or is not positive on
// a logarithmic axis, is left out.
type Series struct {
	Name  string // shown in the legend unless empty
	Style Style
	X, Y  []float64
	Band  Band
}

// Band is a shaded range of Y in the colour of its series. It may be empty.
type Band struct {
	X, Low, High []float64
}

// Chart is a plot of one quantity against another.
type Chart struct {
	Title  string
	Note   string // a line under the title
	X, Y   Axis
	Series []Series
	Empty  string // said in the middle when there is no point to draw
	Small  bool   // half the width of a page
}

// SVG returns the chart as an svg element, to stand alone or inside HTML.
func (c Chart) SVG() ([]byte, error) { return encodeSVG(c) }

// Save writes the chart to stem.svg and stem.png.
func (c Chart) Save(stem string) error { return save(c, stem) }

func (c Chart) layout() (page, error) {
	var xs, ys extent
	var drawn []trace
	var keys []legendKey
	coloured := 0
	for _, s := range c.Series {
		if len(s.X) != len(s.Y) || len(s.Band.X) != len(s.Band.Low) || len(s.Band.X) != len(s.Band.High) {
			return page{}, fmt.Errorf("chart %q: series %q has columns of unequal length", c.Title, s.Name)
		}
		t := trace{style: s.Style, pen: guidePen, points: c.usable(s.X, s.Y)}
		if s.Style != Guide {
			t.pen = seriesPen(coloured)
			coloured++
		}
		t.low = c.usable(s.Band.X, s.Band.Low)
		t.high = c.usable(s.Band.X, s.Band.High)
		for _, points := range [][]point{t.points, t.low, t.high} {
			for _, p := range points {
				xs.add(p.x)
				ys.add(p.y)
			}
		}
		if s.Style == Columns && len(t.points) > 0 {
			half := t.columnWidth() / 2
			if left := t.points[0].x - half; c.X.holds(left) {
				xs.add(left)
			}
			xs.add(t.points[len(t.points)-1].x + half)
			if !c.Y.Log {
				ys.add(0)
			}
		}
		if s.Name != "" && (s.Style == Guide || coloured <= namedSeries) {
			keys = append(keys, legendKey{name: s.Name, style: s.Style, pen: t.pen})
		}
		drawn = append(drawn, t)
	}
	if coloured > namedSeries {
		keys = append(keys, legendKey{name: fmt.Sprintf("%d more", coloured-namedSeries), style: Line, pen: crowdPen})
	}

	p := newPlot()
	c.X.apply(&p.X, xs)
	c.Y.apply(&p.Y, ys)
	p.Add(grid{horizontal: true, vertical: true})
	// Backwards, so that the first series lies on top.
	for i := len(drawn) - 1; i >= 0; i-- {
		p.Add(drawn[i])
	}
	pg := page{title: c.Title, note: c.Note, keys: keys, plot: p, width: fullWidth, height: fullHeight}
	if c.Small {
		pg.width = smallWidth
		pg.height = smallHeight
	}
	if !xs.any {
		pg.message = c.Empty
	}
	return pg, nil
}

type point struct{ x, y float64 }

func (c Chart) usable(x, y []float64) []point {
	points := make([]point, 0, len(x))
	for i := range x {
		if c.X.holds(x[i]) && c.Y.holds(y[i]) {
			points = append(points, point{x: x[i], y: y[i]})
		}
	}
	return points
}

// trace is a series ready to draw.
type trace struct {
	style             Style
	pen               draw.LineStyle
	points, low, high []point
}

// Plot implements plot.Plotter.
func (t trace) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	// Points closer than can be seen are merged, so the size of the file depends
	// on the length of the line and not on the number of its points.
	place := func(points []point) []vg.Point {
		var placed []vg.Point
		for i, q := range points {
			at := vg.Point{X: toX(q.x), Y: toY(q.y)}
			if n := len(placed); n > 0 && i < len(points)-1 {
				if d := at.Sub(placed[n-1]); d.Dot(d) < resolution*resolution {
					continue
				}
			}
			placed = append(placed, at)
		}
		return placed
	}

	if len(t.low) > 1 && len(t.high) > 1 {
		outline := place(t.low)
		back := place(t.high)
		for i := len(back) - 1; i >= 0; i-- {
			outline = append(outline, back[i])
		}
		c.FillPolygon(faded(t.pen.Color, 0.18), c.ClipPolygonXY(outline))
	}
	switch {
	case t.style == Columns:
		half := 0.4 * t.columnWidth()
		foot := toY(min(max(0, p.Y.Min), p.Y.Max))
		for _, q := range t.points {
			c.FillPolygon(t.pen.Color, c.ClipPolygonXY(box(toX(max(q.x-half, p.X.Min)), foot, toX(q.x+half), toY(q.y))))
		}
	case t.style == Points || len(t.points) == 1:
		radius := vg.Length(3.2)
		colour := t.pen.Color
		if len(t.points) > 50 {
			radius = 1.8
			colour = faded(colour, 0.6)
		}
		seen := map[[2]int]bool{}
		for _, q := range t.points {
			at := vg.Point{X: toX(q.x), Y: toY(q.y)}
			if cell := [2]int{int(at.X / radius * 2), int(at.Y / radius * 2)}; c.Contains(at) && !seen[cell] {
				seen[cell] = true
				dot(c, colour, at, radius)
			}
		}
	case len(t.points) > 1:
		c.StrokeLines(t.pen, c.ClipLinesXY(place(t.points))...)
	}
}

// columnWidth is the least step in X, the room that each column has.
func (t trace) columnWidth() float64 {
	width := math.Inf(1)
	for i := 1; i < len(t.points); i++ {
		if step := math.Abs(t.points[i].x - t.points[i-1].x); step > 0 {
			width = min(width, step)
		}
	}
	if math.IsInf(width, 1) {
		return 1
	}
	return width
}

func box(x0, y0, x1, y1 vg.Length) []vg.Point {
	return []vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

func dot(c draw.Canvas, colour color.Color, at vg.Point, radius vg.Length) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}, at)
}
