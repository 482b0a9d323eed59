package ground

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Rivers is a routing as a job sees it, in the CRS of the results. It is safe
// for concurrent use.
type Rivers struct {
	*terrain.Routing
	Systems []terrain.Basin

	job         *job.Job
	toJob, back *crs.Transform
}

// NewRivers ties a routing to a job, and tells the job the routing's notices.
func NewRivers(j *job.Job, r *terrain.Routing) (*Rivers, error) {
	for _, text := range r.Notices {
		j.Notice("%s: %s", setting, text)
	}
	if !j.CRS.Known() {
		j.CRS = r.CRS()
	}
	toJob, err := j.Transform(setting, r.CRS())
	if err != nil {
		return nil, err
	}
	back, err := crs.NewTransform(j.CRS, r.CRS())
	return &Rivers{Routing: r, Systems: r.Basins(), job: j, toJob: toJob, back: back}, err
}

// Position returns the centre of n in the job's CRS, or NaN where it has none.
func (r *Rivers) Position(n terrain.Node) orb.Point {
	p, err := r.toJob.Point(r.Point(n))
	if err != nil {
		return orb.Point{math.NaN(), math.NaN()}
	}
	return p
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
	if centroid, err := r.toJob.Point(shape.Centroid); err == nil {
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

// line returns, as WKB in the job's CRS, the river from top to the end of the
// stretch below foot. At a mouth there may be none.
func (r *Rivers) line(top, foot terrain.Node) ([]byte, error) {
	course := r.Course(top, r.Down(foot))
	if len(course) < 2 {
		return nil, nil
	}
	return r.encode(course)
}

// Outline returns the catchment of n as WKB in the job's CRS.
func (r *Rivers) Outline(n terrain.Node) ([]byte, error) { return r.encode(r.Catchment(n)) }

func (r *Rivers) encode(g orb.Geometry) ([]byte, error) {
	g, err := r.toJob.Geometry(g)
	if err != nil {
		return nil, err
	}
	return wkb.Marshal(g)
}
