// Package source holds what the raster decoders have in common: the
// description of a stored image, its sample types, and the limits on input.
package source

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/gis/crs"
)

// NoData marks a cell that has no value.
var NoData = float32(math.NaN())

// Image is a raster as its file stores it: blocks of raw values, in the
// file's own row order.
type Image struct {
	Format               string
	Cols, Rows           int
	BlockCols, BlockRows int

	// Transform maps the corner of a cell to the CRS, in GDAL's order:
	// x = t[0] + col·t[1] + row·t[2], y = t[3] + col·t[4] + row·t[5].
	// It is nil where the file does not say where it lies.
	Transform *[6]float64
	CRS       crs.CRS
	// CRSProblem says why a CRS that the file states was not understood.
	CRSProblem error

	Bands []Band
	// Steps has one element for each band where the bands are a time axis.
	Steps []Step
	// Layers names what the bands are, where they are known not to be times.
	Layers string
	// Mask is zero where the image has no data. MaskBand is its band.
	Mask     *Image
	MaskBand int
	Notices  []string

	// Variable is the name of a NetCDF variable.
	Variable string
	// UnitsNotice says what was assumed of the units, and UnitsProblem why they
	// cannot be known. Neither applies where the user states them.
	UnitsNotice  string
	UnitsProblem error
	// Negative marks evaporation that is stored below zero.
	Negative bool
	// Metadata and BandMetadata hold GDAL's items by name; the second by band too.
	Metadata     map[string]string
	BandMetadata map[int]map[string]string

	// Read fills dst, BlockCols by BlockRows values, with one block of a band
	// counted from 0. Declared nodata becomes NaN. It is safe for concurrent use.
	Read func(band, blockCol, blockRow int, dst []float32) error
}

// Band says how raw values become measurements: raw·Scale + Offset, in Units.
type Band struct {
	Scale, Offset float64
	Units         string
	// NoData lists further raw values that mean no data.
	NoData []float32
	// TopCode is the greatest value of a 16-bit integer type, and 0 for other types.
	TopCode float32
	// Dew marks evaporation in which a negative depth is data.
	Dew bool
}

// Step is the period that one band of a time series stands for.
type Step struct {
	// Start orders the steps and shows up repeats. It is in days from any
	// origin that all the files of a series share.
	Start float64
	// Days is how much of the period falls in each calendar month.
	Days [12]float64
	// Month is the calendar month, from 0, in which the period begins.
	Month int
	// Lone marks a time with no bounds and no neighbour, whose length is a guess.
	Lone bool
}

// PlainBands returns n bands whose raw values need no scaling.
func PlainBands(n int) []Band {
	bands := make([]Band, n)
	for i := range bands {
		bands[i].Scale = 1
	}
	return bands
}

// SetCRS parses the CRS that a file states, and keeps the reason if it cannot.
func (im *Image) SetCRS(text string) {
	im.CRS, im.CRSProblem = crs.Parse(text)
}

// ReadRect fills dst with the raw values of a rectangle whose rows are cols
// long. The part beyond the image's right or bottom edge is left as it is.
func (im *Image) ReadRect(band, col, row, cols, rows int, dst []float32) error {
	block := make([]float32, im.BlockCols*im.BlockRows)
	endCol := min(col+cols, im.Cols)
	endRow := min(row+rows, im.Rows)
	for top := row - row%im.BlockRows; top < endRow; top += im.BlockRows {
		for left := col - col%im.BlockCols; left < endCol; left += im.BlockCols {
			if err := im.Read(band, left/im.BlockCols, top/im.BlockRows, block); err != nil {
				return err
			}
			from := max(left, col)
			to := min(left+im.BlockCols, endCol)
			for r := max(top, row); r < min(top+im.BlockRows, endRow); r++ {
				copy(dst[(r-row)*cols+from-col:][:to-from], block[(r-top)*im.BlockCols+from-left:])
			}
		}
	}
	return nil
}

// Fill sets every element of dst to v.
func Fill(dst []float32, v float32) {
	if len(dst) == 0 {
		return
	}
	dst[0] = v
	for n := 1; n < len(dst); n *= 2 {
		copy(dst[n:], dst[:n])
	}
}

// CeilDiv returns how many pieces of size b it takes to hold a.
func CeilDiv(a, b int) int { return (a + b - 1) / b }

// Commands that turn an unsupported file into a supported one.
const (
	Translate = "gdal_translate -co COMPRESS=DEFLATE -co TILED=YES INPUT converted.tif"
	Warp      = "gdalwarp -r bilinear -co COMPRESS=DEFLATE -co TILED=YES INPUT converted.tif"
)

// UnsupportedError reports a valid file that uses a feature not read here.
type UnsupportedError struct {
	Feature string
	// Command converts the file. INPUT in it stands for the file's path.
	Command string
}

func (e *UnsupportedError) Error() string {
	return e.Feature + " is not supported; convert the file with: " + e.Command
}

// Unsupported reports a feature that gdal_translate removes.
func Unsupported(format string, args ...any) error {
	return &UnsupportedError{Feature: fmt.Sprintf(format, args...), Command: Translate}
}

// Damaged reports a file that breaks the rules of its format.
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%s; the file is damaged or incomplete, so fetch or export it again", fmt.Sprintf(format, args...))
}

// AddNoData adds v, unless it is nil, to the raw values that mean no data.
func (b *Band) AddNoData(v *float64) {
	if v != nil {
		b.NoData = append(b.NoData[:len(b.NoData):len(b.NoData)], float32(*v))
	}
}

// MonthDays are the mean lengths of the months, which sum to units.YearDays.
var MonthDays = [12]float64{31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}

// Length returns the length of the step in days.
func (s Step) Length() (days float64) {
	for _, d := range s.Days {
		days += d
	}
	return days
}
