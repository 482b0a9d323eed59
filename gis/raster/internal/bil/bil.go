// Package bil reads ESRI's raw grids: BIL, BIP, BSQ and the float grid (.flt),
// which a text header of keywords and values describes.
package bil

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// header holds the values of a .hdr file by keyword, all in lower case. It keeps
// the first error.
type header struct {
	values map[string]string
	err    error
}

func parseHeader(text string) *header {
	h := &header{values: map[string]string{}}
	for line := range strings.Lines(strings.ToLower(text)) {
		if fields := strings.Fields(line); len(fields) >= 2 {
			h.values[fields[0]] = fields[1]
		}
	}
	return h
}

// number returns the value of the first of the keywords that the header has.
func (h *header) number(otherwise float64, keywords ...string) float64 {
	for _, keyword := range keywords {
		text, ok := h.values[keyword]
		if !ok {
			continue
		}
		v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		if err != nil && h.err == nil {
			h.err = source.Damaged("the header's %s %q is not a number", keyword, text)
		}
		return v
	}
	return otherwise
}

func (h *header) count(otherwise int, keyword string) int {
	return source.Count(h.number(float64(otherwise), keyword))
}

func (h *header) sample(extension string, nodata float64) (source.Sample, error) {
	s := source.Sample{Kind: source.Unsigned}
	bits := h.count(8, "nbits")
	switch pixelType := h.values["pixeltype"]; {
	case extension == ".flt":
		s.Kind = source.Float
		bits = 32
	case strings.HasPrefix(pixelType, "float"):
		s.Kind = source.Float
	case strings.HasPrefix(pixelType, "signed"), pixelType == "" && nodata < 0:
		s.Kind = source.Signed
	}
	s.Bytes = bits / 8
	if bits%8 != 0 || !s.Valid() {
		return s, source.Unsupported("an ESRI grid of %d bits", bits)
	}
	switch order := h.values["byteorder"]; {
	case s.Bytes == 1, order == "i", order == "lsbfirst":
	case order == "m", order == "msbfirst":
		s.BigEndian = true
	default:
		return s, errors.New("its header gives no byte order; add the line BYTEORDER I for little-endian values, or BYTEORDER M for big-endian")
	}
	return s, nil
}

// transform places the grid, or returns nil if the header does not.
func (h *header) transform(rows int) *[6]float64 {
	absent := math.NaN()
	width := h.number(absent, "xdim", "cellsize")
	height := h.number(absent, "ydim", "cellsize")
	west := h.number(h.number(absent, "ulxmap", "xllcenter")-width/2, "xllcorner")
	south := h.number(h.number(absent, "yllcenter")-height/2, "yllcorner")
	north := h.number(absent, "ulymap") + height/2
	if math.IsNaN(north) {
		north = south + float64(rows)*height
	}
	if math.IsNaN(west + north + width + height) {
		return nil
	}
	return &[6]float64{west, width, 0, north, 0, -height}
}

// strides say where a value lies: in bytes from band to band and row to row, and
// in values from column to column.
type strides struct{ band, row, col float64 }

func (h *header) strides(extension string, cols, rows, bands, size float64) strides {
	bandRow := h.number(cols*size, "bandrowbytes")
	switch cmp.Or(h.values["layout"], strings.TrimPrefix(extension, ".")) {
	case "bip":
		return strides{band: size, row: h.number(cols*bands*size, "totalrowbytes"), col: bands}
	case "bsq":
		return strides{band: rows*cols*size + h.number(0, "bandgapbytes"), row: cols * size, col: 1}
	}
	return strides{band: bandRow, row: h.number(bands*bandRow, "totalrowbytes"), col: 1}
}

// Decode describes the grid f, from the text of its header and its extension in lower case.
func Decode(f source.File, headerText, extension string) (*source.Image, error) {
	if strings.HasPrefix(headerText, "ENVI") {
		return nil, source.Unsupported("an ENVI header")
	}
	h := parseHeader(headerText)
	cols := h.count(0, "ncols")
	rows := h.count(0, "nrows")
	bands := h.count(1, "nbands")
	skip := h.count(0, "skipbytes")
	nodata := h.number(math.NaN(), "nodata", "nodata_value")
	transform := h.transform(rows)
	sample, sampleErr := h.sample(extension, nodata)
	size := float64(sample.Bytes)
	step := h.strides(extension, float64(cols), float64(rows), float64(bands), size)
	if err := cmp.Or(h.err, source.CheckSize(cols, rows, bands), sampleErr); err != nil {
		return nil, err
	}
	rowBytes := (float64(cols-1)*step.col + 1) * size
	end := float64(skip) + float64(bands-1)*step.band + float64(rows-1)*step.row + rowBytes
	valueBytes := float64(cols) * float64(rows) * float64(bands) * size
	// A file of twice the size has wider values than its header says.
	fits := max(end, valueBytes) <= float64(f.Size()) && float64(f.Size()) < 2*end
	if !fits || !(step.band >= size && step.row >= rowBytes) {
		return nil, source.Damaged("its header describes %.0f bytes and the file has %d", end, f.Size())
	}
	blockRows := source.RowsPerBlock(cols, rows)
	im := &source.Image{
		Format:    fmt.Sprintf("ESRI %s", strings.ToUpper(strings.TrimPrefix(extension, "."))),
		Cols:      cols,
		Rows:      rows,
		BlockCols: cols,
		BlockRows: blockRows,
		Transform: transform,
		Bands:     source.PlainBands(bands),
	}
	for i := range im.Bands {
		im.Bands[i].TopCode = sample.TopCode()
	}
	im.Read = func(band, _, block int, dst []float32) (err error) {
		var stored []byte
		first := block * blockRows
		for row := range min(blockRows, rows-first) {
			offset := float64(skip) + float64(band)*step.band + float64(first+row)*step.row
			if stored, err = source.ReadAt(f, uint64(offset), uint64(rowBytes), stored); err != nil {
				return err
			}
			sample.Decode(dst[row*cols:][:cols], stored, int(step.col), nodata)
		}
		return nil
	}
	return im, nil
}
