package hdf5

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Classes of layout (IV.A.2.i).
const (
	layoutCompact    = 0
	layoutContiguous = 1
	layoutChunked    = 2
)

// storage sets v.Read and v.Chunk. What is wrong with one variable's storage
// is reported only if that variable is read.
func (r *reader) storage(o object, v *array.Variable, cache *ChunkCache) {
	if err := r.fresh().tryStorage(o, v, cache); err != nil {
		v.Chunk = nil
		v.Read = func(array.Box, []byte) error { return err }
	}
}

func (r *reader) tryStorage(o object, v *array.Variable, cache *ChunkCache) error {
	c := o.message(messageLayout)
	version := c.Int(1)
	class := c.Int(1)
	switch {
	case version < 3 || version > 4 || class > layoutChunked || o.message(messageExternalFiles) != nil:
		return unsupported(fmt.Sprintf("HDF5 storage of version %d and class %d", version, class))
	case class == layoutChunked && version == 4:
		return unsupported("a chunk index in the format of HDF5 1.10")
	case class == layoutChunked:
		return r.chunkedStorage(c, o, v, cache)
	}
	file := r.file
	address := uint64(0)
	if class == layoutCompact {
		file = bytes.NewReader(c.Bytes(c.Int(2)))
	} else {
		address = r.address(c)
		if !r.defined(address) {
			return fmt.Errorf("the variable %s was never written; choose another with this input's `variable`", v.Name)
		}
	}
	if float64(address)+array.Cells(v.Shape)*float64(v.Sample.Bytes) > float64(file.Size()) {
		return source.Damaged("the variable %s runs past the end of the file", v.Name)
	}
	v.Read = array.Contiguous(file, address, array.Strides(v.Shape, v.Sample.Bytes), v.Sample.Bytes)
	return nil
}

func (r *reader) chunkedStorage(c *source.Cursor, o object, v *array.Variable, cache *ChunkCache) error {
	rank := c.Int(1) - 1
	s := &chunked{reader: r, variable: v, tree: r.address(c), cache: cache, fill: fillValue(o, v.Sample.Bytes)}
	for range rank {
		v.Chunk = append(v.Chunk, c.Int(4))
	}
	size := array.Cells(v.Chunk) * float64(v.Sample.Bytes)
	if c.Short || rank < 1 || rank != len(v.Shape) || size == 0 || array.Cells(v.Shape) > 1<<53 {
		return source.Damaged("the chunks of %s do not fit its shape", v.Name)
	}
	if size > source.MaxDecodedBytes {
		return source.Unsupported("a chunk of %.0f MiB, past the limit of %d MiB,", size/(1<<20), source.MaxDecodedBytes>>20)
	}
	var err error
	s.bytes = int(size)
	v.Read = s.read
	s.filters, err = readFilters(o.message(messageFilters))
	return err
}

// fillValue returns the value of cells that were never written (IV.A.2.f).
func fillValue(o object, size int) []byte {
	if c := o.message(messageFillValue); c != nil {
		var defined bool
		if c.Int(1) < 3 {
			c.Bytes(2)
			defined = c.Int(1) == 1
		} else {
			defined = c.Int(1)&0x20 != 0
		}
		if value := c.Bytes(c.Int(4)); defined && len(value) == size {
			return slices.Clone(value)
		}
	}
	return make([]byte, size)
}
