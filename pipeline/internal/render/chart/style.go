package chart

import (
	"image/color"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes, in points.
const (
	fullWidth, fullHeight   vg.Length = 640, 400
	smallWidth, smallHeight vg.Length = 380, 250
	margin                  vg.Length = 14
	resolution              vg.Length = 0.5
)

// namedSeries is how many series get a pen and a legend entry of their own.
const namedSeries = 12

var (
	ink   = color.NRGBA{0x1c, 0x2b, 0x33, 0xff}
	muted = color.NRGBA{0x55, 0x63, 0x6b, 0xff}

	// palette is the set of Okabe and Ito (2008), less its yellow and black.
	palette = []color.NRGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
		{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
	}

	gridPen    = draw.LineStyle{Color: color.NRGBA{0xe4, 0xe8, 0xea, 0xff}, Width: 0.6}
	zeroPen    = draw.LineStyle{Color: color.NRGBA{0x9a, 0xa5, 0xab, 0xff}, Width: 0.8}
	unnamedPen = draw.LineStyle{Color: color.NRGBA{0xbc, 0xc4, 0xc8, 0xff}, Width: 0.7}
	guidePen   = draw.LineStyle{Color: muted, Width: 0.9, Dashes: []vg.Length{4, 3}}
)

// seriesPen returns the pen of the i-th series: solid, then dashed, then grey.
func seriesPen(i int) draw.LineStyle {
	if i >= namedSeries {
		return unnamedPen
	}
	pen := draw.LineStyle{Color: palette[i%len(palette)], Width: 1.8}
	if i >= len(palette) {
		pen.Dashes = []vg.Length{5, 2.5}
	}
	return pen
}

func faded(c color.Color, opacity float64) color.Color {
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	n.A = uint8(255 * opacity)
	return n
}

func textStyle(size vg.Length, colour color.Color) text.Style {
	return text.Style{
		Color:   colour,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: text.Plain{Fonts: font.DefaultCache},
	}
}

func titleStyle(size vg.Length) text.Style {
	s := textStyle(size, ink)
	s.Font.Weight = xfont.WeightBold
	return s
}

func newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	for _, a := range []*plot.Axis{&p.X, &p.Y} {
		a.Label.TextStyle.Font = textStyle(11, ink).Font
		a.Label.TextStyle.Color = ink
		a.Label.Padding = 6
		a.Tick.Label.Font = textStyle(10, muted).Font
		a.Tick.Label.Color = muted
		a.Tick.Length = 0
		a.Tick.Width = 0
		a.Width = 0
		a.Padding = 4
	}
	return p
}

// plainText makes a user's text one line that XML can hold.
func plainText(s string) string {
	return strings.Map(func(r rune) rune {
		isNoncharacter := r == 0xfffe || r == 0xffff
		if unicode.IsControl(r) || isNoncharacter {
			return ' '
		}
		return r
	}, s)
}

// fit shortens s with an ellipsis until it is no wider than width.
func fit(s string, style text.Style, width vg.Length) string {
	runes := []rune(plainText(s))
	const longest = 200 // no page holds more
	if len(runes) <= longest && style.Width(string(runes)) <= width {
		return string(runes)
	}
	// The middle goes: names from a sweep differ only at the end.
	for n := min(len(runes)-1, longest); n > 1; n -= 1 + n/16 {
		tail := n / 3
		short := string(runes[:n-tail]) + "…" + string(runes[len(runes)-tail:])
		if style.Width(short) <= width {
			return short
		}
	}
	return "…"
}
