package hdf5

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

type link struct {
	name    string
	address uint64
}

// links returns the hard links of a group, in order of name, whether it keeps
// them in its header, in a fractal heap or in an old symbol table.
func (r *reader) links(o object) (links []link) {
	const hashBytes = 4
	for _, message := range append(o[messageLink], r.dense(o.message(messageLinkInfo), 8, hashBytes)...) {
		c := &source.Cursor{Rest: message}
		c.Bytes(1)
		flags := c.Int(1)
		kind := c.Int(flags >> 3 & 1)
		c.Bytes(flags>>2&1*8 + flags>>4&1) // creation order and character set
		name := string(c.Bytes(c.Int(1 << (flags & 3))))
		if kind == 0 {
			links = append(links, link{name: name, address: r.address(c)})
		}
		r.check(c, "link")
	}
	if table := o.message(messageSymbolTable); table != nil {
		tree := r.address(table)
		names := r.localHeap(r.address(table))
		entryBytes := 2*r.offsetBytes + 24
		r.leaves(tree, r.lengthBytes, 0, func(_ *source.Cursor, node uint64) {
			c := r.structure(node, 8, "SNOD")
			c.Bytes(2)
			for c = r.at(node+8, c.Int(2)*entryBytes); len(c.Rest) > 0 && r.err == nil; c.Bytes(24) {
				l := link{name: cString(names[min(c.Int(r.offsetBytes), len(names)):]), address: r.address(c)}
				if r.charge(len(l.name)) && r.defined(l.address) {
					links = append(links, l)
				}
			}
		})
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.name, b.name) })
	return links
}

// walker gathers the datasets of a file.
type walker struct {
	*reader
	chunks   *ChunkCache
	names    map[uint64]string
	datasets []dataset
}

type dataset struct {
	*array.Variable
	scales []uint64
}

func (w *walker) visit(address uint64, name string, depth int) {
	if _, seen := w.names[address]; seen || depth > maxDepth || !w.charge(len(name)) {
		return
	}
	w.names[address] = name
	o := w.object(address)
	if o.message(messageLayout) == nil {
		for _, l := range w.links(o) {
			w.visit(l.address, path.Join(name, l.name), depth+1)
		}
		return
	}
	d := dataset{Variable: &array.Variable{Name: name}}
	d.Attributes, d.scales = w.attributes(o)
	if space, kind := o.message(messageDataspace), o.message(messageDatatype); space != nil && kind != nil {
		d.Shape = w.dataspace(space)
		d.Sample = readDatatype(kind).sample
	}
	if d.Sample.Valid() && w.err == nil {
		w.storage(o, d.Variable, w.chunks)
	}
	w.datasets = append(w.datasets, d)
}

// variables names each dataset's dimensions, as the NetCDF-4 format maps them
// onto dimension scales.
func (w *walker) variables() (all []*array.Variable) {
	for _, d := range w.datasets {
		if strings.HasPrefix(d.Text("NAME"), "This is a netCDF dimension but not a netCDF variable") {
			continue
		}
		d.Dimensions = make([]string, len(d.Shape))
		for i := range min(len(d.scales), len(d.Shape)) {
			d.Dimensions[i] = w.names[d.scales[i]]
		}
		if d.Text("CLASS") == "DIMENSION_SCALE" && len(d.Shape) > 0 {
			d.Dimensions[0] = d.Name
		}
		d.Name = strings.Replace(d.Name, "_nc4_non_coord_", "", 1)
		all = append(all, d.Variable)
	}
	return all
}
