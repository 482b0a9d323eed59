package check

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/describe"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

const (
	batchSites = 128
	// examples is how many sites are named for each reason.
	examples = 3
)

// census sums up the sites.
type census struct {
	positions        orb.MultiPoint
	polygons, failed int
	reasons          map[string]*failures
}

type failures struct {
	sites int
	named []string
}

// sites takes the sites as far as their catchment statistics, to find those that
// would fail.
func (in *inspection) sites(ctx context.Context, opened *survey.Opened) error {
	file := cmp.Or(in.input("inputs.sites"), in.input("inputs.catchments"))
	src := opened.Locate.Sites
	if src.Count == 0 {
		return nil // There is no table, or its fault has been reported.
	}
	// Any other problem may be the reason why the sites fail.
	otherwiseSound := len(in.Problems) == 0
	in.placesCRS = in.CRS
	in.placesAre = "sites"
	c := census{reasons: map[string]*failures{}}
	try := func(i int) (triedSites, error) {
		sites, err := src.Batch(i, batchSites)
		if err != nil {
			return triedSites{}, err
		}
		notices, err := in.dryRun(sites, opened.Describe)
		return triedSites{sites: sites, notices: notices}, err
	}
	err := parallel.Ordered(ctx, in.Workers, src.Batches(batchSites), try, func(tried triedSites) error {
		in.Notices.Add(tried.notices...)
		for i := range tried.sites {
			c.count(&tried.sites[i])
			in.place(&tried.sites[i])
		}
		return nil
	})
	if err != nil {
		if ctx.Err() == nil {
			in.problem(err)
		}
		return ctx.Err()
	}

	file.add("sites", "%d, of which %d have a position and %d a catchment polygon", src.Count, len(c.positions), c.polygons)
	if len(c.positions) > 0 && file.Setting == "inputs.sites" {
		b := c.positions.Bound()
		file.add("positions", "x %.9g to %.9g, y %.9g to %.9g, in %s", b.Min.X(), b.Max.X(), b.Min.Y(), b.Max.Y(), in.CRS)
	}
	for _, reason := range slices.Sorted(maps.Keys(c.reasons)) {
		f := c.reasons[reason]
		in.warn("%s would fail with %q, such as %s", counted(f.sites, "site"), reason, strings.Join(f.named, "; "))
	}
	if c.failed == src.Count && otherwiseSound {
		in.problem(in.Survey.Errorf(file.Setting, "every site would fail; the warnings give the reasons"))
	}
	return nil
}

type triedSites struct {
	sites   []site.Site
	notices notice.List
}

// dryRun describes and screens sites, unless st is nil. A site still to be traced
// on the terrain is left alone.
func (in *inspection) dryRun(sites []site.Site, st *describe.Stage) (notices notice.List, err error) {
	if st == nil {
		return nil, nil
	}
	design.ReadSchedules(sites)
	screen := design.NewScreen(in.Survey.Screening)
	for i := range sites {
		s := &sites[i]
		if s.Polygon == nil && in.Survey.Inputs.DEM.Given() {
			continue
		}
		given, err := st.Run(sites[i : i+1])
		if err != nil {
			return nil, err
		}
		notices.Add(given...)
		if s.Live() && site.Known(s.GrossHeadM) {
			screen.Judge(s)
		}
	}
	return notices, nil
}

func (c *census) count(s *site.Site) {
	if site.Known(s.Easting) && site.Known(s.Northing) {
		c.positions = append(c.positions, orb.Point{s.Easting, s.Northing})
	}
	if s.Polygon != nil {
		c.polygons++
	}
	if s.Status != site.Failed {
		return
	}
	f := c.reasons[s.Reason]
	if f == nil {
		f = &failures{}
		c.reasons[s.Reason] = f
	}
	c.failed++
	f.sites++
	if f.sites <= examples {
		f.named = append(f.named, fmt.Sprintf("%s (%s)", s.ID, s.Detail))
	}
}

// place records where a site is: at its intake, or else at the centre of its catchment's bounds.
func (in *inspection) place(s *site.Site) {
	if site.Known(s.Easting) && site.Known(s.Northing) {
		in.places = append(in.places, orb.Point{s.Easting, s.Northing})
		return
	}
	if len(s.Polygon) == 0 {
		return
	}
	p := s.Polygon.Bound().Center()
	if t, err := crs.NewTransform(s.PolygonCRS, in.placesCRS); err == nil {
		if p, err = t.Point(p); err != nil {
			return
		}
	}
	in.places = append(in.places, p)
}
