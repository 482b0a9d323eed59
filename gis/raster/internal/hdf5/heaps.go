package hdf5

import (
	"math/bits"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// localHeap returns the data of a local heap (III.D).
func (r *reader) localHeap(address uint64) []byte {
	c := r.structure(address, 32, "HEAP")
	c.Bytes(4)
	size := r.length(c)
	_ = r.length(c)
	return r.at(r.address(c), size).Rest
}

// globalObject returns an object of a global heap collection (III.E).
func (r *reader) globalObject(address uint64, index int) []byte {
	objects, ok := r.globalHeaps[address]
	if !ok {
		c := r.structure(address, 16, "GCOL")
		c.Bytes(4)
		c = r.at(address, r.length(c))
		c.Padded(8+r.lengthBytes, 8)
		objects = map[int][]byte{}
		for i := c.Int(2); i != 0; i = c.Int(2) {
			c.Bytes(6)
			n := r.length(c)
			c.Bytes(8 - r.lengthBytes)
			objects[i] = c.Padded(n, 8)
		}
		r.globalHeaps[address] = objects
	}
	if !r.charge(len(objects[index])) {
		return nil
	}
	return objects[index]
}

// fractalHeap is the header of a fractal heap (III.G).
type fractalHeap struct {
	*reader
	idBytes                  int
	hugeTree                 uint64
	width                    int
	startBytes, directBytes  int
	heapOffsetBytes, sizeLen int
	root                     uint64
	rootRows                 int
	huge                     map[uint64][2]uint64
}

func (r *reader) fractalHeap(address uint64) *fractalHeap {
	h := &fractalHeap{reader: r}
	c := r.structure(address, 160, "FRHP")
	c.Bytes(1)
	h.idBytes = c.Int(2)
	if c.Int(2) != 0 {
		r.fail(unsupported("HDF5 with compressed metadata"))
	}
	c.Bytes(1)
	largestManaged := c.Int(4)
	r.length(c)
	h.hugeTree = r.address(c)
	c.Bytes(9*r.lengthBytes + r.offsetBytes) // statistics
	h.width = c.Int(2)
	h.startBytes = r.length(c)
	h.directBytes = r.length(c)
	h.heapOffsetBytes = (c.Int(2) + 7) / 8
	c.Bytes(2)
	h.root = r.address(c)
	h.rootRows = c.Int(2)
	h.sizeLen = min((bits.Len(uint(h.directBytes))+6)/8, bytesFor(largestManaged))
	if h.width == 0 || h.startBytes == 0 || h.directBytes < h.startBytes || h.heapOffsetBytes > 8 {
		c.Short = true
	}
	r.check(c, "fractal heap")
	return h
}

// get returns the object with a heap ID.
func (h *fractalHeap) get(id []byte) []byte {
	if h.err != nil {
		return nil
	}
	c := &source.Cursor{Rest: id}
	var object []byte
	switch first := c.Int(1); first >> 4 {
	case 0:
		offset := c.Int(h.heapOffsetBytes)
		n := c.Int(h.sizeLen)
		object = h.at(h.locate(h.root, h.rootRows, offset, 0), n).Rest
	case 1:
		object = h.hugeObject(c.Uint(min(h.idBytes-1, 8)))
	case 2:
		object = c.Bytes(first&15 + 1)
	default:
		c.Short = true
	}
	h.check(c, "heap ID")
	return object
}

// locate returns the address of an offset into a block of the doubling table.
// A block with no rows is a direct one.
func (h *fractalHeap) locate(block uint64, rows, offset, depth int) uint64 {
	if rows == 0 {
		return block + uint64(offset)
	}
	size := h.startBytes
	for row := 0; row < rows && depth < maxDepth; row++ {
		if row > 1 {
			size *= 2
		}
		if offset/size >= h.width {
			offset -= size * h.width
			continue
		}
		entry := 5 + h.offsetBytes + h.heapOffsetBytes + (row*h.width+offset/size)*h.offsetBytes
		child := h.address(h.at(block+uint64(entry), h.offsetBytes))
		childRows := 0
		if size > h.directBytes {
			childRows = bits.Len(uint(size / (h.startBytes * h.width)))
		}
		return h.locate(child, childRows, offset%size, depth+1)
	}
	h.damaged("fractal heap")
	return 0
}

// hugeObject returns an object too large for a block, such as a long history.
func (h *fractalHeap) hugeObject(id uint64) []byte {
	if h.huge == nil {
		h.huge = map[uint64][2]uint64{}
		h.records(h.hugeTree, func(record []byte) {
			c := &source.Cursor{Rest: record}
			place := [2]uint64{h.address(c), uint64(h.length(c))}
			h.huge[c.Uint(h.lengthBytes)] = place
		})
	}
	return h.at(h.huge[id][0], int(h.huge[id][1])).Rest
}
