package inspect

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
func (in *inspection) file(input *Input) {
	if t, layer, err := in.job.ReadPlaces(input.Setting, input.Input, nil); err == nil && layer != nil {
		in.layer(input, layer)
	} else if err == nil {
		input.add("rows", "%d", t.Len())
		input.addColumns(t.Columns)
	} else if entries, err := os.ReadDir(input.Path); err == nil {
		input.add("folder", "%s", counted(len(entries), "file"))
	} else {
		input.add("status", "not read")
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

func (in *inspection) layer(input *Input, l *vector.Layer) {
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
	input.add("features", "%d", len(l.Features))
	input.addCRS(l.CRS)
	if len(corners) > 0 {
		input.addExtent(corners.Bound())
	}
	input.addColumns(l.Columns)
	if len(broken) > 0 {
		in.warn("%s: %s without a usable geometry, such as %v", input.Setting, counted(len(broken), "feature"), broken[0])
	}
}
