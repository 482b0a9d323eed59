// Package ascii reads ESRI ASCII grids.
package ascii

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

var keywords = []string{"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"}

var synonyms = strings.NewReplacer("centre", "center", "xdim", "dx", "ydim", "dy")

// keyword returns the header key that word spells, or "".
func keyword(word []byte) string {
	key := synonyms.Replace(strings.ToLower(strings.TrimPrefix(string(word), source.ByteOrderMark)))
	if key == "nodata" {
		return "nodata_value"
	}
	if slices.Contains(keywords, key) {
		return key
	}
	return ""
}

// Is reports whether head is the start of an ESRI ASCII grid.
func Is(head []byte) bool {
	head, err := source.Head(narrowed(bytes.NewReader(head), head))
	start, end := nextWord(head, 0)
	return err == nil && keyword(head[start:end]) != ""
}

// Decode reads the header of f.
func Decode(f source.File) (*source.Image, error) {
	head, err := source.Head(f)
	if err != nil {
		return nil, err
	}
	f = narrowed(f, head)
	if head, err = source.Head(f); err != nil {
		return nil, err
	}
	b := &body{file: f, nodata: math.NaN()}
	header := map[string]float64{}
	for {
		start, end := nextWord(head, int(b.start))
		key := keyword(head[start:end])
		if key == "" {
			break
		}
		start, end = nextWord(head, end)
		v, ok := parseNumber(head[start:end])
		if !ok && key == "nodata_value" {
			v = math.NaN()
			ok = true
			b.nodataWord = bytes.Clone(head[start:end])
		}
		if !ok {
			return nil, fmt.Errorf("line %d: %s %q is not a number; correct the header", 1+bytes.Count(head[:start], []byte("\n")), key, head[start:end])
		}
		header[key] = v
		b.start = int64(end)
	}
	if v, ok := header["nodata_value"]; ok {
		b.nodata = v
	}
	im, err := describe(header)
	if err != nil {
		return nil, err
	}
	if int64(im.Cols)*int64(im.Rows) > (f.Size()-b.start)/2 {
		return nil, source.Damaged("%d bytes cannot hold %d by %d values", f.Size(), im.Cols, im.Rows)
	}
	b.cells = im.Cols * im.Rows
	b.blockCells = im.BlockCols * im.BlockRows
	im.Read = b.readBlock
	return im, nil
}

func describe(header map[string]float64) (*source.Image, error) {
	var missing string
	// get returns the value of the first key given, and whether it was the second.
	get := func(key, other string) (float64, bool) {
		if v, ok := header[key]; ok {
			return v, false
		}
		v, ok := header[other]
		if !ok && missing == "" {
			missing = key
		}
		return v, true
	}
	cols, _ := get("ncols", "")
	rows, _ := get("nrows", "")
	west, centreX := get("xllcorner", "xllcenter")
	south, centreY := get("yllcorner", "yllcenter")
	width, _ := get("cellsize", "dx")
	height, _ := get("cellsize", "dy")
	if missing != "" {
		return nil, fmt.Errorf("the header has no %s; add that line", missing)
	}
	if cols != math.Trunc(cols) || rows != math.Trunc(rows) || !(width > 0 && height > 0) {
		return nil, fmt.Errorf("the header gives %g by %g cells of %g by %g; correct it", cols, rows, width, height)
	}
	im := &source.Image{
		Format: "ESRI ASCII",
		Cols:   source.Count(cols),
		Rows:   source.Count(rows),
		Bands:  source.PlainBands(1),
	}
	if err := source.CheckSize(im.Cols, im.Rows, 1); err != nil {
		return nil, err
	}
	if centreX {
		west -= width / 2
	}
	if centreY {
		south -= height / 2
	}
	im.Transform = &[6]float64{west, width, 0, south + rows*height, 0, -height}
	im.BlockCols = im.Cols
	im.BlockRows = source.RowsPerBlock(im.Cols, im.Rows)
	return im, nil
}
