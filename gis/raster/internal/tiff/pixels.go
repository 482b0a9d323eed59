package tiff

import (
	"encoding/binary"
	"fmt"
	"slices"
	"sync"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// pixels locates and decodes the pieces of an image: its strips or its tiles.
type pixels struct {
	file                 source.File
	cols, rows, bands    int
	pieceCols, pieceRows int
	// piecesPerBlock gathers thin strips, which would be slow to cache singly.
	piecesPerBlock  int
	across, down    int
	offsets, counts []float64

	sample      source.Sample
	bits        int
	interleaved int // samples in each pixel of a piece
	codec       codec
	predictor   int
	nodata      float64
	// absent is the value of a piece that a sparse file leaves out.
	absent float32
}

func (d *directory) pixels() (*pixels, error) {
	p := &pixels{
		file:           d.file,
		cols:           d.number(tagWidth, 0),
		rows:           d.number(tagLength, 0),
		bands:          d.number(tagSamplesPerPixel, 1),
		bits:           d.number(tagBitsPerSample, 1),
		predictor:      d.number(tagPredictor, predictorNone),
		piecesPerBlock: 1,
	}
	if d.err != nil {
		return nil, d.err
	}
	if err := source.CheckSize(p.cols, p.rows, p.bands); err != nil {
		return nil, err
	}
	if err := p.readEncoding(d); err != nil {
		return nil, err
	}
	if err := p.readLayout(d); err != nil {
		return nil, err
	}
	return p, d.err
}

func (p *pixels) readEncoding(d *directory) (err error) {
	kind := source.Kind(d.number(tagSampleFormat, 1))
	if kind == 4 { // "undefined", which readers take as unsigned
		kind = source.Unsigned
	}
	p.sample = source.Sample{Kind: kind, Bytes: p.bits / 8, BigEndian: d.order == binary.BigEndian && p.bits > 8}
	if p.codec, err = codecFor(d.number(tagCompression, compressionNone)); err != nil {
		return err
	}
	if !p.codec.predicts {
		p.predictor = predictorNone
	}
	switch {
	case p.bands > 1<<16:
		return source.Damaged("the image claims %d bands", p.bands)
	case p.packed() && (kind != source.Unsigned || p.bits < 1 || p.bits > 31 || p.predictor != predictorNone),
		!p.packed() && !p.sample.Valid():
		return &source.UnsupportedError{
			Feature: fmt.Sprintf("TIFF sample format %d with %d bits", kind, p.bits),
			Command: "gdal_translate -ot Float32 INPUT converted.tif",
		}
	case p.predictor < predictorNone || p.predictor > predictorFloat:
		return source.Unsupported("TIFF predictor %d", p.predictor)
	case d.number(tagFillOrder, 1) != 1:
		return source.Unsupported("reversed bit order in a TIFF")
	case d.number(tagOrientation, 1) != 1:
		return source.Unsupported("a TIFF orientation other than top-left")
	case d.number(tagPhotometric, 1) == 6:
		return source.Unsupported("a YCbCr picture")
	}
	if d.has(tagGDALNoData) {
		p.absent = source.NoData
	}
	p.nodata, err = d.noData()
	return err
}

// packed reports whether samples straddle byte boundaries.
func (p *pixels) packed() bool { return p.bits%8 != 0 }

func (p *pixels) rowBytes() int { return source.CeilDiv(p.pieceCols*p.interleaved*p.bits, 8) }

func (p *pixels) readLayout(d *directory) error {
	planes := 1
	p.interleaved = p.bands
	if d.number(tagPlanarConfig, 1) == 2 {
		planes = p.bands
		p.interleaved = 1
	}
	tiled := d.has(tagTileWidth)
	p.pieceCols = p.cols
	p.pieceRows = min(d.number(tagRowsPerStrip, p.rows), p.rows)
	if tiled {
		p.pieceCols = d.number(tagTileWidth, 0)
		p.pieceRows = d.number(tagTileLength, 0)
	}
	p.offsets = d.numbers(tagStripOffsets)
	p.counts = d.numbers(tagStripByteCounts)
	if d.has(tagTileOffsets) {
		p.offsets = d.numbers(tagTileOffsets)
		p.counts = d.numbers(tagTileByteCounts)
	}
	if d.err != nil {
		return d.err
	}
	if min(p.pieceCols, p.pieceRows) < 1 || max(p.pieceCols, p.pieceRows) > source.MaxSide {
		return source.Damaged("the blocks are %d by %d cells", p.pieceCols, p.pieceRows)
	}
	p.across = source.CeilDiv(p.cols, p.pieceCols)
	p.down = source.CeilDiv(p.rows, p.pieceRows)
	if n := p.across * p.down * planes; len(p.offsets) < n || len(p.counts) < n {
		return source.Damaged("the image needs %d blocks and lists %d", n, min(len(p.offsets), len(p.counts)))
	}
	for i, count := range p.counts[:p.across*p.down*planes] {
		if !(count >= 0 && p.offsets[i] >= 0 && p.offsets[i]+count <= float64(p.file.Size())) {
			return source.Damaged("block %d lies past the end of the file", i)
		}
	}
	pieceBytes := float64(p.rowBytes()) * float64(p.pieceRows)
	if p.pieceCols*p.pieceRows > source.FreeBlockCells && pieceBytes > min(slices.Max(p.counts), float64(p.file.Size()))*p.codec.ratio {
		return source.Damaged("no block holds enough bytes for %d by %d cells", p.pieceCols, p.pieceRows)
	}
	if !tiled {
		if p.codec.decode == nil && p.down == 1 && planes == 1 && p.counts[0] >= pieceBytes {
			p.splitStrip()
		}
		p.piecesPerBlock = max(1, source.RowsPerBlock(p.cols, p.rows)/p.pieceRows)
	}
	if float64(p.pieceRows)*float64(max(p.rowBytes(), p.pieceCols*4)) > source.MaxDecodedBytes {
		return source.Unsupported("a block of %d by %d cells, past the limit of %d MiB,", p.pieceCols, p.pieceRows, source.MaxDecodedBytes>>20)
	}
	return nil
}

// splitStrip treats an image stored as one uncompressed strip as many, so
// that it too is read by window.
func (p *pixels) splitStrip() {
	start := p.offsets[0]
	p.pieceRows = source.RowsPerBlock(p.cols, p.rows)
	p.down = source.CeilDiv(p.rows, p.pieceRows)
	p.offsets = nil
	p.counts = nil
	for row := 0; row < p.rows; row += p.pieceRows {
		p.offsets = append(p.offsets, start+float64(row*p.rowBytes()))
		p.counts = append(p.counts, float64(min(p.pieceRows, p.rows-row)*p.rowBytes()))
	}
}

type scratch struct{ stored, plain, row []byte }

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (p *pixels) readBlock(band, blockCol, blockRow int, dst []float32) error {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	plane := band
	sample := 0
	if p.interleaved > 1 {
		plane = 0
		sample = band
	}
	first := blockRow * p.piecesPerBlock
	for down := first; down < min(first+p.piecesPerBlock, p.down); down++ {
		rows := min(p.pieceRows, p.rows-down*p.pieceRows)
		out := dst[(down-first)*p.pieceRows*p.pieceCols:][:rows*p.pieceCols]
		if err := p.readPiece((plane*p.down+down)*p.across+blockCol, sample, out, s); err != nil {
			return err
		}
	}
	return nil
}

func (p *pixels) readPiece(index, sample int, dst []float32, s *scratch) (err error) {
	if p.counts[index] == 0 {
		source.Fill(dst, p.absent)
		return nil
	}
	rowBytes := p.rowBytes()
	need := len(dst) / p.pieceCols * rowBytes
	if float64(need) > p.counts[index]*p.codec.ratio {
		return source.Damaged("block %d is too short for its cells", index)
	}
	if s.stored, err = source.ReadAt(p.file, uint64(p.offsets[index]), uint64(p.counts[index]), s.stored); err != nil {
		return err
	}
	plain := s.stored
	if p.codec.decode != nil {
		s.plain = source.Grow(s.plain, max(need, int(min(float64(p.pieceRows*rowBytes), p.counts[index]*p.codec.ratio))))
		n, err := p.codec.decode(s.plain, s.stored)
		if err != nil {
			return source.Damaged("block %d cannot be decompressed (%v)", index, err)
		}
		plain = s.plain[:n]
	}
	if len(plain) < need {
		return source.Damaged("block %d holds %d bytes of %d", index, len(plain), need)
	}
	for ; len(dst) > 0; dst, plain = dst[p.pieceCols:], plain[rowBytes:] {
		p.decodeRow(dst[:p.pieceCols], plain[:rowBytes], sample, s)
	}
	return nil
}

func (p *pixels) decodeRow(dst []float32, row []byte, sample int, s *scratch) {
	if p.packed() {
		p.unpackBits(dst, row, sample)
		return
	}
	kind := p.sample
	switch p.predictor {
	case predictorHorizontal:
		if kind.BigEndian {
			for word := range slices.Chunk(row, kind.Bytes) {
				slices.Reverse(word)
			}
		}
		kind.BigEndian = false
		accumulate(row, kind.Bytes, p.interleaved)
	case predictorFloat:
		s.row = source.Grow(s.row, len(row))
		accumulate(row, 1, p.interleaved)
		gatherPlanes(s.row, row, kind.Bytes)
		row = s.row
		kind.BigEndian = false
	}
	kind.Decode(dst, row[sample*kind.Bytes:], p.interleaved, p.nodata)
}

// unpackBits decodes unsigned samples of any width, highest bit first.
func (p *pixels) unpackBits(dst []float32, row []byte, sample int) {
	for i := range dst {
		v := 0
		first := (i*p.interleaved + sample) * p.bits
		for bit := first; bit < first+p.bits; bit++ {
			v = v<<1 | int(row[bit>>3]>>(7-bit&7)&1)
		}
		dst[i] = float32(v)
		if float64(v) == p.nodata {
			dst[i] = source.NoData
		}
	}
}
