package columnar

import (
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
)

func TestAPageMustUnpackToItsStatedSize(t *testing.T) {
	const size = 1 << 16
	for _, codec := range []compress.Codec{&parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Lz4Raw, &parquet.Brotli} {
		page, err := codec.Encode(nil, make([]byte, size))
		if err != nil {
			t.Fatal(err)
		}
		for _, stated := range []int64{10, size - 1, size, size + 1} {
			if _, ok := new(unpacker).unpack(codec.CompressionCodec(), page, stated); ok != (stated == size) {
				t.Errorf("%v: a page of %d bytes, stated as %d, gave %v", codec, size, stated, ok)
			}
		}
	}
}
