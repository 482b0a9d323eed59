package chart

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"image/png"
	"os"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// pngDPI makes a full chart 1,280 pixels wide.
const pngDPI = 144

// figure is a Chart or Bars.
type figure interface {
	layout() (page, error)
}

// page is a plot with its heading and legend.
type page struct {
	title, note, message string
	keys                 []legendKey
	plot                 *plot.Plot
	width, height        vg.Length
}

type legendKey struct {
	name  string
	style Style
	pen   draw.LineStyle
}

func (pg page) draw(canvas vg.CanvasSizer) {
	c := draw.Crop(draw.New(canvas), margin, -margin, margin*0.7, -margin*0.7)
	titleSize := vg.Length(15)
	if pg.width < fullWidth {
		titleSize = 12
	}
	heading(&c, pg.title, titleStyle(titleSize))
	heading(&c, pg.note, textStyle(10, muted))
	legend(&c, pg.keys)
	c.Max.Y -= 6
	pg.plot.Draw(c)
	if pg.message != "" {
		style := textStyle(13, muted)
		style.XAlign = text.XCenter
		area := pg.plot.DataCanvas(c)
		c.FillText(style, area.Center().Add(vg.Point{Y: 10}), pg.message)
	}
}

// heading writes s at the top of c, wrapped to at most three lines, and takes the room from c.
func heading(c *draw.Canvas, s string, style text.Style) {
	const mostLines, lineSpacing = 3, 1.35
	words := strings.Fields(s)
	for line := 1; len(words) > 0; line++ {
		n := len(words)
		if line < mostLines {
			n = wordsThatFit(words, style, c.Size().X)
		}
		c.Max.Y -= style.Font.Size * lineSpacing
		c.FillText(style, vg.Point{X: c.Min.X, Y: c.Max.Y}, fit(strings.Join(words[:n], " "), style, c.Size().X))
		words = words[n:]
	}
}

// wordsThatFit returns how many of the words fit on a line, and at least one.
func wordsThatFit(words []string, style text.Style, width vg.Length) int {
	n := 1
	for n < len(words) && style.Width(strings.Join(words[:n+1], " ")) <= width {
		n++
	}
	return n
}

// legend lays the keys in rows at the top of c, where they cannot hide a line.
func legend(c *draw.Canvas, keys []legendKey) {
	const (
		swatch, swatchGap vg.Length = 16, 5
		gap, row          vg.Length = 14, 15
		// Three keys fit on a row of a full page.
		widestName = (fullWidth-2*margin)/3 - swatch - gap - swatchGap
	)
	style := textStyle(10, ink)
	x := c.Max.X
	for i, k := range keys {
		name := fit(k.name, style, widestName)
		width := swatch + swatchGap + style.Width(name)
		if x+width > c.Max.X {
			x = c.Min.X
			c.Max.Y -= row
			if i == 0 {
				c.Max.Y -= 4
			}
		}
		middle := c.Max.Y + 5
		switch k.style {
		case Points:
			dot(*c, k.pen.Color, vg.Point{X: x + swatch/2, Y: middle}, 3)
		case Columns:
			c.FillPolygon(k.pen.Color, box(x, middle-4, x+swatch, middle+4))
		default:
			c.StrokeLine2(k.pen, x, middle, x+swatch, middle)
		}
		c.FillText(style, vg.Point{X: x + swatch + swatchGap, Y: c.Max.Y}, name)
		x += width + gap
	}
}

func (pg page) svg() ([]byte, error) {
	canvas := vgsvg.New(pg.width, pg.height)
	paper := draw.New(canvas)
	paper.FillPolygon(color.White, box(0, 0, pg.width, pg.height))
	pg.draw(canvas)
	var buf bytes.Buffer
	if _, err := canvas.WriteTo(&buf); err != nil {
		return nil, err
	}
	// Without the XML prologue the element can also stand inside HTML.
	_, element, _ := bytes.Cut(buf.Bytes(), []byte("<svg "))
	// Arial and Helvetica have the widths of Liberation Sans, which not every reader has.
	element = bytes.ReplaceAll(element, []byte(`style="font-family:Liberation Sans;`), []byte(`style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
	return fmt.Appendf(nil, `<svg role="img" aria-label="%s" %s`, html.EscapeString(plainText(pg.title)), element), nil
}

func (pg page) png() ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(pg.width, pg.height), vgimg.UseDPI(pngDPI))
	pg.draw(canvas)
	var buf bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&buf, canvas.Image())
	return buf.Bytes(), err
}

func encodeSVG(f figure) ([]byte, error) {
	pg, err := f.layout()
	if err != nil {
		return nil, err
	}
	return pg.svg()
}

func save(f figure, stem string) error {
	pg, err := f.layout()
	if err != nil {
		return err
	}
	if err := writeEncoded(stem+".svg", pg.svg); err != nil {
		return err
	}
	return writeEncoded(stem+".png", pg.png)
}

func writeEncoded(path string, encode func() ([]byte, error)) error {
	content, err := encode()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.WriteFile(path, content, 0o666)
}
