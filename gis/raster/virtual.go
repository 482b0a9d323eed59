package raster

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/archive"
	"github.com/headrace/headrace/gis/raster/internal/source"
	"github.com/headrace/headrace/gis/raster/internal/vrt"
)

// virtualSource is one band of a file as a VRT places it.
type virtualSource struct {
	name  string
	image *source.Image
	index int
	band  source.Band
	tile  tile
}

// virtualDataset reads a VRT that only places other files, cell for cell.
func (in *input) virtualDataset(e archive.Entry) (*dataset, error) {
	v, err := vrt.Parse(e.File)
	if err != nil {
		return nil, err
	}
	if err := source.CheckSize(v.Cols, v.Rows, len(v.Bands)); err != nil {
		return nil, err
	}
	header := &source.Image{Format: "VRT", Cols: v.Cols, Rows: v.Rows}
	if header.Transform, err = v.Transform(); err != nil {
		return nil, err
	}
	if t := header.Transform; t != nil && (t[1] < 0 || t[5] > 0) {
		return nil, &source.UnsupportedError{Feature: "a VRT that is not north-up", Command: source.Warp}
	}
	in.setCRS(header, v.SRS)
	d, err := in.place(e.Name, header)
	if err != nil {
		return nil, err
	}
	images := map[string]*source.Image{}
	for _, b := range v.Bands {
		if len(b.Sources) == 0 {
			return nil, errors.New("a band of the VRT lists no file; build it again with gdalbuildvrt")
		}
		sources := make([]virtualSource, len(b.Sources))
		for i, s := range b.Sources {
			if sources[i], err = in.virtualSource(filepath.Dir(e.Path), &b, s, images); err != nil {
				return nil, err
			}
		}
		d.bands = append(d.bands, band{units: sources[0].band.Units, grid: func(c conversion) *Grid {
			tiles := make([]tile, len(sources))
			for i, s := range sources {
				tiles[i] = s.tile
				tiles[i].grid = in.imageGrid(s.name, s.image, s.index, s.band, c)
			}
			return in.tiled(d.frame, tiles)
		}})
	}
	// A VRT that passes a whole time series through keeps its time axis.
	for _, im := range images {
		if len(images) == 1 && len(im.Steps) == len(v.Bands) && inOrder(v.Bands) {
			d.steps = im.Steps
		}
	}
	return d, nil
}

func inOrder(bands []vrt.Band) bool {
	for i, b := range bands {
		if b.Sources[0].Band != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

func (in *input) virtualSource(folder string, b *vrt.Band, s vrt.Source, images map[string]*source.Image) (v virtualSource, err error) {
	v.name = strings.TrimSpace(s.File.Path)
	key := s.File.Relative + v.name
	v.image = images[key]
	if v.image == nil {
		if v.image, err = in.virtualImage(folder, v.name, s.File.Relative == "1"); err != nil {
			return v, err
		}
		images[key] = v.image
	}
	number, err := strconv.Atoi(cmp.Or(strings.TrimSpace(s.Band), "1"))
	if err != nil || number < 1 || number > len(v.image.Bands) {
		return v, source.Unsupported("a VRT that takes band %q of %s", s.Band, v.name)
	}
	v.index = number - 1
	v.band = v.image.Bands[number-1]
	// A VRT that restates the scale, or rescales, starts from raw values.
	if s.Ratio != nil || s.Shift != 0 || b.Scale != nil || b.Offset != nil {
		v.band.Scale = 1
		v.band.Offset = 0
	}
	b.Override(&v.band)
	v.band.AddNoData(s.NoData)
	v.band.Offset += s.Shift * v.band.Scale
	if s.Ratio != nil {
		v.band.Scale *= *s.Ratio
	}
	if !finite(v.band.Scale, v.band.Offset) {
		return v, source.Damaged("the scale of %s is not a number", v.name)
	}

	from := cmp.Or(s.From, &vrt.Rect{Cols: float64(v.image.Cols), Rows: float64(v.image.Rows)})
	to := cmp.Or(s.To, from)
	offset, okFrom := wholeCells(from.Col, from.Row)
	place, okTo := wholeCells(to.Col, to.Row, to.Cols, to.Rows)
	growth, okSize := wholeCells(to.Cols-from.Cols, to.Rows-from.Rows)
	if !okFrom || !okTo || !okSize || growth[0] != 0 || growth[1] != 0 {
		return v, source.Unsupported("a VRT that resamples its files")
	}
	shown := Window{Col: place[0], Row: place[1], Cols: place[2], Rows: place[3]}
	v.tile = tile{col: shown.Col - offset[0], row: shown.Row - offset[1], shown: shown}
	return v, nil
}

// virtualImage opens a file that a VRT names, in the row order GDAL gives it.
func (in *input) virtualImage(folder, path string, relative bool) (*source.Image, error) {
	variable := in.Variable
	if rest, ok := strings.CutPrefix(path, "NETCDF:"); ok && strings.Contains(rest, ":") {
		colon := strings.LastIndex(rest, ":")
		path = strings.Trim(rest[:colon], `"`)
		variable = rest[colon+1:]
	}
	if strings.HasPrefix(path, "/vsi") || strings.Contains(path, "://") || strings.EqualFold(filepath.Ext(path), ".vrt") {
		return nil, source.Unsupported("a VRT that draws on another VRT, an archive or a server (%s)", path)
	}
	if relative && !filepath.IsAbs(path) {
		path = filepath.Join(folder, strings.ReplaceAll(path, `\`, "/"))
	}
	entries, err := in.store.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("it lists %s, which does not exist; restore the file or build the VRT again with gdalbuildvrt", path)
	}
	if err != nil {
		return nil, err
	}
	im, err := in.image(entries[0], variable)
	if err != nil {
		return nil, withFileName(entries[0].Name, err)
	}
	// GDAL turns NetCDF north-up, and leaves other formats as they are stored.
	if im.Transform == nil || !strings.HasPrefix(im.Format, "NetCDF") {
		im.Transform = &[6]float64{0, 1, 0, 0, 0, -1}
	}
	return im, nil
}
