// Package array is the model that NetCDF classic and NetCDF-4 share: named
// arrays with dimensions and attributes.
package array

import (
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// MaxRank is the most dimensions that an array may have.
const MaxRank = 32

// Variable is an array of numbers. Sample is not valid for one of other things.
type Variable struct {
	Name       string
	Dimensions []string
	Shape      []int
	// Chunk is the shape of the pieces it is stored in, or nil if it is whole.
	Chunk      []int
	Sample     source.Sample
	Attributes map[string]Attribute
	// Read fills dst with the stored bytes of a box that lies within the array,
	// last dimension fastest. It is safe for concurrent use.
	Read func(b Box, dst []byte) error
}

// Attribute is text or numbers.
type Attribute struct {
	Text    string
	Numbers []float64
	Kind    source.Kind
}

// Text returns a text attribute, or "".
func (v *Variable) Text(name string) string { return strings.TrimSpace(v.Attributes[name].Text) }

// Box is a rectangular part of an array.
type Box struct{ Start, Count []int }

// Cells returns the product of counts, as a float64 so that it cannot wrap.
func Cells(counts []int) float64 {
	n := 1.0
	for _, count := range counts {
		n *= float64(count)
	}
	return n
}

// Each calls visit with every index from start up to but excluding end, last
// dimension fastest, until it fails.
func Each(start, end []int, visit func(index []int) error) error {
	for d := range start {
		if start[d] >= end[d] {
			return nil
		}
	}
	index := slices.Clone(start)
	for {
		if err := visit(index); err != nil {
			return err
		}
		d := len(index) - 1
		for ; d >= 0; d-- {
			index[d]++
			if index[d] < end[d] {
				break
			}
			index[d] = start[d]
		}
		if d < 0 {
			return nil
		}
	}
}

// Strides returns the bytes from one element to the next along each dimension.
func Strides(shape []int, elementBytes int) []int {
	strides := make([]int, len(shape))
	for d := len(shape) - 1; d >= 0; d-- {
		strides[d] = elementBytes
		elementBytes *= shape[d]
	}
	return strides
}

// Contiguous returns a Read function for an array stored plainly from offset.
func Contiguous(f source.File, offset uint64, strides []int, elementBytes int) func(Box, []byte) error {
	return func(b Box, dst []byte) error {
		// Trailing dimensions that follow on in the file are read in one piece.
		outer := len(strides)
		piece := elementBytes
		for outer > 0 && (strides[outer-1] == piece || b.Count[outer-1] == 1) {
			outer--
			piece *= b.Count[outer]
		}
		end := make([]int, len(strides))
		for d := range end {
			end[d] = b.Start[d] + 1
			if d < outer {
				end[d] = b.Start[d] + b.Count[d]
			}
		}
		return Each(b.Start, end, func(index []int) error {
			at := offset
			for d, i := range index {
				at += uint64(i * strides[d])
			}
			_, err := source.ReadAt(f, at, uint64(piece), dst[:piece])
			dst = dst[piece:]
			return err
		})
	}
}
