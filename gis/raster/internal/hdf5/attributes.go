package hdf5

import (
	"bytes"

	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Classes of datatype (IV.A.2.d).
const (
	classInteger  = 0
	classFloat    = 1
	classString   = 3
	classVariable = 9
)

type datatype struct {
	class, size int
	// sample is valid for plain numbers.
	sample source.Sample
	// text marks a variable-length string.
	text bool
}

func readDatatype(c *source.Cursor) datatype {
	t := datatype{class: c.Int(1) & 15}
	flags := c.Int(3)
	t.size = c.Int(4)
	t.text = t.class == classVariable && flags&15 == 1
	bitOffset := c.Int(2)
	precision := c.Int(2)
	if t.class > classFloat || bitOffset != 0 || precision != 8*t.size {
		return t
	}
	t.sample = source.Sample{Kind: source.Unsigned, Bytes: t.size, BigEndian: flags&1 == 1}
	if t.class == classFloat {
		t.sample.Kind = source.Float
	} else if flags&8 != 0 {
		t.sample.Kind = source.Signed
	}
	return t
}

// dataspace returns the size of each dimension (IV.A.2.b). An empty dataspace
// has one dimension of size 0.
func (r *reader) dataspace(c *source.Cursor) []int {
	version := c.Int(1)
	rank := c.Int(1)
	c.Bytes(1)
	if version == 1 {
		c.Bytes(5)
	} else if c.Int(1) == 2 {
		return []int{0}
	}
	shape := make([]int, min(rank, array.MaxRank))
	for d := range shape {
		shape[d] = r.length(c)
	}
	c.Short = c.Short || rank > array.MaxRank
	r.check(c, "dataspace")
	return shape
}

// attributes returns an object's attributes (IV.A.2.m), and the addresses of
// the dimension scales that its DIMENSION_LIST names.
func (r *reader) attributes(o object) (all map[string]array.Attribute, dimensions []uint64) {
	all = map[string]array.Attribute{}
	for _, message := range append(o[messageAttribute], r.dense(o.message(messageAttributeInfo), 2, 0)...) {
		c := &source.Cursor{Rest: message}
		version := c.Int(1)
		shared := c.Int(1)
		nameBytes := c.Int(2)
		typeBytes := c.Int(2)
		spaceBytes := c.Int(2)
		align := 1
		switch version {
		case 1:
			align = 8
			shared = 0
		case 3:
			c.Bytes(1)
		}
		name := cString(c.Padded(nameBytes, align))
		t := readDatatype(&source.Cursor{Rest: c.Padded(typeBytes, align)})
		space := &source.Cursor{Rest: c.Padded(spaceBytes, align)}
		if !r.check(c, "attribute") || shared != 0 {
			continue
		}
		data := c.Bytes(source.Count(array.Cells(r.dataspace(space)) * float64(t.size)))
		switch {
		case !r.check(c, "attribute"):
		case t.sample.Valid():
			all[name] = array.Attribute{Numbers: t.sample.Values(data), Kind: t.sample.Kind}
		case t.class == classString:
			all[name] = array.Attribute{Text: cString(data)}
		case t.text:
			all[name] = array.Attribute{Text: cString(bytes.Join(r.sequences(data), []byte(" ")))}
		case t.class == classVariable && name == "DIMENSION_LIST":
			for _, references := range r.sequences(data) {
				dimensions = append(dimensions, r.address(&source.Cursor{Rest: references}))
			}
		}
	}
	return all, dimensions
}

// sequences follows variable-length values into the global heap.
func (r *reader) sequences(data []byte) (values [][]byte) {
	for c := (&source.Cursor{Rest: data}); len(c.Rest) > 0; {
		var value []byte
		n := c.Int(4)
		address := r.address(c)
		index := c.Int(4)
		if n > 0 {
			value = r.globalObject(address, index)
		}
		values = append(values, value)
	}
	return values
}

func cString(b []byte) string {
	b, _, _ = bytes.Cut(b, []byte{0})
	return string(b)
}
