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

const catchmentsSetting = "inputs.catchments"

// catchments are the polygons of a table's sites.
type catchments struct {
	layer    *vector.Layer
	path     string
	partners []int       // each row's feature, or -1
	twins    map[int]int // a later feature with the same id as this one
}

// join pairs each site with a feature of layer or, if that is nil, with the
// table's own polygon.
func (r *reader) join(layer *vector.Layer) error {
	c := &catchments{layer: layer, path: r.Catchments.Path, twins: map[int]int{}}
	if layer == nil {
		if r.shapes == nil || !slices.ContainsFunc(r.shapes.Features, hasPolygon) {
			return nil
		}
		c.layer = r.shapes
		c.path = r.Input.Path
		for row := range r.table.Len() {
			c.partners = append(c.partners, row)
		}
	} else if err := r.pair(c); err != nil {
		return err
	}
	r.catchments = c
	return c.checkDegrees()
}

func hasPolygon(f vector.Feature) bool { return f.Polygons() != nil }

func (r *reader) pair(c *catchments) error {
	features := c.layer.Features
	if len(features) == 0 || !slices.ContainsFunc(features, func(f vector.Feature) bool { return f.Problem != nil || hasPolygon(f) }) {
		return fmt.Errorf("%s: there are no polygons; check the file, or set %s.layer", c.path, catchmentsSetting)
	}
	ours := make([]string, r.table.Len())
	for row := range ours {
		ours[row] = r.table.Text(row, r.id)
	}
	column, err := r.idColumn(c.layer, ours)
	if err != nil {
		return err
	}
	theirs := make([]string, len(features))
	first := make(map[string]int, len(features))
	for i, f := range features {
		id := f.ID
		if column != "" {
			id = strings.TrimSpace(f.Properties[column])
		}
		theirs[i] = id
		if earlier, seen := first[id]; seen {
			c.twins[earlier] = i
		} else {
			first[id] = i
		}
	}
	c.partners = table.JoinIDs(ours, theirs)
	paired := 0
	loose := 0
	example := ""
	for row, i := range c.partners {
		if i < 0 {
			continue
		}
		paired++
		if theirs[i] != ours[row] {
			loose++
			example = cmp.Or(example, fmt.Sprintf("%q with %q", ours[row], theirs[i]))
		}
	}
	if loose > 0 {
		r.job.Notice("%s: %d ids were joined to sites that spell them differently, such as %s", c.path, loose, example)
	}
	if paired < len(ours) && paired < len(first) {
		r.job.Notice("%s: %d sites have no polygon, and %d polygons have no site; check that both files use the same ids", c.path, len(ours)-paired, len(first)-paired)
	}
	return nil
}

// idColumn returns the column that holds the site ids, or "" if they are the
// features' own: the names of their files, or GeoJSON ids.
func (r *reader) idColumn(l *vector.Layer, ours []string) (string, error) {
	find := func(name string) string {
		for _, column := range l.Columns {
			if name != "" && columnKey(column) == columnKey(name) {
				return column
			}
		}
		return ""
	}
	in := r.Catchments
	named := in.Columns["site_id"]
	if column := find(cmp.Or(named, "site_id")); named == "" && l.PerFile {
		return "", nil
	} else if column != "" {
		return column, nil
	}
	// The sites' own name for the column, or a plain id, may serve.
	column := cmp.Or(find(r.Input.Columns["site_id"]), find("id"))
	if len(l.Features) == 1 && column == "id" && table.JoinIDs([]string{l.Features[0].ID}, ours)[0] >= 0 {
		column = "" // the file's name says more than the id that a GIS gives a new shape
	}
	if named != "" || column == "" && l.Features[0].ID == "" {
		return "", fmt.Errorf("%s: there is no column %s among [%.200s]; name the one that holds the site ids in %s.columns.site_id",
			in.Path, cmp.Or(named, "site_id"), strings.Join(l.Columns, ", "), catchmentsSetting)
	}
	r.job.Notice("%s: there is no column site_id, so the sites were joined on %s; to choose a column, set %s.columns.site_id",
		in.Path, cmp.Or(column, "the features' own ids"), catchmentsSetting)
	return column, nil
}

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
	i := c.partners[row]
	name := filepath.Base(c.path)
	if i < 0 {
		return nil, name + " has no feature with this id"
	}
	f := c.layer.Features[i]
	switch twin, repeated := c.twins[i]; {
	case repeated:
		return nil, fmt.Sprintf("features %d and %d of %s both have this id; remove one, or dissolve them into one", i+1, twin+1, name)
	case f.Problem != nil:
		return nil, withoutFolder(f.Problem, c.path)
	case !hasPolygon(f):
		return nil, fmt.Sprintf("feature %d of %s is a %s, not a polygon", i+1, name, f.Geometry.GeoJSONType())
	case c.layer.CRS.Geographic() && slices.ContainsFunc(f.Polygons(), func(p orb.Polygon) bool { return p.Bound().Right()-p.Bound().Left() > 180 }):
		return nil, fmt.Sprintf("feature %d of %s jumps across the 180th meridian; cut it there with ogr2ogr -wrapdateline, or use a projected system", i+1, name)
	}
	return f.Polygons(), ""
}

func (c *catchments) give(s *site.Site, row int) {
	s.PolygonCRS = c.layer.CRS
	s.Polygon, s.PolygonFault = c.polygon(row)
}

// withoutFolder keeps the tables free of paths, which differ between machines.
func withoutFolder(err error, path string) string {
	return strings.TrimPrefix(err.Error(), filepath.Dir(filepath.Clean(path))+string(filepath.Separator))
}
