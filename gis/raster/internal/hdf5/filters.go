package hdf5

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Registered filter numbers.
const (
	filterDeflate  = 1
	filterShuffle  = 2
	filterFletcher = 3
	filterZstd     = 32015
)

var otherFilters = map[int]string{4: "szip", 5: "n-bit", 6: "scale-offset", 307: "bzip2", 32000: "LZF", 32001: "Blosc", 32004: "LZ4"}

// readFilters returns the filters of a pipeline message (IV.A.2.l), in the
// order in which they were applied.
func readFilters(c *source.Cursor) (filters []int, err error) {
	if c == nil {
		return nil, nil
	}
	old := c.Int(1) == 1
	n := c.Int(1)
	if old {
		c.Bytes(6)
	}
	for range n {
		id := c.Int(2)
		nameBytes := 0
		if old || id >= 256 {
			nameBytes = c.Int(2)
		}
		c.Bytes(2)
		values := c.Int(2)
		if old {
			values += values % 2
		}
		c.Bytes(nameBytes + 4*values)
		if c.Short || slices.Contains(filters, id) {
			return nil, source.Damaged("an HDF5 filter list cannot be read")
		}
		if !slices.Contains([]int{filterDeflate, filterShuffle, filterFletcher, filterZstd}, id) {
			return nil, source.Unsupported("the HDF5 filter %s", cmp.Or(otherFilters[id], fmt.Sprint(id)))
		}
		filters = append(filters, id)
	}
	return filters, nil
}

const checksumBytes = 4

func (s *chunked) unfilter(data []byte, skipped uint64) (_ []byte, err error) {
	for i, id := range slices.Backward(s.filters) {
		switch {
		case skipped>>i&1 == 1:
		case id == filterDeflate:
			data, err = s.expand(data, source.Inflate, source.DeflateRatio)
		case id == filterZstd:
			data, err = s.expand(data, source.Unzstd, source.ZstdRatio)
		case id == filterShuffle:
			data = unshuffle(data, s.variable.Sample.Bytes)
		default:
			data, err = verify(data)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(data) != s.bytes {
		return nil, fmt.Errorf("it has %d bytes of %d", len(data), s.bytes)
	}
	return data, nil
}

func (s *chunked) expand(data []byte, decode func(dst, src []byte) (int, error), ratio int) ([]byte, error) {
	out := make([]byte, min(s.bytes+checksumBytes, len(data)*ratio))
	n, err := decode(out, data)
	return out[:n], err
}

// unshuffle turns planes of first bytes, second bytes and so on into numbers.
func unshuffle(data []byte, size int) []byte {
	out := slices.Clone(data)
	n := len(data) / size
	for plane := range size {
		for i, b := range data[plane*n:][:n] {
			out[i*size+plane] = b
		}
	}
	return out
}

// verify checks and removes a Fletcher-32 checksum over big-endian words.
func verify(data []byte) ([]byte, error) {
	n := len(data) - checksumBytes
	if n < 0 {
		return nil, errors.New("it has no checksum")
	}
	var low, high uint32
	for word := range slices.Chunk(data[:n], 2) {
		low += uint32(word[0]) << 8
		if len(word) == 2 {
			low += uint32(word[1])
		}
		low %= 65535
		high = (high + low) % 65535
	}
	if stored := binary.LittleEndian.Uint32(data[n:]); stored&65535%65535 != low || stored>>16%65535 != high {
		return nil, errors.New("its checksum is wrong")
	}
	return data[:n], nil
}
