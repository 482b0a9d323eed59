package raster

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster/internal/archive"
	"github.com/headrace/headrace/gis/raster/internal/source"
	"github.com/headrace/headrace/gis/raster/internal/vrt"
)

// dataset is bands on one frame, before one is chosen or they are averaged.
type dataset struct {
	name, format string
	// variable is that of a NetCDF file.
	variable string
	frame    Frame
	crs      crs.CRS
	bands    []band
	// steps has one element for each band where the bands are a time axis.
	steps []source.Step
	// layers names what the bands are, where they are known not to be times.
	layers string
}

type band struct {
	units string
	grid  func(conversion) *Grid
}

func (in *input) dataset(e archive.Entry) (*dataset, error) {
	head, err := source.Head(e.File)
	if err != nil {
		return nil, err
	}
	if vrt.Is(head) {
		return in.virtualDataset(e)
	}
	im, err := in.image(e, in.Variable)
	if err != nil {
		return nil, err
	}
	d, err := in.place(e.Name, im)
	if err != nil {
		return nil, err
	}
	for i, b := range im.Bands {
		d.bands = append(d.bands, band{units: b.Units, grid: func(c conversion) *Grid {
			g := in.imageGrid(e.Name, im, i, b, c)
			g.Frame = d.frame
			return g
		}})
	}
	return d, nil
}

// image reads the header and sidecars of a file that stores cells.
func (in *input) image(e archive.Entry, variable string) (*source.Image, error) {
	head, err := source.Head(e.File)
	if err != nil {
		return nil, err
	}
	im, err := in.decodeImage(e, head, variable)
	if err != nil {
		return nil, err
	}
	if err := in.readSidecars(e, im); err != nil {
		return nil, err
	}
	for _, b := range im.Bands {
		if b.Scale == 0 || !finite(b.Scale, b.Offset) {
			return nil, fmt.Errorf("a scale of %g and an offset of %g cannot be right; correct them with gdal_edit.py -scale -offset", b.Scale, b.Offset)
		}
	}
	for _, text := range im.Notices {
		in.notice("%s", text)
	}
	return im, in.settleUnits(im)
}

// settleUnits applies what a decoder found out about the units and the sign,
// where the user has not stated them.
func (in *input) settleUnits(im *source.Image) error {
	if !quantities[in.Quantity].flux {
		return nil
	}
	if _, userNegates := cutMinus(in.Units); im.Negative && !userNegates {
		in.notice("evaporation is stored as negative, so its sign is turned")
		for i := range im.Bands {
			im.Bands[i].Scale *= -1
			im.Bands[i].Offset *= -1
		}
	}
	if in.Units != "" {
		return nil
	}
	if im.UnitsNotice != "" {
		in.notice("%s", im.UnitsNotice)
	}
	return im.UnitsProblem
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// place returns a dataset, as yet without bands, with the image's frame and CRS.
func (in *input) place(name string, im *source.Image) (*dataset, error) {
	t := im.Transform
	if t == nil {
		return nil, errors.New("the file does not say where it lies; put its world file beside it, or add the corners with gdal_translate -a_ullr")
	}
	// These are the terms of GDAL's geotransform.
	startX := t[0]
	xPerCol := t[1]
	xPerRow := t[2]
	startY := t[3]
	yPerCol := t[4]
	yPerRow := t[5]
	cols := float64(im.Cols)
	rows := float64(im.Rows)
	// A skew of under a thousandth of a cell across the whole grid is rounding.
	if math.Abs(xPerRow)*rows > 1e-3*math.Abs(xPerCol) || math.Abs(yPerCol)*cols > 1e-3*math.Abs(yPerRow) {
		return nil, &source.UnsupportedError{Feature: "a rotated or sheared grid", Command: source.Warp}
	}
	endX := startX + cols*xPerCol
	endY := startY + rows*yPerRow
	if !finite(t[:]...) || !finite(endX, endY) || endX == startX || endY == startY {
		return nil, source.Damaged("the grid has its corner at (%g, %g) and cells of %g by %g", startX, startY, xPerCol, yPerRow)
	}
	d := &dataset{
		name:     name,
		format:   im.Format,
		variable: im.Variable,
		crs:      im.CRS,
		steps:    im.Steps,
		layers:   im.Layers,
		frame: Frame{
			Cols:       im.Cols,
			Rows:       im.Rows,
			West:       min(startX, endX),
			North:      max(startY, endY),
			CellWidth:  math.Abs(xPerCol),
			CellHeight: math.Abs(yPerRow),
		},
	}
	switch {
	case in.OverrideCRS && in.CRS.Known():
		if d.crs.Known() && !d.crs.Equal(in.CRS) {
			in.notice("the file states %s, and is read as %s as asked", d.crs, in.CRS)
		}
		d.crs = in.CRS
	case im.CRSProblem != nil:
		return nil, &source.UnsupportedError{
			Feature: fmt.Sprintf("its coordinate system (%v)", im.CRSProblem),
			Command: "gdalwarp -t_srs EPSG:4326 INPUT converted.tif",
		}
	case !d.crs.Known():
		d.crs = in.CRS
	}
	return d, nil
}

// imageGrid returns one band of an image, turned north-up and converted. Its
// frame has only the size.
func (in *input) imageGrid(name string, im *source.Image, index int, b source.Band, c conversion) *Grid {
	l := layout{cols: im.BlockCols, rows: im.BlockRows}
	fromEast := im.Transform[1] < 0
	fromSouth := im.Transform[5] > 0
	if fromEast {
		l.col = im.Cols - source.CeilDiv(im.Cols, l.cols)*l.cols
	}
	if fromSouth {
		l.row = im.Rows - source.CeilDiv(im.Rows, l.rows)*l.rows
	}
	b.AddNoData(in.NoData)
	cal := newCalibration(b, c, in.Quantity, &in.fills)
	cal.validMin = in.ValidMin
	cal.validMax = in.ValidMax
	return &Grid{Frame: Frame{Cols: im.Cols, Rows: im.Rows}, layout: l, input: in, decode: func(w Window, dst []float32) error {
		if fromEast {
			w.Col = im.Cols - w.Col - w.Cols
		}
		if fromSouth {
			w.Row = im.Rows - w.Row - w.Rows
		}
		if err := readStored(im, index, Block{Window: w, Values: dst}, cal); err != nil {
			return withFileName(name, err)
		}
		// Reversing the whole block turns it both ways at once.
		if fromSouth {
			slices.Reverse(dst)
		}
		if fromEast != fromSouth {
			for row := range slices.Chunk(dst, w.Cols) {
				slices.Reverse(row)
			}
		}
		return nil
	}}
}

// readStored fills a block, placed in the file's own order, with final values.
func readStored(im *source.Image, index int, out Block, cal *calibration) error {
	if err := im.Read(index, out.Col/out.Cols, out.Row/out.Rows, out.Values); err != nil {
		return err
	}
	if im.Mask != nil {
		mask := make([]float32, len(out.Values))
		if err := im.Mask.ReadRect(im.MaskBand, out.Col, out.Row, out.Cols, out.Rows, mask); err != nil {
			return err
		}
		for i, m := range mask {
			if m == 0 {
				out.Values[i] = source.NoData
			}
		}
	}
	used := out.intersect(Window{Cols: im.Cols, Rows: im.Rows})
	for row := used.Row; row < used.Row+used.Rows; row++ {
		cal.apply(out.row(row, used))
	}
	return nil
}
