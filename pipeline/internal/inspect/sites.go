package inspect

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/describe"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/locate"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/screen"
	"github.com/headrace/headrace/pipeline/internal/site"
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
// would fail. With sound unset there are other problems, which may be the cause.
func (in *inspection) sites(ctx context.Context, st *describe.Stage, sound bool) error {
	j := in.job
	input := cmp.Or(in.input("inputs.sites"), in.input("inputs.catchments"))
	if input == nil {
		return nil
	}
	src, err := locate.Open(j, locate.Request{Setting: "inputs.sites", Input: j.Survey.Inputs.Sites})
	if err != nil {
		return nil // the run's own opening has reported it
	}
	in.placesCRS = j.CRS
	in.placesAre = "sites"
	c := census{reasons: map[string]*failures{}}
	err = pool.Ordered(ctx, j.Workers, (src.Count+batchSites-1)/batchSites, func(i int) ([]site.Site, error) {
		sites, err := src.Read(i*batchSites, min((i+1)*batchSites, src.Count))
		if err != nil {
			return nil, err
		}
		return sites, in.try(sites, st)
	}, func(sites []site.Site) error {
		for i := range sites {
			c.count(&sites[i])
			in.place(&sites[i])
		}
		return nil
	})
	if err != nil {
		if ctx.Err() == nil {
			in.problem(err)
		}
		return ctx.Err()
	}

	input.add("sites", "%d, of which %d have a position and %d a catchment polygon", src.Count, len(c.positions), c.polygons)
	if len(c.positions) > 0 && input.Setting == "inputs.sites" {
		b := c.positions.Bound()
		input.add("positions", "x %.9g to %.9g, y %.9g to %.9g, in %s", b.Min[0], b.Max[0], b.Min[1], b.Max[1], j.CRS)
	}
	for _, reason := range slices.Sorted(maps.Keys(c.reasons)) {
		f := c.reasons[reason]
		in.warn("%s would fail with %q, such as %s", counted(f.sites, "site"), reason, strings.Join(f.named, "; "))
	}
	if c.failed == src.Count && sound {
		in.problem(j.Survey.Errorf(input.Setting, "every site would fail; the warnings give the reasons"))
	}
	return nil
}

// try runs the cheap stages. A site still to be traced on the terrain is left alone.
func (in *inspection) try(sites []site.Site, st *describe.Stage) error {
	if st == nil {
		return nil
	}
	design.ReadSchedules(sites)
	heads := screen.New(in.job.Survey.Screening)
	for i := range sites {
		s := &sites[i]
		if s.Polygon == nil && in.job.Survey.Inputs.DEM.Given() {
			continue
		}
		if err := st.Run(sites[i : i+1]); err != nil {
			return err
		}
		if s.Live() && site.Known(s.GrossHeadM) {
			heads.Judge(s)
		}
	}
	return nil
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
	c.failed = c.failed + 1
	f.sites = f.sites + 1
	if f.sites <= examples {
		f.named = append(f.named, fmt.Sprintf("%s (%s)", s.ID, s.Detail))
	}
}

// place records where a site is: at its intake, or else amid its catchment.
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
