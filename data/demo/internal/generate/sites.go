package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/gis/terrain"
)

// site is a reach that a surveyor with a map might have picked.
type site struct {
	id, name       string
	reach          []terrain.Node // from the intake to the powerhouse
	headM, lengthM float64
	mill           bool // an old weir with a building beside it
}

// pickSites takes the most promising steep reaches that do not overlap, down to
// some too small to pass screening, and old mill weirs on the larger rivers.
func pickSites(r *terrain.Routing) []site {
	const steepSites, mills, longestM = 72, 8, 1300
	promise := func(s site) float64 { return s.headM * r.AreaKM2(s.reach[0]) / (s.lengthM + 900) }
	var steep, gentle []site
	for intake := range terrain.Node(r.Nodes()) {
		s := site{reach: []terrain.Node{intake}}
		best := s
		for at := intake; r.Down(at) >= 0 && s.lengthM < longestM; at = r.Down(at) {
			s.reach = append(s.reach, r.Down(at))
			s.lengthM += r.StepM(at)
			s.headM = r.Profile(intake).WaterM - r.Profile(r.Down(at)).GroundM
			if promise(s) > promise(best) {
				best = s
			}
		}
		switch {
		case best.headM > 30:
			steep = append(steep, best)
		case r.AreaKM2(intake) > 12 && len(s.reach) > 20:
			gentle = append(gentle, site{reach: s.reach, mill: true, headM: 1.6 + float64(intake%9)*0.5})
		}
	}
	slices.SortStableFunc(steep, func(a, b site) int { return cmp.Compare(promise(b), promise(a)) })
	slices.SortStableFunc(gentle, func(a, b site) int { return cmp.Compare(r.AreaKM2(b.reach[0]), r.AreaKM2(a.reach[0])) })

	taken := map[terrain.Node]bool{}
	var sites []site
	take := func(from []site, upTo int) {
		for _, s := range from {
			if len(sites) < upTo && !slices.ContainsFunc(s.reach, func(i terrain.Node) bool { return taken[i] }) {
				for _, i := range s.reach {
					taken[i] = true
				}
				sites = append(sites, s)
			}
		}
	}
	take(gentle, mills)
	take(steep, steepSites+mills)
	slices.SortFunc(sites, func(a, b site) int { return cmp.Compare(a.reach[0], b.reach[0]) })

	trees := []string{"Alder", "Birch", "Rowan", "Hazel", "Heron", "Otter", "Raven", "Curlew", "Slate", "Bracken", "Holly"}
	waters := []string{"Beck", "Gill", "Force", "Burn", "Brook", "Water", "Ghyll", "Falls"}
	for i := range sites {
		s := &sites[i]
		s.id = fmt.Sprintf("%03d", i+1)
		s.name = trees[i%len(trees)] + " " + waters[i%len(waters)]
		if s.mill {
			s.name += " Mill"
		}
	}
	return sites
}

// siteTable returns the rows of sites.csv. Lines and roads run along the low ground.
func siteTable(sites []site, r *terrain.Routing) [][]string {
	rows := [][]string{{"site_id", "name", "easting", "northing", "gross_head_m", "pipeline_m", "leat_m",
		"transmission_m", "access_road_m", "existing_civils", "on_site_demand"}}
	metres := func(v float64) string { return fmt.Sprint(math.Round(v/10) * 10) }
	for _, s := range sites {
		at := r.Point(s.reach[0])
		footM := r.Profile(s.reach[len(s.reach)-1]).GroundM
		leatM := 0.0
		lineM := 200 + 4*footM
		roadM := 1.5 * footM
		if s.mill {
			leatM = 20 * s.headM
			lineM = 50
			roadM = 0
		}
		rows = append(rows, []string{s.id, s.name, fmt.Sprint(at[0]), fmt.Sprint(at[1]), fmt.Sprintf("%.1f", s.headM),
			metres(s.lengthM), metres(leatM), metres(lineM), metres(roadM), fmt.Sprint(s.mill), fmt.Sprint(s.mill)})
	}
	return rows
}
