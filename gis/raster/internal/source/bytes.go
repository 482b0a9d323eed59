package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
)

// File is stored bytes of known length.
type File interface {
	io.ReaderAt
	Size() int64
}

// ReadAt returns n bytes of f from offset, reusing buf where it is large
// enough. It allocates only what the file really holds.
func ReadAt(f File, offset, n uint64, buf []byte) ([]byte, error) {
	if size := uint64(f.Size()); offset > size || n > size-offset {
		return nil, Damaged("%d bytes at byte %d lie past the end of the file (%d bytes)", n, offset, size)
	}
	buf = Grow(buf, int(n))
	if got, err := f.ReadAt(buf, int64(offset)); got < len(buf) {
		return nil, err
	}
	return buf, nil
}

// Grow returns a slice of length n, which is buf where that has room.
func Grow[T any](buf []T, n int) []T {
	if cap(buf) < n {
		return make([]T, n)
	}
	return buf[:n]
}

var inflaters sync.Pool

// Inflate decompresses a zlib stream into dst, verifies its checksum if it
// ends there, and returns the number of bytes written.
func Inflate(dst, src []byte) (int, error) {
	var err error
	z, ok := inflaters.Get().(io.ReadCloser)
	if ok {
		err = z.(zlib.Resetter).Reset(bytes.NewReader(src), nil)
	} else {
		z, err = zlib.NewReader(bytes.NewReader(src))
	}
	if err != nil {
		return 0, err
	}
	defer inflaters.Put(z)
	return Drain(dst, z)
}

var zstdDecoders sync.Pool

// Unzstd decompresses a Zstandard frame into dst and returns the number of
// bytes written.
func Unzstd(dst, src []byte) (int, error) {
	z, ok := zstdDecoders.Get().(*zstd.Decoder)
	if !ok {
		var err error
		// With the cap limit, dst bounds the output and no window is allocated.
		z, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
		if err != nil {
			return 0, err
		}
	}
	defer zstdDecoders.Put(z)
	out, err := z.DecodeAll(src, dst[:0:len(dst)])
	return copy(dst, out), err
}

// Drain reads r into dst until one of them ends, and returns the count.
func Drain(dst []byte, r io.Reader) (int, error) {
	n := 0
	var err error
	for n < len(dst) && err == nil {
		var got int
		got, err = r.Read(dst[n:])
		n += got
	}
	if err == nil {
		// A checksum is verified only on reaching the end of the stream.
		var probe [1]byte
		_, err = r.Read(probe[:])
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return n, err
}

// HeadBytes is how much of a file's start is enough to tell its format and,
// for a text grid, to hold its header.
const HeadBytes = 2048

// Head returns the start of f.
func Head(f File) ([]byte, error) {
	return ReadAt(f, 0, uint64(min(f.Size(), HeadBytes)), nil)
}

// Text returns the whole of a small text file, less any byte order mark.
func Text(f File) ([]byte, error) {
	if f.Size() > MaxTextBytes {
		return nil, fmt.Errorf("%d MiB of text is past the limit of %d MiB", f.Size()>>20, MaxTextBytes>>20)
	}
	b, err := ReadAt(f, 0, uint64(f.Size()), nil)
	return bytes.TrimPrefix(b, []byte(ByteOrderMark)), err
}

// ByteOrderMark is what Windows editors put before UTF-8 text.
const ByteOrderMark = "\xef\xbb\xbf"
