// Package hgt reads SRTM height tiles: big-endian 16-bit metres at the nodes
// of a one-degree square that the file's name places.
package hgt

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

const void = -32768

var corner = regexp.MustCompile(`([NS])(\d\d)([EW])(\d\d\d)`)

// Decode describes the tile f, whose name is like N53W004.hgt.
func Decode(f source.File, name string) (*source.Image, error) {
	m := corner.FindStringSubmatch(strings.ToUpper(name))
	if m == nil {
		return nil, errors.New("an SRTM tile is placed by its name, and this one has no corner in it; restore a name such as N53W004.hgt")
	}
	south := degrees(m[2], m[1] == "S")
	west := degrees(m[4], m[3] == "W")
	cols := int(math.Sqrt(float64(f.Size() / 2)))
	rows := cols
	if f.Size() == 2*1801*3601 { // one arc second, with columns halved beyond 50°
		cols = 1801
		rows = 3601
	}
	if int64(2*cols*rows) != f.Size() || cols < 2 || 3600%(cols-1) != 0 {
		return nil, source.Damaged("%d bytes is not the size of an SRTM tile", f.Size())
	}
	width := 1 / float64(cols-1)
	height := 1 / float64(rows-1)
	blockRows := source.RowsPerBlock(cols, rows)
	im := &source.Image{
		Format: "SRTM", Cols: cols, Rows: rows, BlockCols: cols, BlockRows: blockRows,
		Transform: &[6]float64{west - width/2, width, 0, south + 1 + height/2, 0, -height},
		Bands:     []source.Band{{Scale: 1, Units: "m"}},
		Read: func(_, _, block int, dst []float32) error {
			first := block * blockRows
			cells := min(blockRows, rows-first) * cols
			b, err := source.ReadAt(f, uint64(2*first*cols), uint64(2*cells), nil)
			if err == nil {
				source.Sample{Kind: source.Signed, Bytes: 2, BigEndian: true}.Decode(dst[:cells], b, 1, void)
			}
			return err
		},
	}
	im.SetCRS("EPSG:4326")
	return im, nil
}

func degrees(digits string, negative bool) float64 {
	v, _ := strconv.ParseFloat(digits, 64) // the pattern admits only digits
	if negative {
		return -v
	}
	return v
}
