package chart

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// trace is a series ready to draw.
type trace struct {
	style             Style
	pen               draw.LineStyle
	points, low, high []point
}

// Plot implements plot.Plotter.
func (t trace) Plot(c draw.Canvas, p *plot.Plot) {
	if len(t.low) > 1 && len(t.high) > 1 {
		const bandOpacity = 0.18
		upper := onCanvas(c, p, t.high)
		slices.Reverse(upper)
		outline := append(onCanvas(c, p, t.low), upper...)
		c.FillPolygon(faded(t.pen.Color, bandOpacity), c.ClipPolygonXY(outline))
	}
	switch {
	case t.style == Columns:
		t.drawColumns(c, p)
	case t.style == Points || len(t.points) == 1:
		t.drawDots(c, p)
	case len(t.points) > 1:
		c.StrokeLines(t.pen, c.ClipLinesXY(onCanvas(c, p, t.points))...)
	}
}

// onCanvas places the points of a line. Those closer than can be seen are merged,
// so the size of the file depends on the length of the line and not on its points.
func onCanvas(c draw.Canvas, p *plot.Plot, points []point) (placed []vg.Point) {
	toX, toY := p.Transforms(&c)
	for i, q := range points {
		at := vg.Point{X: toX(q.x), Y: toY(q.y)}
		isEnd := i == 0 || i == len(points)-1
		if !isEnd {
			step := at.Sub(placed[len(placed)-1])
			if step.Dot(step) < resolution*resolution {
				continue
			}
		}
		placed = append(placed, at)
	}
	return placed
}

func (t trace) drawColumns(c draw.Canvas, p *plot.Plot) {
	const halfShareOfRoom = 0.4
	toX, toY := p.Transforms(&c)
	half := halfShareOfRoom * t.columnWidth()
	foot := toY(min(max(0, p.Y.Min), p.Y.Max))
	for _, q := range t.points {
		left := toX(max(q.x-half, p.X.Min))
		right := toX(q.x + half)
		c.FillPolygon(t.pen.Color, c.ClipPolygonXY(box(left, foot, right, toY(q.y))))
	}
}

// drawDots draws many dots smaller and fainter, and only one of any that coincide.
func (t trace) drawDots(c draw.Canvas, p *plot.Plot) {
	const (
		manyDots                 = 50
		largeRadius, smallRadius = 3.2, 1.8
		smallOpacity             = 0.6
	)
	radius := vg.Length(largeRadius)
	colour := t.pen.Color
	if len(t.points) > manyDots {
		radius = smallRadius
		colour = faded(colour, smallOpacity)
	}
	toX, toY := p.Transforms(&c)
	drawn := map[image.Point]bool{} // by cells of half a radius
	for _, q := range t.points {
		at := vg.Point{X: toX(q.x), Y: toY(q.y)}
		cell := image.Pt(int(at.X/radius*2), int(at.Y/radius*2))
		if c.Contains(at) && !drawn[cell] {
			drawn[cell] = true
			dot(c, colour, at, radius)
		}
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
