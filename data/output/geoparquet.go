package output

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/gis/crs"
)

// geoMetadata is the "geo" entry of the footer (GeoParquet 1.1.0, "File metadata").
type geoMetadata struct {
	Version string                `json:"version"`
	Primary string                `json:"primary_column"`
	Columns map[string]*geoColumn `json:"columns"`

	names []string
	crs   crs.CRS
}

type geoColumn struct {
	Encoding string   `json:"encoding"`
	Types    []string `json:"geometry_types"`
	// Null says that the CRS is unknown; leaving it out would say WGS 84.
	CRS  json.RawMessage `json:"crs"`
	BBox []float64       `json:"bbox,omitempty"`
}

func newGeoMetadata(names []string, c crs.CRS) *geoMetadata {
	m := &geoMetadata{Version: "1.1.0", Primary: names[0], Columns: map[string]*geoColumn{}, names: names, crs: c}
	for _, name := range names {
		m.Columns[name] = &geoColumn{Encoding: "WKB", Types: []string{}}
	}
	return m
}

// observe takes the types and bounds of a record's geometry.
func (m *geoMetadata) observe(rec arrow.Record) error {
	for _, name := range m.names {
		c := m.Columns[name]
		values := rec.Column(rec.Schema().FieldIndices(name)[0]).(*array.Binary)
		for i := range values.Len() {
			if values.IsNull(i) {
				continue
			}
			g, err := wkb.Unmarshal(values.Value(i))
			if err != nil {
				return fmt.Errorf("column %s does not hold WKB: %w", name, err)
			}
			if !slices.Contains(c.Types, g.GeoJSONType()) {
				c.Types = append(c.Types, g.GeoJSONType())
			}
			switch b := g.Bound(); {
			case b.IsEmpty() || math.IsNaN(b.Min[0]+b.Min[1]):
			case c.BBox == nil:
				c.BBox = []float64{b.Min[0], b.Min[1], b.Max[0], b.Max[1]}
			default:
				c.BBox[0] = min(c.BBox[0], b.Min[0])
				c.BBox[1] = min(c.BBox[1], b.Min[1])
				c.BBox[2] = max(c.BBox[2], b.Max[0])
				c.BBox[3] = max(c.BBox[3], b.Max[1])
			}
		}
	}
	return nil
}

func (m *geoMetadata) encode() (string, error) {
	for _, c := range m.Columns {
		slices.Sort(c.Types)
		if m.crs.Known() {
			c.CRS = json.RawMessage(m.crs.PROJJSON())
		}
	}
	text, err := json.Marshal(m)
	return string(text), err
}
