package columnar

import (
	"encoding/binary"

	"github.com/parquet-go/parquet-go/format"
)

// unpacksTo checks a page's size under the codecs whose decoders allocate
// before they notice damage. On a damaged LZ4 block the library doubles its
// buffer without end.
func unpacksTo(codec format.CompressionCodec, page []byte, size int64) bool {
	switch {
	case len(page) == 0:
		return size == 0
	case codec == format.Snappy:
		stated, _ := binary.Uvarint(page)
		return stated == uint64(size)
	case codec == format.Lz4Raw:
		return lz4Size(page) == size
	}
	return true
}

// lz4Size walks the sequences of an LZ4 block, and returns -1 if it is damaged.
func lz4Size(block []byte) (size int64) {
	w := walker{data: block}
	length := func(nibble byte) int64 {
		n := int64(nibble)
		for more := nibble == 15; more && !w.bad; {
			b := w.take(1)[0]
			n, more = n+int64(b), b == 255
		}
		return n
	}
	for !w.bad {
		token := w.take(1)[0]
		literals := length(token >> 4)
		w.take(uint64(literals))
		if size += literals; !w.bad && len(w.data) == 0 && token&15 == 0 {
			return size
		}
		offset := int64(w.take(1)[0]) | int64(w.take(1)[0])<<8
		w.bad = w.bad || offset == 0 || offset > size
		size += 4 + length(token&15)
	}
	return -1
}
