package discover

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Found is the result of a search, basin by basin. The results for consecutive
// runs of basins, joined slice to slice, are the result for them all.
type Found struct {
	// Sites are located and described.
	Sites     []site.Site
	Potential []tables.Potential
	Gaps      []Gap
	Notices   notice.List
}

// A Gap is a length of one basin's rivers that has no flows to search. With no
// reason, it is the rest of them, so that the gaps add up to all the river.
type Gap struct {
	Reason string
	RiverM float64
	// Failed is true where data is wanting, and false where the river is dry.
	Failed bool
}

// Join returns the result of several searches together.
func Join(parts []Found) *Found {
	sites := 0
	for _, p := range parts {
		sites += len(p.Sites)
	}
	all := &Found{Sites: make([]site.Site, 0, sites)}
	for _, p := range parts {
		all.Sites = append(all.Sites, p.Sites...)
		all.Potential = append(all.Potential, p.Potential...)
		all.Gaps = append(all.Gaps, p.Gaps...)
		all.Notices.Add(p.Notices...)
	}
	return all
}

// Coverage says how much river a whole search considered, and what it assumed and missed.
type Coverage struct {
	RiverKM float64
	// UnsearchedKM is the part that lacked data.
	UnsearchedKM float64
	Notices      notice.List
}

// Coverage sums up a whole search. It is bad input if no river could be searched.
func (f *Found) Coverage(s *configs.Survey) (Coverage, error) {
	c := Coverage{Notices: notice.Merge(f.Notices, assumptions(s))}
	c.Notices.Add(f.damNotices()...)
	kmByReason := map[string]float64{}
	for _, g := range f.Gaps {
		km := g.RiverM / 1000
		kmByReason[g.Reason] += km
		c.RiverKM += km
		if g.Failed {
			c.UnsearchedKM += km
		}
	}
	var reasons []string
	for _, reason := range slices.Sorted(maps.Keys(kmByReason)) {
		if km := kmByReason[reason]; reason != "" && km > 0 {
			c.Notices.Addf("Not searched, because %s: %.1f km of river.", reason, km)
			reasons = append(reasons, fmt.Sprintf("%s (%.1f km)", reason, km))
		}
	}
	switch {
	case c.RiverKM == 0:
		return c, env.BadInput(s.Errorf("discover", "no river in the terrain model drains discovery.min_catchment_km2 (%g km²); check the extent and cell size of inputs.dem", s.Search.MinCatchmentKM2))
	case kmByReason[""] == 0:
		return c, env.BadInput(s.Errorf("discover", "no river could be searched: %s; check that the grids cover the terrain model, and their units", strings.Join(reasons, ", ")))
	}
	return c, nil
}

// damNotices gives the potential at existing dams, which no headline includes.
func (f *Found) damNotices() (notices notice.List) {
	var sum tables.Potential
	for _, p := range f.Potential {
		if p.Stage == tables.ExistingDams {
			sum.Schemes += p.Schemes
			sum.CapacityKW += p.CapacityKW
			sum.EnergyMWh += p.EnergyMWh
		}
	}
	if sum.Schemes > 0 {
		notices.Addf("Head at existing dams is left out of the schemes. Dams in the terrain model that no listed plant uses: %d, which could give %.1f MW and %.1f GWh a year, at any cost and if no water were drawn off (existing_dams in the funnel).",
			sum.Schemes, sum.CapacityKW/1000, sum.EnergyMWh/1000)
	}
	return notices
}

// assumptions says what a search assumes for each absent layer.
func assumptions(s *configs.Survey) (notices notice.List) {
	unless := func(given bool, format string, args ...any) {
		if !given {
			notices.Addf(format, args...)
		}
	}
	in := &s.Inputs
	unless(len(in.Exclusions) > 0, "No inputs.exclusions: protected areas are taken to be open to building.")
	unless(len(in.Penalties) > 0, "No inputs.penalties: no area costs more to build in than another.")
	unless(in.Lakes.Given(), "No inputs.lakes: dead level ground in the terrain model is taken to be a lake.")
	unless(in.Plants.Given(), "No inputs.plants: every river is taken to be undeveloped, so the totals include plants that are already built.")
	unless(in.GridLines.Given(), "No inputs.grid_lines: every scheme is given %g m of line to the grid.", s.AssumedLayout.TransmissionM)
	unless(in.Roads.Given(), "No inputs.roads: every scheme is given %g m of new road.", s.AssumedLayout.AccessRoadM)
	unless(in.Demand.Given(), "No inputs.demand: every discovered site is remote, and needs %g kW.", max(s.Screening.MinCapacityKW, s.Screening.MinRemoteCapacityKW))
	unless(in.Weirs.Given(), "No inputs.weirs: sites with under %g m of head are not found.", s.Search.MinTerrainHeadM)
	return notices
}
