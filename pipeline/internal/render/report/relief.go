package report

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// mostReliefBytes bounds the picture of the relief. Rugged land compresses badly.
const mostReliefBytes = 1_800_000

// Quiet colours, so that the schemes stand out. The sea is that of web/map.js.
var (
	seaColour     = rgb{0xcf, 0xe0, 0xea}
	lowlandColour = rgb{0xee, 0xef, 0xe2}
	summitColour  = rgb{0xe2, 0xdb, 0xcb}
	shadowColour  = rgb{0x55, 0x61, 0x68}
	sunColour     = rgb{0xff, 0xff, 0xff}
)

// rgb is a colour's red, green and blue, from 0 to 255.
type rgb [3]float64

// towards returns the colour that is a share of the way to another.
func (c rgb) towards(other rgb, share float64) rgb {
	for i := range c {
		c[i] += share * (other[i] - c[i])
	}
	return c
}

// heightGrid is a terrain model in memory, with NaN for the sea.
type heightGrid struct {
	*raster.Grid
	heightsM []float32
}

// at returns otherwise for a cell in the sea or off the grid.
func (g heightGrid) at(col, row int, otherwise float64) float64 {
	if col < 0 || col >= g.Cols || row < 0 || row >= g.Rows {
		return otherwise
	}
	return site.Or(float64(g.heightsM[row*g.Cols+col]), otherwise)
}

// landCells returns the least rectangle that holds the land, and a sorted sample
// of its heights, which is empty if there is none.
func (g heightGrid) landCells() (cells image.Rectangle, sampleM []float32) {
	const sampleStride = 101 // a prime, so that the sample does not follow a column
	for i, heightM := range g.heightsM {
		if math.IsNaN(float64(heightM)) {
			continue
		}
		col := i % g.Cols
		row := i / g.Cols
		cells = cells.Union(image.Rect(col, row, col+1, row+1))
		if sampleM == nil || i%sampleStride == 0 {
			sampleM = append(sampleM, heightM)
		}
	}
	slices.Sort(sampleM)
	return cells, sampleM
}

func (g heightGrid) boundsOf(cells image.Rectangle) orb.Bound {
	corner := func(col, row int) orb.Point {
		return orb.Point{g.West + float64(col)*g.CellWidth, g.North - float64(row)*g.CellHeight}
	}
	return orb.Bound{Min: corner(cells.Min.X, cells.Max.Y), Max: corner(cells.Max.X, cells.Min.Y)}
}

// shade gives the landscape the picture of a terrain model, if that has any land.
func (land *landscape) shade(grid *raster.Grid) (err error) {
	g := heightGrid{Grid: grid, heightsM: make([]float32, grid.Cols*grid.Rows)}
	if err := grid.ReadWindow(raster.Window{Cols: grid.Cols, Rows: grid.Rows}, g.heightsM); err != nil {
		return err
	}
	cells, sampleM := g.landCells()
	if sampleM == nil {
		return nil
	}
	land.bounds = g.boundsOf(cells)
	land.jpeg, err = encodeRelief(g.hillshade(cells, sampleM))
	return err
}

// hillshade draws some cells lit from the north-west. They are tinted by height,
// from the lowest of the sample to its 99th percentile.
func (g heightGrid) hillshade(cells image.Rectangle, sampleM []float32) *image.RGBA {
	lowestM := sampleM[0]
	highM := sampleM[len(sampleM)*99/100]
	spanM := max(1, float64(highM-lowestM))

	cellWidthM := g.CellWidth
	cellHeightM := g.CellHeight
	if g.CRS.Known() {
		xScale, yScale := g.CRS.LengthScale(g.boundsOf(cells).Center())
		cellWidthM *= xScale
		cellHeightM *= yScale
	}
	// Averaging flattens slopes, so coarse cells need more exaggeration.
	const fineCellM = 60
	exaggeration := max(1, math.Sqrt(cellWidthM/fineCellM))

	picture := image.NewRGBA(cells)
	for row := cells.Min.Y; row < cells.Max.Y; row++ {
		for col := cells.Min.X; col < cells.Max.X; col++ {
			colour := seaColour
			heightM := g.at(col, row, math.NaN())
			if site.Known(heightM) {
				east := exaggeration * (g.at(col+1, row, heightM) - g.at(col-1, row, heightM)) / (2 * cellWidthM)
				south := exaggeration * (g.at(col, row+1, heightM) - g.at(col, row-1, heightM)) / (2 * cellHeightM)
				tint := min(max((heightM-float64(lowestM))/spanM, 0), 1)
				colour = landColour(tint, east, south)
			}
			picture.SetRGBA(col, row, color.RGBA{R: uint8(colour[0]), G: uint8(colour[1]), B: uint8(colour[2]), A: 0xff})
		}
	}
	return picture
}

// encodeRelief lowers the JPEG's quality until it fits in mostReliefBytes, or can go no lower.
func encodeRelief(picture image.Image) ([]byte, error) {
	const bestQuality, qualityStep = 88, 20
	for quality := bestQuality; ; quality -= qualityStep {
		var buf bytes.Buffer
		if err := jpeg.Encode(&buf, picture, &jpeg.Options{Quality: quality}); err != nil {
			return nil, err
		}
		if buf.Len() <= mostReliefBytes || quality < qualityStep {
			return buf.Bytes(), nil
		}
	}
}

// landColour tints by height, from 0 to 1, and shades by the gradients to the east and south.
func landColour(height, east, south float64) rgb {
	const deepestShadow, shadowGain, lightGain = 0.85, 1.2, 2.5
	// The cosine of the angle to a sun 45° high, less that of level ground.
	light := (0.5*east+0.5*south+math.Sqrt2/2)/math.Sqrt(1+east*east+south*south) - math.Sqrt2/2
	tint := lowlandColour.towards(summitColour, height)
	if light < 0 {
		return tint.towards(shadowColour, deepestShadow*min(1, -shadowGain*light))
	}
	return tint.towards(sunColour, min(1, lightGain*light))
}
