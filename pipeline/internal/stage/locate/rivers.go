package locate

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Rivers is a routing as a survey sees it, in the CRS of the results. It is safe
// for concurrent use.
type Rivers struct {
	*terrain.Routing
	// Systems are the river basins, in the order of their mouths.
	Systems []terrain.Basin

	env                  env.Env
	toResults, toTerrain *crs.Transform
}

// NewRivers returns the rivers of a routing, and what routing had to assume.
func NewRivers(e env.Env, routing *terrain.Routing) (*Rivers, notice.List, error) {
	inputs := input.NewReader(e.Survey)
	for _, text := range routing.Notices {
		inputs.Notices.Addf("%s: %s", terrainSetting, text)
	}
	toResults, err := inputs.Transform(terrainSetting, routing.CRS(), e.CRS)
	if err != nil {
		return nil, nil, err
	}
	toTerrain, err := crs.NewTransform(e.CRS, routing.CRS())
	if err != nil {
		return nil, nil, err
	}
	rivers := &Rivers{
		Routing:   routing,
		Systems:   routing.Basins(),
		env:       e,
		toResults: toResults,
		toTerrain: toTerrain,
	}
	return rivers, inputs.Notices, nil
}

// Position returns the centre of n in the CRS of the results, or NaN where it has none.
func (r *Rivers) Position(n terrain.Node) orb.Point {
	p, err := r.toResults.Point(r.Point(n))
	if err != nil {
		return orb.Point{math.NaN(), math.NaN()}
	}
	return p
}

// InTerrain moves a point from the CRS of the results to that of the terrain model.
func (r *Rivers) InTerrain(p orb.Point) (orb.Point, error) { return r.toTerrain.Point(p) }

// Line returns the river from one node down to another, in the CRS of the results.
func (r *Rivers) Line(from, to terrain.Node) (orb.LineString, error) {
	g, err := r.toResults.Geometry(r.Course(from, to))
	line, _ := g.(orb.LineString)
	return line, err
}

// Describe gives a site the shape of the catchment of n, which is in basin b.
func (r *Rivers) Describe(s *site.Site, b terrain.Basin, n terrain.Node) {
	shape := r.Shape(n)
	s.MeanHeightM = shape.MeanHeightM
	s.ReliefM = shape.ReliefM
	s.MeanSlope = shape.MeanSlope
	s.Texture = shape.Texture
	s.LevelShare = shape.LevelShare
	s.GentleShare = shape.GentleShare
	s.OutletM = r.Profile(n).WaterM
	if centroid, err := r.toResults.Point(shape.Centroid); err == nil {
		s.CentroidX = centroid[0]
		s.CentroidY = centroid[1]
	}
	width, height := r.CellSize()
	s.CellM = math.Sqrt(width * height * r.CRS().AreaScale(shape.Centroid))
	s.Basin = b.ID
	s.Top = n - b.Mouth
	s.TopEnd = r.End(n) - b.Mouth
}

// FlagCut warns of a catchment that the edge of the terrain model cuts.
func (r *Rivers) FlagCut(s *site.Site, n terrain.Node) {
	s.Cut = r.Shape(n).Cut
	if s.Cut {
		s.Warn("the catchment reaches the edge of the terrain model, so its area and flows may be too small")
	}
}

// Deplete gives a site, which Describe has placed at top, the reach that ends
// with the stretch below foot.
func (r *Rivers) Deplete(s *site.Site, top, foot terrain.Node) {
	mouth := top - s.Top
	s.Foot = foot - mouth
	s.FootEnd = r.End(foot) - mouth
	s.IntakeM = r.DistanceM(top)
	s.PowerhouseM = r.DistanceM(max(r.Down(foot), mouth))
}

// Draw gives a site the line of that reach.
func (r *Rivers) Draw(s *site.Site, top, foot terrain.Node) error {
	line, err := r.line(top, foot)
	s.Course = line
	return err
}

// line returns, as WKB in the CRS of the results, the river from top to the end of the
// stretch below foot. At a mouth there may be none.
func (r *Rivers) line(top, foot terrain.Node) ([]byte, error) {
	course := r.Course(top, r.Down(foot))
	if len(course) < 2 {
		return nil, nil
	}
	return r.encode(course)
}

// Outline returns the catchment of n as WKB in the CRS of the results.
func (r *Rivers) Outline(n terrain.Node) ([]byte, error) { return r.encode(r.Catchment(n)) }

func (r *Rivers) encode(g orb.Geometry) ([]byte, error) {
	g, err := r.toResults.Geometry(g)
	if err != nil {
		return nil, err
	}
	return wkb.Marshal(g)
}
