package report

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

// mostReliefBytes bounds the picture of the relief. Rugged land compresses badly.
const mostReliefBytes = 1_800_000

// Quiet colours, so that the schemes stand out. The sea is that of web/map.js.
var (
	seaColour     = [3]float64{0xcf, 0xe0, 0xea}
	lowlandColour = [3]float64{0xee, 0xef, 0xe2}
	summitColour  = [3]float64{0xe2, 0xdb, 0xcb}
	shadowColour  = [3]float64{0x55, 0x61, 0x68}
)

// shade draws heights as a hillshade lit from the north-west.
func (g *landscape) shade(grid *raster.Grid) error {
	cols := grid.Cols
	rows := grid.Rows
	heights := make([]float32, cols*rows)
	if err := grid.ReadWindow(raster.Window{Cols: cols, Rows: rows}, heights); err != nil {
		return err
	}
	bound := func(r image.Rectangle) orb.Bound {
		return orb.Bound{
			Min: orb.Point{grid.West + float64(r.Min.X)*grid.CellWidth, grid.North - float64(r.Max.Y)*grid.CellHeight},
			Max: orb.Point{grid.West + float64(r.Max.X)*grid.CellWidth, grid.North - float64(r.Min.Y)*grid.CellHeight},
		}
	}
	land := image.Rectangle{Min: image.Pt(cols, rows)}
	var sample []float32
	for i, h := range heights {
		if !math.IsNaN(float64(h)) {
			col := i % cols
			row := i / cols
			land = image.Rectangle{Min: image.Pt(min(land.Min.X, col), min(land.Min.Y, row)), Max: image.Pt(max(land.Max.X, col+1), row+1)}
			if sample == nil || i%101 == 0 {
				sample = append(sample, h)
			}
		}
	}
	if sample == nil {
		return nil
	}
	slices.Sort(sample)
	lowM := float64(sample[0])
	spanM := max(1, float64(sample[len(sample)*99/100]-sample[0]))

	g.land = bound(land)
	xScale := 1.0
	yScale := 1.0
	if grid.CRS.Known() {
		xScale, yScale = grid.CRS.LengthScale(g.land.Center())
	}
	widthM := grid.CellWidth * xScale
	heightM := grid.CellHeight * yScale
	// Averaging flattens slopes, so coarse cells need more exaggeration.
	exaggeration := max(1, math.Sqrt(widthM/60))

	picture := image.NewRGBA(land)
	for row := land.Min.Y; row < land.Max.Y; row++ {
		for col := land.Min.X; col < land.Max.X; col++ {
			colour := seaColour
			if h := float64(heights[row*cols+col]); !math.IsNaN(h) {
				beside := func(col, row int) float64 {
					if col < 0 || col >= cols || row < 0 || row >= rows || math.IsNaN(float64(heights[row*cols+col])) {
						return h
					}
					return float64(heights[row*cols+col])
				}
				east := exaggeration * (beside(col+1, row) - beside(col-1, row)) / (2 * widthM)
				south := exaggeration * (beside(col, row+1) - beside(col, row-1)) / (2 * heightM)
				colour = landColour(min(max((h-lowM)/spanM, 0), 1), east, south)
			}
			pixel := picture.Pix[picture.PixOffset(col, row):]
			pixel[0] = uint8(colour[0])
			pixel[1] = uint8(colour[1])
			pixel[2] = uint8(colour[2])
			pixel[3] = 0xff
		}
	}
	for quality := 88; ; quality -= 20 {
		var buf bytes.Buffer
		if err := jpeg.Encode(&buf, picture, &jpeg.Options{Quality: quality}); err != nil {
			return err
		}
		if buf.Len() <= mostReliefBytes || quality < 20 {
			g.jpeg = buf.Bytes()
			return nil
		}
	}
}

// landColour tints by height, from 0 to 1, and shades by the gradients to the east and south.
func landColour(height, east, south float64) (colour [3]float64) {
	// The cosine of the angle to a sun 45° high, less that of level ground.
	light := (0.5*east+0.5*south+math.Sqrt2/2)/math.Sqrt(1+east*east+south*south) - math.Sqrt2/2
	for i := range colour {
		tint := lowlandColour[i] + height*(summitColour[i]-lowlandColour[i])
		if light < 0 {
			colour[i] = tint + 0.85*min(1, -1.2*light)*(shadowColour[i]-tint)
		} else {
			colour[i] = tint + min(1, 2.5*light)*(0xff-tint)
		}
	}
	return colour
}
