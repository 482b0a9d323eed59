package columnar

import (
	"bytes"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// An unpacker decompresses pages into no more bytes than their headers state.
// The library's own decoders grow for as long as a page tells them to.
type unpacker struct {
	buffer []byte
	zstd   *zstd.Decoder
}

// unpack returns a page's content, which lasts until the next call, and whether it has the stated size.
func (u *unpacker) unpack(codec format.CompressionCodec, page []byte, size int64) (plain []byte, ok bool) {
	if codec == format.Uncompressed || len(page) == 0 || size < 0 {
		return page, int64(len(page)) == size || codec == format.Uncompressed
	}
	if int64(len(u.buffer)) <= size {
		u.buffer = make([]byte, size+1)
	}
	// One byte to spare shows a page that runs on.
	buffer := u.buffer[: size+1 : size+1]
	var err error
	switch codec {
	case format.Snappy:
		if stated, _ := snappy.DecodedLen(page); int64(stated) != size {
			return nil, false
		}
		plain, err = snappy.Decode(buffer, page)
	case format.Lz4Raw:
		// On a damaged block the library doubles its buffer without end.
		if lz4Size(page) != size {
			return nil, false
		}
		plain, err = parquet.Lz4Raw.Decode(buffer, page)
	case format.Zstd:
		if u.zstd == nil {
			u.zstd, _ = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true)) // the options are valid
		}
		plain, err = u.zstd.DecodeAll(page, buffer[:0])
	case format.Gzip:
		var r io.Reader
		if r, err = gzip.NewReader(bytes.NewReader(page)); err == nil {
			plain, err = readInto(buffer, r)
		}
	case format.Brotli:
		plain, err = readInto(buffer, brotli.NewReader(bytes.NewReader(page)))
	default:
		return nil, true // the library names the codec that it lacks
	}
	return plain, err == nil && int64(len(plain)) == size
}

// readInto reads until r ends or the buffer is full.
func readInto(buffer []byte, r io.Reader) (read []byte, err error) {
	n := 0
	for more := 0; n < len(buffer) && err == nil; n += more {
		more, err = r.Read(buffer[n:])
	}
	if err == io.EOF {
		err = nil
	}
	return buffer[:n], err
}

// lz4Size walks the sequences of an LZ4 block, and returns -1 if it is damaged.
func lz4Size(block []byte) (size int64) {
	w := walker{data: block}
	length := func(nibble byte) int64 {
		n := int64(nibble)
		for more := nibble == 15; more && !w.bad; {
			b := w.take(1)[0]
			n += int64(b)
			more = b == 255
		}
		return n
	}
	for !w.bad {
		token := w.take(1)[0]
		literals := length(token >> 4)
		w.take(uint64(literals))
		size += literals
		if !w.bad && len(w.data) == 0 && token&15 == 0 {
			return size
		}
		offset := int64(w.take(1)[0]) | int64(w.take(1)[0])<<8
		w.bad = w.bad || offset == 0 || offset > size
		const minMatchBytes = 4
		size += minMatchBytes + length(token&15)
	}
	return -1
}
