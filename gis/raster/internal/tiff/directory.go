package tiff

import (
	"encoding/binary"
	"math"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Tags of TIFF 6.0, of GeoTIFF 1.1 (OGC 19-008r4) and of GDAL.
const (
	tagSubfileType     = 254
	tagWidth           = 256
	tagLength          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripByteCounts = 279
	tagPlanarConfig    = 284
	tagPredictor       = 317
	tagTileWidth       = 322
	tagTileLength      = 323
	tagTileOffsets     = 324
	tagTileByteCounts  = 325
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagPixelScale      = 33550
	tagTiepoints       = 33922
	tagTransformation  = 34264
	tagGeoKeys         = 34735
	tagGeoDoubles      = 34736
	tagGeoText         = 34737
	tagGDALMetadata    = 42112
	tagGDALNoData      = 42113
)

// Field types.
const (
	typeText   = 2
	typeShort  = 3
	typeLong   = 4
	typeDouble = 12
)

var fieldTypes = map[uint16]source.Sample{
	1: {Kind: source.Unsigned, Bytes: 1}, typeText: {Kind: source.Unsigned, Bytes: 1},
	typeShort: {Kind: source.Unsigned, Bytes: 2}, typeLong: {Kind: source.Unsigned, Bytes: 4},
	6: {Kind: source.Signed, Bytes: 1}, 7: {Kind: source.Unsigned, Bytes: 1},
	8: {Kind: source.Signed, Bytes: 2}, 9: {Kind: source.Signed, Bytes: 4},
	11: {Kind: source.Float, Bytes: 4}, typeDouble: {Kind: source.Float, Bytes: 8},
	16: {Kind: source.Unsigned, Bytes: 8}, 17: {Kind: source.Signed, Bytes: 8},
}

// maxDirectories bounds the chain of images: overviews and their masks.
const maxDirectories = 256

// field is a tag whose values have not been read yet.
type field struct {
	sample source.Sample
	count  uint64
	inline []byte // the values if they fit, or else their offset
}

// directory is the tags of one image. Its getters keep the first error.
type directory struct {
	file   source.File
	order  binary.ByteOrder
	fields map[uint16]field
	err    error
}

// Is reports whether head is the start of a TIFF or BigTIFF file.
func Is(head []byte) bool {
	if len(head) < 4 {
		return false
	}
	magic := string(head[:4])
	return magic == "II*\x00" || magic == "MM\x00*" || magic == "II+\x00" || magic == "MM\x00+"
}

func readDirectories(f source.File) ([]*directory, error) {
	head, err := source.ReadAt(f, 0, 16, nil)
	if err != nil {
		return nil, err
	}
	if !Is(head) {
		return nil, source.Damaged("there is no TIFF header")
	}
	var order binary.ByteOrder = binary.LittleEndian
	if head[0] == 'M' {
		order = binary.BigEndian
	}
	word := uint64(4)
	countBytes := uint64(2)
	if order.Uint16(head[2:]) == 43 {
		word = 8
		countBytes = 8
	}
	entryBytes := 4 + 2*word

	var all []*directory
	seen := map[uint64]bool{0: true}
	for at := unsigned(order, head[word:2*word]); !seen[at] && len(all) < maxDirectories; {
		seen[at] = true
		b, err := source.ReadAt(f, at, countBytes, nil)
		if err != nil {
			return nil, err
		}
		n := unsigned(order, b)
		if n > 4096 {
			return nil, source.Damaged("the directory at byte %d claims %d tags", at, n)
		}
		if b, err = source.ReadAt(f, at+countBytes, n*entryBytes+word, nil); err != nil {
			return nil, err
		}
		d := &directory{file: f, order: order, fields: map[uint16]field{}}
		for ; n > 0; n, b = n-1, b[entryBytes:] {
			if sample, ok := fieldTypes[order.Uint16(b[2:])]; ok {
				sample.BigEndian = head[0] == 'M'
				d.fields[order.Uint16(b)] = field{sample: sample, count: unsigned(order, b[4:4+word]), inline: b[4+word : entryBytes]}
			}
		}
		all = append(all, d)
		at = unsigned(order, b)
	}
	if len(all) == 0 {
		return nil, source.Damaged("the TIFF holds no image")
	}
	return all, nil
}

func unsigned(order binary.ByteOrder, b []byte) uint64 {
	switch len(b) {
	case 2:
		return uint64(order.Uint16(b))
	case 4:
		return uint64(order.Uint32(b))
	}
	return order.Uint64(b)
}

func (d *directory) has(tag uint16) bool { return d.fields[tag].count > 0 }

// bytes returns the stored form of a tag's values, or of the first few.
func (d *directory) bytes(tag uint16, most uint64) []byte {
	f := d.fields[tag]
	if f.count == 0 || d.err != nil {
		return nil
	}
	if f.count > uint64(d.file.Size()) {
		d.err = source.Damaged("tag %d claims %d values", tag, f.count)
		return nil
	}
	n := f.count * uint64(f.sample.Bytes)
	if n <= uint64(len(f.inline)) {
		return f.inline[:n]
	}
	var b []byte
	b, d.err = source.ReadAt(d.file, unsigned(d.order, f.inline), min(f.count, most)*uint64(f.sample.Bytes), nil)
	return b
}

// numbers returns a tag's values. A float64 holds any real file offset exactly.
func (d *directory) numbers(tag uint16) []float64 {
	b := d.bytes(tag, math.MaxUint64)
	if b == nil {
		return nil
	}
	return d.fields[tag].sample.Values(b)
}

// number returns a tag's first value, or absent where there is none.
func (d *directory) number(tag uint16, absent int) int {
	b := d.bytes(tag, 1)
	if b == nil {
		return absent
	}
	return source.Count(d.fields[tag].sample.Value(b))
}

func (d *directory) text(tag uint16) string {
	return strings.TrimRight(string(d.bytes(tag, source.MaxTextBytes)), "\x00")
}
