// Package vrt parses GDAL's XML: virtual rasters, and the .aux.xml sidecars
// that share their vocabulary.
package vrt

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Dataset is a VRTDataset or a PAMDataset.
type Dataset struct {
	Cols         int       `xml:"rasterXSize,attr"`
	Rows         int       `xml:"rasterYSize,attr"`
	SubClass     string    `xml:"subClass,attr"`
	SRS          string    `xml:"SRS"`
	GeoTransform string    `xml:"GeoTransform"`
	Bands        []Band    `xml:"VRTRasterBand"`
	SidecarBands []Band    `xml:"PAMRasterBand"`
	Mask         *struct{} `xml:"MaskBand"`
}

// Band is a VRTRasterBand or a PAMRasterBand.
type Band struct {
	Number   int       `xml:"band,attr"`
	SubClass string    `xml:"subClass,attr"`
	Colour   string    `xml:"ColorInterp"`
	NoData   *float64  `xml:"NoDataValue"`
	Scale    *float64  `xml:"Scale"`
	Offset   *float64  `xml:"Offset"`
	Units    string    `xml:"UnitType"`
	Mask     *struct{} `xml:"MaskBand"`
	// Sources holds every other child, until Parse keeps the sources alone.
	Sources []Source `xml:",any"`
}

// Source is a rectangle of another file, placed in a band.
type Source struct {
	XMLName xml.Name
	File    struct {
		Relative string `xml:"relativeToVRT,attr"`
		Path     string `xml:",chardata"`
	} `xml:"SourceFilename"`
	Band     string   `xml:"SourceBand"`
	From     *Rect    `xml:"SrcRect"`
	To       *Rect    `xml:"DstRect"`
	NoData   *float64 `xml:"NODATA"`
	Ratio    *float64 `xml:"ScaleRatio"`
	Shift    float64  `xml:"ScaleOffset"`
	Table    string   `xml:"LUT"`
	Exponent string   `xml:"Exponent"`
	Palette  string   `xml:"ColorTableComponent"`
}

// Rect is a rectangle in cells.
type Rect struct {
	Col  float64 `xml:"xOff,attr"`
	Row  float64 `xml:"yOff,attr"`
	Cols float64 `xml:"xSize,attr"`
	Rows float64 `xml:"ySize,attr"`
}

// Is reports whether head is the start of a VRT.
func Is(head []byte) bool { return bytes.Contains(head, []byte("<VRTDataset")) }

// Parse reads a VRT or a sidecar, and refuses what is more than a mosaic.
func Parse(f source.File) (*Dataset, error) {
	text, err := source.Text(f)
	if err != nil {
		return nil, err
	}
	var d Dataset
	decoder := xml.NewDecoder(bytes.NewReader(bytes.ToValidUTF8(text, []byte("?"))))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := decoder.Decode(&d); err != nil {
		return nil, source.Damaged("the XML cannot be read (%v)", err)
	}
	if d.SubClass != "" {
		return nil, source.Unsupported("a VRT of class %s", d.SubClass)
	}
	for i := range d.Bands {
		b := &d.Bands[i]
		if d.Mask != nil || b.Mask != nil || b.Colour == "Alpha" {
			return nil, source.Unsupported("a VRT with a mask or alpha band")
		}
		if err := b.keepSources(); err != nil {
			return nil, err
		}
	}
	return &d, nil
}

func (b *Band) keepSources() error {
	if b.SubClass != "" && b.SubClass != "VRTSourcedRasterBand" {
		return source.Unsupported("a VRT band of class %s", b.SubClass)
	}
	var kept []Source
	for _, s := range b.Sources {
		switch kind := s.XMLName.Local; {
		case !strings.HasSuffix(kind, "Source"):
		case kind != "SimpleSource" && kind != "ComplexSource":
			return source.Unsupported("a VRT with a %s", kind)
		case s.Table+s.Exponent+s.Palette != "":
			return source.Unsupported("a VRT that maps values through a table or a power")
		default:
			kept = append(kept, s)
		}
	}
	b.Sources = kept
	return nil
}

// Transform returns the stated placement, or nil.
func (d *Dataset) Transform() (*[6]float64, error) {
	if strings.TrimSpace(d.GeoTransform) == "" {
		return nil, nil
	}
	return SixNumbers(strings.Split(d.GeoTransform, ","))
}

// SixNumbers parses the terms of an affine transformation.
func SixNumbers(words []string) (*[6]float64, error) {
	var t [6]float64
	if len(words) != len(t) {
		return nil, fmt.Errorf("the placement has %d terms and needs six; correct it", len(words))
	}
	for i, word := range words {
		var err error
		if t[i], err = strconv.ParseFloat(strings.TrimSpace(word), 64); err != nil {
			return nil, fmt.Errorf("term %d of the placement, %.40q, is not a number; correct it", i+1, word)
		}
	}
	return &t, nil
}

// Override applies what the XML states to a band of an image.
func (b *Band) Override(band *source.Band) {
	if b.Scale != nil {
		band.Scale = *b.Scale
	}
	if b.Offset != nil {
		band.Offset = *b.Offset
	}
	if b.Units != "" {
		band.Units = b.Units
	}
	band.AddNoData(b.NoData)
}
