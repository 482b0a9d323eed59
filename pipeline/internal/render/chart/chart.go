package chart

import (
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"slices"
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

// SaveFigure saves the chart under a name in the charts folder of dir, and returns
// it for a page. Its text must not be the user's.
func (c Chart) SaveFigure(dir, name string) (template.HTML, error) {
	folder := filepath.Join(dir, Folder)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return "", err
	}
	svg, err := c.SVG()
	if err != nil {
		return "", err
	}
	return template.HTML(svg), c.Save(filepath.Join(folder, name))
}

func (c Chart) layout() (page, error) {
	var xs, ys extent
	var traces []trace
	var keys []legendKey
	coloured := 0
	for _, s := range c.Series {
		bandIsEven := len(s.Band.X) == len(s.Band.Low) && len(s.Band.X) == len(s.Band.High)
		if len(s.X) != len(s.Y) || !bandIsEven {
			return page{}, fmt.Errorf("chart %q: series %q has columns of unequal length", c.Title, s.Name)
		}
		t := trace{
			style:  s.Style,
			pen:    guidePen,
			points: c.usable(s.X, s.Y),
			low:    c.usable(s.Band.X, s.Band.Low),
			high:   c.usable(s.Band.X, s.Band.High),
		}
		if s.Style != Guide {
			t.pen = seriesPen(coloured)
			coloured++
		}
		c.extend(&xs, &ys, t)
		hasOwnPen := s.Style == Guide || coloured <= namedSeries
		if s.Name != "" && hasOwnPen {
			keys = append(keys, legendKey{name: s.Name, style: s.Style, pen: t.pen})
		}
		traces = append(traces, t)
	}
	if coloured > namedSeries {
		keys = append(keys, legendKey{name: fmt.Sprintf("%d more", coloured-namedSeries), style: Line, pen: unnamedPen})
	}

	p := newPlot()
	c.X.apply(&p.X, xs)
	c.Y.apply(&p.Y, ys)
	p.Add(grid{horizontal: true, vertical: true})
	// Backwards, so that the first series lies on top.
	for _, t := range slices.Backward(traces) {
		p.Add(t)
	}
	pg := page{title: c.Title, note: c.Note, keys: keys, plot: p, width: fullWidth, height: fullHeight}
	if c.Small {
		pg.width = smallWidth
		pg.height = smallHeight
	}
	if !xs.seen {
		pg.message = c.Empty
	}
	return pg, nil
}

// extend widens the ranges of the axes to hold a trace.
func (c Chart) extend(xs, ys *extent, t trace) {
	for _, points := range [][]point{t.points, t.low, t.high} {
		for _, p := range points {
			xs.add(p.x)
			ys.add(p.y)
		}
	}
	if t.style != Columns || len(t.points) == 0 {
		return
	}
	half := t.columnWidth() / 2
	if left := t.points[0].x - half; c.X.canShow(left) {
		xs.add(left)
	}
	xs.add(t.points[len(t.points)-1].x + half)
	if !c.Y.Log {
		ys.add(0)
	}
}

type point struct{ x, y float64 }

func (c Chart) usable(x, y []float64) []point {
	points := make([]point, 0, len(x))
	for i := range x {
		if c.X.canShow(x[i]) && c.Y.canShow(y[i]) {
			points = append(points, point{x: x[i], y: y[i]})
		}
	}
	return points
}
