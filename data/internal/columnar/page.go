package columnar

import (
	"encoding/binary"
	"math/bits"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// paddingValues is more than any writer adds to fill its last bit-packed run.
const paddingValues = 1 << 16

// checkPage unpacks a page and checks the counts inside it against its header.
// It returns the bytes that its values will take beyond those of the page.
func (u *unpacker) checkPage(h *format.PageHeader, page []byte, leaf *parquet.Column, codec format.CompressionCodec) (extra int64, ok bool) {
	size := int64(h.UncompressedPageSize)
	switch h.Type {
	case format.DataPage:
		v1 := h.DataPageHeader.V
		plain, ok := u.unpack(codec, page, size)
		if len(plain) == 0 {
			return 0, ok
		}
		w := walker{data: plain, bad: !ok}
		for _, most := range []int{leaf.MaxRepetitionLevel(), leaf.MaxDefinitionLevel()} {
			if most > 0 {
				levels := w.prefixed()
				w.bad = w.bad || !runsFit(levels, widthOf(most), v1.NumValues)
			}
		}
		if w.bad {
			return 0, false
		}
		return checkValues(w.data, v1.Encoding, v1.NumValues, leaf)
	case format.DataPageV2:
		v2 := h.DataPageHeaderV2.V
		w := walker{data: page}
		repetitions := w.take(uint64(v2.RepetitionLevelsByteLength))
		definitions := w.take(uint64(v2.DefinitionLevelsByteLength))
		if v2.IsCompressed.Valid && !v2.IsCompressed.V {
			codec = format.Uncompressed
		}
		plain, ok := u.unpack(codec, w.data, size-int64(len(page)-len(w.data)))
		levelsFit := runsFit(repetitions, widthOf(leaf.MaxRepetitionLevel()), v2.NumValues) &&
			runsFit(definitions, widthOf(leaf.MaxDefinitionLevel()), v2.NumValues)
		if !ok || w.bad || !levelsFit {
			return 0, false
		}
		return checkValues(plain, v2.Encoding, v2.NumValues, leaf)
	}
	_, ok = u.unpack(codec, page, size)
	return 0, ok && int64(h.DictionaryPageHeader.V.NumValues) <= 8*size
}

func widthOf(level int) uint64 { return uint64(bits.Len(uint(level))) }

// prefixed takes the bytes that follow their own length.
func (w *walker) prefixed() []byte {
	if length := w.take(4); !w.bad {
		return w.take(uint64(binary.LittleEndian.Uint32(length)))
	}
	return nil
}

// checkValues checks the encodings in which a few bytes can stand for many values.
func checkValues(data []byte, encoding format.Encoding, values int32, leaf *parquet.Column) (extra int64, ok bool) {
	if len(data) == 0 {
		return 0, true
	}
	w := walker{data: data}
	switch encoding {
	//lint:ignore SA1019 older writers still use this encoding, so a reader must know it
	case format.PlainDictionary, format.RLEDictionary:
		return 0, runsFit(data[1:], uint64(data[0]), values)
	case format.RLE:
		return 0, leaf.Type().Kind() == parquet.Boolean && runsFit(w.prefixed(), 1, values) && !w.bad
	case format.DeltaBinaryPacked, format.DeltaLengthByteArray:
		w.deltas(values)
	case format.DeltaByteArray:
		// Each value may repeat the start of the one before, however long that is.
		prefixes := w.deltas(values)
		w.deltas(values)
		if w.bad {
			return 0, false
		}
		lengths, err := parquet.DeltaBinaryPacked.DecodeInt32(nil, prefixes)
		for _, n := range lengths {
			extra += int64(max(n, 0))
		}
		if leaf.Type().Kind() == parquet.FixedLenByteArray {
			extra = max(extra, int64(values)*int64(leaf.Type().Length()))
		}
		return extra, err == nil
	}
	return 0, !w.bad
}

// runsFit reports whether run-length and bit-packed runs hold no more than the given values.
func runsFit(data []byte, width uint64, values int32) bool {
	room := uint64(values) + paddingValues
	for w := (walker{data: data}); len(w.data) > 0 && !w.bad; {
		head := w.varint()
		count := head >> 1
		size := (width + 7) / 8
		if count > room {
			return false
		}
		if head&1 != 0 || count == 0 {
			// A bit-packed run counts groups of eight values.
			size = count * width
			count *= 8
		}
		if count > room {
			return false
		}
		room -= count
		w.take(size) // the library reports a run that is cut short
	}
	return true
}

// deltas takes one stream of delta-packed numbers, which may hold no more than the given values.
func (w *walker) deltas(values int32) []byte {
	const mostInBlock = 1 << 16
	all := w.data
	inBlock := w.varint()
	parts := w.varint()
	left := w.varint()
	w.varint() // the first value
	w.bad = w.bad || left > uint64(values) || parts == 0 || parts > inBlock || inBlock > mostInBlock
	if w.bad {
		return nil
	}
	for left = max(left, 1) - 1; left > 0 && !w.bad; {
		w.varint() // the least delta
		for _, width := range w.take(parts) {
			if left > 0 { // some writers do not pad the last part
				w.take(min(inBlock/parts*uint64(width)/8, uint64(len(w.data))))
				left -= min(left, inBlock/parts)
			}
		}
	}
	return all[:len(all)-len(w.data)]
}
