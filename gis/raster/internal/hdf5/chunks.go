package hdf5

import (
	"slices"
	"sync"

	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// ChunkCache keeps decoded chunks, since one often spans many time steps.
type ChunkCache = source.Cache[ChunkKey, []byte]

// ChunkKey identifies a chunk among those of all files.
type ChunkKey struct {
	owner  *chunked
	number int
}

// chunked reads a dataset stored in chunks behind a version 1 B-tree.
type chunked struct {
	*reader
	variable *array.Variable
	tree     uint64
	bytes    int // of a decoded chunk
	filters  []int
	fill     []byte
	cache    *ChunkCache

	once  sync.Once
	index map[int]storedChunk
}

type storedChunk struct {
	address uint64
	bytes   int
	skipped uint64 // a bit for each filter that was not applied
}

// number counts chunks in the order of the array, given a chunk's place.
func (s *chunked) number(place []int) (n int) {
	for d, size := range s.variable.Chunk {
		n = n*source.CeilDiv(s.variable.Shape[d], size) + place[d]
	}
	return n
}

func (s *chunked) readIndex() {
	s.index = map[int]storedChunk{}
	if !s.defined(s.tree) {
		return
	}
	v := s.variable
	place := make([]int, len(v.Chunk))
	s.leaves(s.tree, 8+8*(len(place)+1), 0, func(key *source.Cursor, address uint64) {
		chunk := storedChunk{address: address, bytes: key.Int(4), skipped: key.Uint(4)}
		for d := range place {
			start := key.Int(8)
			if start >= v.Shape[d] {
				return
			}
			place[d] = start / v.Chunk[d]
		}
		s.index[s.number(place)] = chunk
	})
}

func (s *chunked) read(b array.Box, dst []byte) error {
	s.once.Do(s.readIndex)
	if s.err != nil {
		return s.err
	}
	shape := s.variable.Chunk
	size := s.variable.Sample.Bytes
	rank := len(shape)
	first := make([]int, rank)
	end := make([]int, rank)
	from := make([]int, rank)
	to := make([]int, rank)
	for d := range rank {
		first[d] = b.Start[d] / shape[d]
		end[d] = source.CeilDiv(b.Start[d]+b.Count[d], shape[d])
	}
	inChunk := array.Strides(shape, size)
	inBox := array.Strides(b.Count, size)
	return array.Each(first, end, func(place []int) error {
		for d := range rank {
			from[d] = max(b.Start[d], place[d]*shape[d])
			to[d] = min(b.Start[d]+b.Count[d], (place[d]+1)*shape[d])
		}
		// A chunk that is wanted only in part is likely to be wanted again.
		keep := false
		for d := range rank {
			keep = keep || to[d]-from[d] < min(shape[d], s.variable.Shape[d]-place[d]*shape[d])
		}
		data, err := s.chunk(s.number(place), keep)
		if err != nil {
			return err
		}
		rowBytes := (to[rank-1] - from[rank-1]) * size
		to[rank-1] = from[rank-1] + 1
		return array.Each(from, to, func(index []int) error {
			src := 0
			out := 0
			for d, i := range index {
				src += (i - place[d]*shape[d]) * inChunk[d]
				out += (i - b.Start[d]) * inBox[d]
			}
			if data != nil {
				copy(dst[out:out+rowBytes], data[src:])
				return nil
			}
			for cell := range slices.Chunk(dst[out:out+rowBytes], size) {
				copy(cell, s.fill)
			}
			return nil
		})
	})
}

// chunk returns a decoded chunk, or nil if it was never written.
func (s *chunked) chunk(number int, keep bool) ([]byte, error) {
	stored, ok := s.index[number]
	if !ok {
		return nil, nil
	}
	load := func() ([]byte, error) {
		data, err := source.ReadAt(s.file, stored.address, uint64(stored.bytes), nil)
		if err != nil {
			return nil, err
		}
		if data, err = s.unfilter(data, stored.skipped); err != nil {
			return nil, source.Damaged("a chunk of %s cannot be decoded (%v)", s.variable.Name, err)
		}
		return data, nil
	}
	if keep {
		return s.cache.Get(ChunkKey{owner: s, number: number}, s.bytes, load)
	}
	return load()
}
