package tiff

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"math"

	"github.com/klauspost/compress/zlib"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// TileSide is the width and height of the tiles that Encode writes.
const TileSide = 256

// Encode returns band 0 of a north-up image, whose blocks are TileSide square,
// as a Deflate-compressed float32 GeoTIFF with NaN for nodata.
func Encode(im *source.Image) ([]byte, error) {
	out := bytes.NewBufferString("II*\x00\x00\x00\x00\x00")
	var offsets, counts []uint32
	tile := make([]float32, TileSide*TileSide)
	z := zlib.NewWriter(out)
	for down := range source.CeilDiv(im.Rows, TileSide) {
		for across := range source.CeilDiv(im.Cols, TileSide) {
			if err := im.Read(0, across, down, tile); err != nil {
				return nil, err
			}
			start := out.Len()
			z.Reset(out)
			if err := errors.Join(binary.Write(z, binary.LittleEndian, tile), z.Close()); err != nil {
				return nil, err
			}
			if out.Len() > math.MaxInt32 {
				return nil, errors.New("the grid is too large for one GeoTIFF of 2 GiB; write it in tiles")
			}
			offsets = append(offsets, uint32(start))
			counts = append(counts, uint32(out.Len()-start))
		}
	}

	t := im.Transform
	w := directoryWriter{file: out.Bytes()}
	w.add(tagWidth, typeLong, uint32(im.Cols))
	w.add(tagLength, typeLong, uint32(im.Rows))
	w.add(tagBitsPerSample, typeShort, uint16(32))
	w.add(tagCompression, typeShort, uint16(compressionDeflate))
	w.add(tagPhotometric, typeShort, uint16(1))
	w.add(tagSamplesPerPixel, typeShort, uint16(1))
	w.add(tagTileWidth, typeShort, uint16(TileSide))
	w.add(tagTileLength, typeShort, uint16(TileSide))
	w.add(tagTileOffsets, typeLong, offsets)
	w.add(tagTileByteCounts, typeLong, counts)
	w.add(tagSampleFormat, typeShort, uint16(source.Float))
	w.add(tagPixelScale, typeDouble, []float64{t[1], -t[5], 0})
	w.add(tagTiepoints, typeDouble, []float64{0, 0, 0, t[0], t[3], 0})
	w.addCRS(im.CRS)
	if units := im.Bands[0].Units; units != "" {
		text := bytes.NewBufferString(`<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">`)
		w.err = errors.Join(w.err, xml.EscapeText(text, []byte(units)))
		w.add(tagGDALMetadata, typeText, append(text.Bytes(), "</Item></GDALMetadata>\x00"...))
	}
	w.add(tagGDALNoData, typeText, []byte("nan\x00"))
	return w.finish()
}

// directoryWriter appends a directory to a file. Tags must come in order.
type directoryWriter struct {
	file, entries []byte
	err           error
}

func (w *directoryWriter) add(tag, fieldType uint16, values any) {
	le := binary.LittleEndian
	b, err := binary.Append(nil, le, values)
	w.err = errors.Join(w.err, err)
	w.entries = le.AppendUint16(le.AppendUint16(w.entries, tag), fieldType)
	w.entries = le.AppendUint32(w.entries, uint32(len(b)/fieldTypes[fieldType].Bytes))
	if len(b) <= 4 {
		w.entries = append(w.entries, append(b, 0, 0, 0)[:4]...)
		return
	}
	w.entries = le.AppendUint32(w.entries, w.align())
	w.file = append(w.file, b...)
}

func (w *directoryWriter) addCRS(c crs.CRS) {
	if !c.Known() {
		return
	}
	if c.EPSG() <= 0 || c.EPSG() >= userDefined {
		w.err = errors.Join(w.err, errors.New("only a CRS with an EPSG code can be written to a GeoTIFF"))
	}
	model := uint16(modelProjected)
	key := uint16(keyProjectedCRS)
	if c.Geographic() {
		model = modelGeographic
		key = keyGeographicCRS
	}
	w.add(tagGeoKeys, typeShort, []uint16{
		1, 1, 0, 3,
		keyModelType, 0, 1, model,
		keyRasterType, 0, 1, pixelIsArea,
		key, 0, 1, uint16(c.EPSG()),
	})
}

// align pads the file to a word boundary and returns its length.
func (w *directoryWriter) align() uint32 {
	if len(w.file)%2 == 1 {
		w.file = append(w.file, 0)
	}
	return uint32(len(w.file))
}

func (w *directoryWriter) finish() ([]byte, error) {
	le := binary.LittleEndian
	at := w.align()
	le.PutUint32(w.file[4:], at)
	w.file = append(le.AppendUint16(w.file, uint16(len(w.entries)/12)), w.entries...)
	return le.AppendUint32(w.file, 0), w.err
}
