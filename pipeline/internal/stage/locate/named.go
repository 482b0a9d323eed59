package locate

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// namedAreas is a layer of polygons that each have a name. It is empty where the
// survey gives no layer.
type namedAreas struct {
	index *proximity.Index
	names []string
}

// named reads the name of each of a layer's features, which are of the given kind.
func (l *layer) named(s *configs.Survey, index *proximity.Index, kind string) (namedAreas, error) {
	if index == nil {
		return namedAreas{}, nil
	}
	names, err := l.names(s, kind)
	if err == nil && kind == "zone" {
		err = l.checkOverlaps(s, names)
	}
	if err != nil {
		return namedAreas{}, err
	}
	return namedAreas{index: index, names: names}, nil
}

// ZoneNames returns the distinct names in inputs.licence_zones, in order.
func ZoneNames(r *input.Reader) ([]string, error) {
	l := &layer{setting: "inputs.licence_zones", input: r.Survey.Inputs.LicenceZones}
	if !l.input.Given() {
		return nil, nil
	}
	var err error
	if l.Layer, err = r.Layer(l.setting, l.input); err != nil {
		return nil, err
	}
	names, err := l.names(r.Survey, "zone")
	slices.Sort(names)
	return slices.Compact(names), err
}

func (l *layer) names(s *configs.Survey, kind string) ([]string, error) {
	wanted := []string{kind, "name"}
	if len(l.input.Columns) > 0 {
		wanted = slices.Sorted(maps.Values(l.input.Columns))
	}
	column := ""
	for _, want := range wanted {
		matches := func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), want) }
		if i := slices.IndexFunc(l.Columns, matches); i >= 0 {
			column = cmp.Or(column, l.Columns[i])
		}
	}
	if column == "" {
		return nil, l.fault(s, "has no column %s; set %s.columns to {%s: NAME}, with one of: %s",
			strings.Join(wanted, " or "), l.setting, kind, strings.Join(l.Columns, ", "))
	}
	names := make([]string, len(l.Features))
	for i, f := range l.Features {
		names[i] = strings.TrimSpace(f.Properties[column])
		if names[i] == "" {
			return nil, l.fault(s, "feature %d has a blank %s; name every %s", i+1, column, kind)
		}
	}
	return names, nil
}

func (a namedAreas) given() bool { return a.index != nil }

// namedCursor names the areas of points that follow one another, for one goroutine.
type namedCursor struct {
	cursor *proximity.Cursor
	names  []string
}

func (a namedAreas) cursor() namedCursor {
	if !a.given() {
		return namedCursor{}
	}
	return namedCursor{cursor: a.index.Cursor(), names: a.names}
}

// nameAt returns the name of the area that holds p, or "".
func (c namedCursor) nameAt(p orb.Point) string {
	if c.cursor == nil {
		return ""
	}
	if i := c.cursor.Touching(p, 0); i >= 0 {
		return c.names[i]
	}
	return ""
}
