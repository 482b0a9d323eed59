package netcdf

import (
	"bytes"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// classicTypes are the external types of the classic format, by number.
var classicTypes = map[int]source.Sample{
	1: {Kind: source.Signed, Bytes: 1}, 2: {Bytes: 1}, // text
	3: {Kind: source.Signed, Bytes: 2}, 4: {Kind: source.Signed, Bytes: 4},
	5: {Kind: source.Float, Bytes: 4}, 6: {Kind: source.Float, Bytes: 8},
	7: {Kind: source.Unsigned, Bytes: 1}, 8: {Kind: source.Unsigned, Bytes: 2}, 9: {Kind: source.Unsigned, Bytes: 4},
	10: {Kind: source.Signed, Bytes: 8}, 11: {Kind: source.Unsigned, Bytes: 8},
}

func isClassic(head []byte) bool {
	return len(head) > 3 && bytes.HasPrefix(head, []byte("CDF")) && (head[3] == 1 || head[3] == 2 || head[3] == 5)
}

// header parses the header of CDF-1, CDF-2 or CDF-5, by the grammar in the
// NetCDF Users Guide. Anything impossible sets Short.
type header struct {
	source.Cursor
	countBytes, offsetBytes int
	records                 int
	variables               []stored
}

type stored struct {
	*array.Variable
	begin    uint64
	isRecord bool
}

func classicVariables(f source.File) ([]*array.Variable, error) {
	// The header does not state its length, so longer heads are tried in turn.
	for n := int64(1 << 16); ; n *= 8 {
		b, err := source.ReadAt(f, 0, uint64(min(n, f.Size())), nil)
		if err != nil {
			return nil, err
		}
		h := &header{Cursor: source.Cursor{Rest: b, BigEndian: true}, countBytes: 4, offsetBytes: 8}
		h.parse()
		if !h.Short {
			return h.place(f)
		}
		if n >= min(f.Size(), source.MaxTextBytes/2) {
			return nil, source.Damaged("the NetCDF header cannot be read")
		}
	}
}

func (h *header) count() int   { return h.Int(h.countBytes) }
func (h *header) name() string { return string(h.Padded(h.count(), 4)) }

// list calls item for each element of a tagged list.
func (h *header) list(item func()) {
	h.Bytes(4)
	for n := h.count(); n > 0 && !h.Short; n-- {
		item()
	}
}

func (h *header) sample() source.Sample {
	s, ok := classicTypes[h.Int(4)]
	h.Short = h.Short || !ok
	s.BigEndian = s.Bytes > 1
	return s
}

func (h *header) attributes() map[string]array.Attribute {
	all := map[string]array.Attribute{}
	h.list(func() {
		name := h.name()
		s := h.sample()
		if b := h.Padded(h.count()*s.Bytes, 4); s.Valid() {
			all[name] = array.Attribute{Numbers: s.Values(b), Kind: s.Kind}
		} else {
			all[name] = array.Attribute{Text: strings.TrimRight(string(b), "\x00")}
		}
	})
	return all
}

func (h *header) parse() {
	h.Bytes(3)
	switch h.Int(1) {
	case 1:
		h.offsetBytes = 4
	case 5:
		h.countBytes = 8
	}
	h.records = h.count()
	var names []string
	var sizes []int
	h.list(func() {
		names = append(names, h.name())
		sizes = append(sizes, h.count())
	})
	h.attributes()
	h.list(func() {
		v := stored{Variable: &array.Variable{Name: h.name()}}
		for d := range h.count() {
			id := h.count()
			h.Short = h.Short || id >= len(names) || d >= array.MaxRank
			if h.Short {
				return
			}
			v.Dimensions = append(v.Dimensions, names[id])
			v.Shape = append(v.Shape, sizes[id])
		}
		v.isRecord = len(v.Shape) > 0 && v.Shape[0] == 0
		v.Attributes = h.attributes()
		v.Sample = h.sample()
		h.count() // its size, which overflows for large variables
		v.begin = h.Uint(h.offsetBytes)
		h.variables = append(h.variables, v)
	})
}

// place works out where each variable's values lie. The variables along the
// unlimited dimension are interleaved, one record of each in turn.
func (h *header) place(f source.File) ([]*array.Variable, error) {
	size := float64(f.Size())
	recordBytes := 0
	lastBytes := 0
	recordVariables := 0
	for _, v := range h.variables {
		if v.isRecord {
			lastBytes = int(min(array.Cells(v.Shape[1:])*float64(v.Sample.Bytes), size+1))
			recordBytes += (lastBytes + 3) &^ 3
			recordVariables++
		}
	}
	if recordVariables == 1 {
		recordBytes = lastBytes // a lone record variable is not padded
	}
	var all []*array.Variable
	for _, v := range h.variables {
		strides := array.Strides(v.Shape, v.Sample.Bytes)
		extent := array.Cells(v.Shape) * float64(v.Sample.Bytes)
		if v.isRecord && h.records > 0 {
			v.Shape[0] = h.records
			strides[0] = recordBytes
			extent = float64(h.records-1)*float64(recordBytes) + array.Cells(v.Shape[1:])*float64(v.Sample.Bytes)
		}
		if extent > 0 && float64(v.begin)+extent > size {
			return nil, source.Damaged("the variable %s runs past the end of the file", v.Name)
		}
		v.Read = array.Contiguous(f, v.begin, strides, v.Sample.Bytes)
		all = append(all, v.Variable)
	}
	return all, nil
}
