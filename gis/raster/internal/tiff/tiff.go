// Package tiff reads GeoTIFF (TIFF 6.0, BigTIFF, OGC 19-008r4) and writes a
// small subset of it.
package tiff

import (
	"encoding/xml"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Bits of NewSubfileType.
const (
	subfileOverview = 1
	subfileMask     = 4
)

// Decode reads the description of the full-resolution image in f.
func Decode(f source.File) (*source.Image, error) {
	all, err := readDirectories(f)
	if err != nil {
		return nil, err
	}
	first := max(0, slices.IndexFunc(all, func(d *directory) bool {
		return d.number(tagSubfileType, 0)&(subfileOverview|subfileMask) == 0
	}))
	d := all[first]
	im, err := d.image()
	if err != nil {
		return nil, err
	}
	if err := d.readMetadata(im); err != nil {
		return nil, err
	}
	if err := d.georeference(im); err != nil {
		return nil, err
	}
	if extra := d.numbers(tagExtraSamples); len(extra) > 0 && len(im.Bands) > 1 && extra[len(extra)-1] != 0 {
		alpha := *im
		im.Mask = &alpha
		im.MaskBand = len(im.Bands) - 1
		im.Bands = im.Bands[:im.MaskBand]
	}
	for _, other := range all[first+1:] {
		if other.number(tagWidth, 0) != im.Cols || other.number(tagLength, 0) != im.Rows {
			continue
		}
		switch other.number(tagSubfileType, 0) & (subfileOverview | subfileMask) {
		case subfileMask:
			im.MaskBand = 0
			if im.Mask, err = other.image(); err != nil {
				return nil, err
			}
		case 0:
			return nil, &source.UnsupportedError{
				Feature: "a TIFF of several pages",
				Command: "gdal_translate GTIFF_DIR:1:INPUT converted.tif",
			}
		}
	}
	return im, d.err
}

// image describes the pixels of one directory.
func (d *directory) image() (*source.Image, error) {
	p, err := d.pixels()
	if err != nil {
		return nil, err
	}
	im := &source.Image{
		Format:    "GeoTIFF",
		Cols:      p.cols,
		Rows:      p.rows,
		BlockCols: p.pieceCols,
		BlockRows: p.pieceRows * p.piecesPerBlock,
		Bands:     source.PlainBands(p.bands),
		Read:      p.readBlock,
	}
	for i := range im.Bands {
		im.Bands[i].TopCode = p.sample.TopCode()
		// A conversion to a wider type keeps the codes, and the last as its nodata.
		if p.nodata == math.MaxInt16 || p.nodata == math.MaxUint16 {
			im.Bands[i].TopCode = float32(p.nodata)
		}
	}
	if !d.has(tagGDALNoData) && slices.Contains(p.counts, 0) {
		im.Notices = append(im.Notices, "the file is sparse and declares no nodata value, so its missing blocks read as 0")
	}
	return im, nil
}

// noData returns the value of GDAL's nodata tag, or NaN.
func (d *directory) noData() (float64, error) {
	text := strings.ToLower(strings.TrimSpace(d.text(tagGDALNoData)))
	// Old Windows builds of GDAL wrote 1.#QNAN and 1.#INF; neither is ever data.
	if text == "" || strings.Contains(text, "nan") || strings.Contains(text, "#") {
		return math.NaN(), nil
	}
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil && !math.IsInf(v, 0) {
		return 0, source.Damaged("the nodata value %q is not a number", text)
	}
	return v, nil
}

// readMetadata takes scale, offset and units from GDAL's metadata tag, and keeps its items.
func (d *directory) readMetadata(im *source.Image) error {
	text := d.text(tagGDALMetadata)
	if text == "" {
		return nil
	}
	var metadata struct {
		Items []struct {
			Name   string `xml:"name,attr"`
			Role   string `xml:"role,attr"`
			Sample *int   `xml:"sample,attr"`
			Value  string `xml:",chardata"`
		} `xml:"Item"`
	}
	if err := xml.Unmarshal([]byte(strings.ToValidUTF8(text, "?")), &metadata); err != nil {
		return source.Damaged("the GDAL metadata cannot be read (%v)", err)
	}
	im.Metadata = map[string]string{}
	im.BandMetadata = map[int]map[string]string{}
	for _, item := range metadata.Items {
		value := strings.TrimSpace(item.Value)
		index := 0
		if item.Sample == nil {
			im.Metadata[item.Name] = value
		} else {
			index = *item.Sample
		}
		if index < 0 || index >= len(im.Bands) {
			continue
		}
		if im.BandMetadata[index] == nil {
			im.BandMetadata[index] = map[string]string{}
		}
		im.BandMetadata[index][item.Name] = value
		band := &im.Bands[index]
		var err error
		switch {
		case item.Role == "scale":
			band.Scale, err = strconv.ParseFloat(value, 64)
		case item.Role == "offset":
			band.Offset, err = strconv.ParseFloat(value, 64)
		case item.Role == "unittype", strings.EqualFold(item.Name, "units") && band.Units == "":
			band.Units = value
		}
		if err != nil {
			return source.Damaged("the %s %q is not a number", item.Role, value)
		}
	}
	return nil
}
