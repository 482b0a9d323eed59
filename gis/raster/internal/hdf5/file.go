// Package hdf5 reads the part of HDF5 that NetCDF-4 files use. Section numbers
// are those of the HDF5 File Format Specification, version 3.0.
package hdf5

import (
	"bytes"
	"math/bits"

	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// maxDepth bounds the nesting of groups, trees and heaps.
const maxDepth = 32

// Is reports whether head is the start of an HDF5 file.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte("\x89HDF\r\n\x1a\n")) }

// reader reads metadata. It keeps the first error, after which reads are empty.
type reader struct {
	file                     source.File
	offsetBytes, lengthBytes int
	// budget is the bytes that may yet be read. It ends any cycle of addresses.
	budget      int64
	globalHeaps map[uint64]map[int][]byte
	err         error
}

// fresh returns a reader of the same file with a full budget.
func (r *reader) fresh() *reader {
	return &reader{
		file:        r.file,
		offsetBytes: r.offsetBytes,
		lengthBytes: r.lengthBytes,
		budget:      4*r.file.Size() + 1<<20,
		globalHeaps: map[uint64]map[int][]byte{},
	}
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *reader) damaged(what string) { r.fail(source.Damaged("an HDF5 %s cannot be read", what)) }

func unsupported(feature string) error {
	return &source.UnsupportedError{Feature: feature, Command: "nccopy -k nc4 -d 4 INPUT converted.nc"}
}

// charge takes n bytes from the budget, and reports whether all is still well.
func (r *reader) charge(n int) bool {
	r.budget -= int64(n) + 64
	if r.budget < 0 {
		r.fail(source.Damaged("the HDF5 structures refer to each other in a circle"))
	}
	return r.err == nil
}

// at returns a cursor over n bytes at an address, or as many as the file has.
func (r *reader) at(address uint64, n int) *source.Cursor {
	size := uint64(r.file.Size())
	if address >= size {
		r.fail(source.Damaged("an HDF5 address lies past the end of the file"))
		return &source.Cursor{Short: true}
	}
	n = int(min(uint64(max(n, 0)), size-address))
	if !r.charge(n) {
		return &source.Cursor{Short: true}
	}
	b, err := source.ReadAt(r.file, address, uint64(n), nil)
	r.fail(err)
	return &source.Cursor{Rest: b}
}

// structure is at for a structure that starts with a signature, which it skips.
func (r *reader) structure(address uint64, n int, signature string) *source.Cursor {
	c := r.at(address, n)
	if string(c.Bytes(len(signature))) != signature {
		r.damaged(signature + " block")
		return &source.Cursor{Short: true}
	}
	return c
}

// check fails if c was read past its end, and reports whether all is well.
func (r *reader) check(c *source.Cursor, what string) bool {
	if c.Short {
		r.damaged(what)
	}
	return r.err == nil
}

func (r *reader) address(c *source.Cursor) uint64 { return c.Uint(r.offsetBytes) }
func (r *reader) length(c *source.Cursor) int     { return c.Int(r.lengthBytes) }

// defined reports whether an address points anywhere.
func (r *reader) defined(address uint64) bool { return address != 1<<(8*r.offsetBytes)-1 }

// bytesFor returns the size of the field that holds numbers up to n.
func bytesFor(n int) int { return (bits.Len(uint(n))-1)/8 + 1 }

// Variables lists the arrays of a file. Those in groups are named by their path.
func Variables(f source.File, chunks *ChunkCache) ([]*array.Variable, error) {
	r := (&reader{file: f}).fresh()
	root := r.superblock()
	w := &walker{reader: r, chunks: chunks, names: map[uint64]string{}}
	w.visit(root, "", 0)
	if r.err != nil {
		return nil, r.err
	}
	return w.variables(), nil
}

// superblock reads section II.A and returns the address of the root group.
func (r *reader) superblock() (root uint64) {
	c := r.at(8, 128)
	version := c.Int(1)
	if version < 2 {
		c.Bytes(4)
	}
	r.offsetBytes = c.Int(1)
	r.lengthBytes = c.Int(1)
	if version > 3 || (r.offsetBytes != 4 && r.offsetBytes != 8) || (r.lengthBytes != 4 && r.lengthBytes != 8) {
		r.damaged("superblock")
		return 0
	}
	c.Bytes([]int{9, 13, 1, 1}[version] + 2*r.offsetBytes)
	if end := r.address(c); end > uint64(r.file.Size()) {
		r.fail(source.Damaged("the file should have %d bytes and has %d", end, r.file.Size()))
	}
	if version < 2 {
		c.Bytes(2 * r.offsetBytes)
	}
	root = r.address(c)
	r.check(c, "superblock")
	return root
}
