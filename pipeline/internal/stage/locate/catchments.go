package locate

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// catchments are the polygons of a table's sites.
type catchments struct {
	layer      *vector.Layer
	path       string
	featureOf  []int       // each row's feature, or -1
	duplicates map[int]int // a later feature with the same id as this one
}

// join pairs each site with a feature of layer or, if that is nil, with the
// table's own polygon.
func (t *Table) join(layer *vector.Layer) error {
	c := &catchments{layer: layer, path: t.Catchments.Path, duplicates: map[int]int{}}
	if layer == nil {
		if t.shapes == nil || !slices.ContainsFunc(t.shapes.Features, hasPolygon) {
			return nil
		}
		c.layer = t.shapes
		c.path = t.Input.Path
		for row := range t.table.Len() {
			c.featureOf = append(c.featureOf, row)
		}
	} else if err := t.pair(c); err != nil {
		return err
	}
	t.catchments = c
	return c.checkDegrees()
}

func hasPolygon(f vector.Feature) bool { return f.Polygons() != nil }

// pair finds each row's feature by its id.
func (t *Table) pair(c *catchments) error {
	features := c.layer.Features
	mayBePolygon := func(f vector.Feature) bool { return f.Problem != nil || hasPolygon(f) }
	if !slices.ContainsFunc(features, mayBePolygon) {
		return fmt.Errorf("%s: there are no polygons; check the file, or set %s.layer", c.path, catchmentsSetting)
	}
	siteIDs := make([]string, t.table.Len())
	for row := range siteIDs {
		siteIDs[row] = t.id(row)
	}
	column, err := t.catchmentIDColumn(c.layer, siteIDs)
	if err != nil {
		return err
	}
	featureIDs := make([]string, len(features))
	first := make(map[string]int, len(features))
	for i, f := range features {
		id := f.ID
		if column != "" {
			id = strings.TrimSpace(f.Properties[column])
		}
		featureIDs[i] = id
		if earlier, seen := first[id]; seen {
			c.duplicates[earlier] = i
		} else {
			first[id] = i
		}
	}
	c.featureOf = table.JoinIDs(siteIDs, featureIDs)
	t.notePairing(c, siteIDs, featureIDs, len(first))
	return nil
}

// notePairing tells of ids that were paired only loosely, or not at all.
func (t *Table) notePairing(c *catchments, siteIDs, featureIDs []string, distinctFeatures int) {
	paired := 0
	respelt := 0
	example := ""
	for row, i := range c.featureOf {
		if i < 0 {
			continue
		}
		paired++
		if featureIDs[i] != siteIDs[row] {
			respelt++
			example = cmp.Or(example, fmt.Sprintf("%q with %q", siteIDs[row], featureIDs[i]))
		}
	}
	if respelt > 0 {
		t.inputs.Notices.Addf("%s: %d ids were joined to sites that spell them differently, such as %s", c.path, respelt, example)
	}
	if paired < len(siteIDs) && paired < distinctFeatures {
		t.inputs.Notices.Addf("%s: %d sites have no polygon, and %d polygons have no site; check that both files use the same ids", c.path, len(siteIDs)-paired, distinctFeatures-paired)
	}
}

// catchmentIDColumn returns the column that holds the site ids, or "" if they are the
// features' own: the names of their files, or GeoJSON ids.
func (t *Table) catchmentIDColumn(l *vector.Layer, siteIDs []string) (string, error) {
	find := func(name string) string {
		for _, column := range l.Columns {
			if name != "" && columnKey(column) == columnKey(name) {
				return column
			}
		}
		return ""
	}
	in := t.Catchments
	named := in.Columns["site_id"]
	if named == "" && l.PerFile {
		return "", nil
	}
	if column := find(cmp.Or(named, "site_id")); column != "" {
		return column, nil
	}
	// The sites' own name for the column, or a plain id, may serve.
	column := cmp.Or(find(t.Input.Columns["site_id"]), find("id"))
	if len(l.Features) == 1 && column == "id" && table.JoinIDs([]string{l.Features[0].ID}, siteIDs)[0] >= 0 {
		column = "" // the file's name says more than the id that a GIS gives a new shape
	}
	hasNoID := column == "" && l.Features[0].ID == ""
	if named != "" || hasNoID {
		return "", fmt.Errorf("%s: there is no column %s among [%.200s]; name the one that holds the site ids in %s.columns.site_id",
			in.Path, cmp.Or(named, "site_id"), strings.Join(l.Columns, ", "), catchmentsSetting)
	}
	t.inputs.Notices.Addf("%s: there is no column site_id, so the sites were joined on %s; to choose a column, set %s.columns.site_id",
		in.Path, cmp.Or(column, "the features' own ids"), catchmentsSetting)
	return column, nil
}

// columnKey returns a name without its case, spaces and punctuation.
func columnKey(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// checkDegrees refuses longitudes and latitudes that are labelled as metres.
func (c *catchments) checkDegrees() error {
	if c.layer.CRS.Geographic() {
		return nil
	}
	// A polygon under a few metres across, beside the grid's origin, is no catchment.
	const largestDeg = 5
	found := false
	for _, f := range c.layer.Features {
		if hasPolygon(f) {
			b := f.Geometry.Bound()
			if !inDegrees(b.Min) || !inDegrees(b.Max) || b.Max[0]-b.Min[0] > largestDeg {
				return nil
			}
			found = true
		}
	}
	if !found {
		return nil
	}
	return fmt.Errorf("%s: the coordinates look like degrees, but are labelled as %s; assign the real system with ogr2ogr -a_srs EPSG:4326", c.path, c.layer.CRS)
}

// polygon returns a row's catchment, or why it has none.
func (c *catchments) polygon(row int) (_ orb.MultiPolygon, fault string) {
	i := c.featureOf[row]
	name := filepath.Base(c.path)
	if i < 0 {
		return nil, name + " has no feature with this id"
	}
	f := c.layer.Features[i]
	switch duplicate, repeated := c.duplicates[i]; {
	case repeated:
		return nil, fmt.Sprintf("features %d and %d of %s both have this id; remove one, or dissolve them into one", i+1, duplicate+1, name)
	case f.Problem != nil:
		return nil, withoutFolder(f.Problem, c.path)
	case !hasPolygon(f):
		return nil, fmt.Sprintf("feature %d of %s is a %s, not a polygon", i+1, name, f.Geometry.GeoJSONType())
	case c.layer.CRS.Geographic() && slices.ContainsFunc(f.Polygons(), spansHalfTheGlobe):
		return nil, fmt.Sprintf("feature %d of %s jumps across the 180th meridian; cut it there with ogr2ogr -wrapdateline, or use a projected system", i+1, name)
	}
	return f.Polygons(), ""
}

func spansHalfTheGlobe(p orb.Polygon) bool { return p.Bound().Right()-p.Bound().Left() > 180 }

func (c *catchments) copyTo(s *site.Site, row int) {
	s.PolygonCRS = c.layer.CRS
	s.Polygon, s.PolygonFault = c.polygon(row)
}

// withoutFolder keeps the tables free of paths, which differ between machines.
func withoutFolder(err error, path string) string {
	return strings.TrimPrefix(err.Error(), filepath.Dir(filepath.Clean(path))+string(filepath.Separator))
}
