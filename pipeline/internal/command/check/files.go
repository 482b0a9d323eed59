package check

import (
	"os"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/vector"
)

// mostColumns keeps the list of a wide table's columns to a few lines.
const mostColumns = 30

// file describes an input that is no grid. Its faults are found by the stage
// that reads it, so none is reported here.
func (in *inspection) file(file *Input) {
	t, layer, err := in.inputs.Places(file.Setting, file.Input, nil)
	switch {
	case err == nil && layer != nil:
		in.layer(file, layer)
	case err == nil:
		file.add("rows", "%d", t.Len())
		file.addColumns(t.Columns)
	default:
		if entries, err := os.ReadDir(file.Path); err == nil {
			file.add("folder", "%s", counted(len(entries), "file"))
		} else {
			file.add("status", "not read")
		}
	}
}

func (i *Input) addColumns(names []string) {
	if len(names) > mostColumns {
		names = append(names[:mostColumns:mostColumns], "...")
	}
	if len(names) > 0 {
		i.add("columns", "%s", strings.Join(names, ", "))
	}
}

func (in *inspection) layer(file *Input, l *vector.Layer) {
	var corners orb.MultiPoint
	var broken []error
	for _, f := range l.Features {
		if f.Problem != nil {
			broken = append(broken, f.Problem)
		} else if f.Geometry != nil {
			b := f.Geometry.Bound()
			corners = append(corners, b.Min, b.Max)
		}
	}
	file.add("features", "%d", len(l.Features))
	file.addCRS(l.CRS)
	if len(corners) > 0 {
		file.addExtent(corners.Bound())
	}
	file.addColumns(l.Columns)
	if len(broken) > 0 {
		in.warn("%s: %s without a usable geometry, such as %v", file.Setting, counted(len(broken), "feature"), broken[0])
	}
}
