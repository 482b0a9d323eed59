package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/simplify"

	"github.com/headrace/headrace/gis/terrain"
)

var middle = orb.Point{westM + widthM/2, northM - depthM/2}

func feature(g orb.Geometry, key, value string) *geojson.Feature {
	f := geojson.NewFeature(g)
	f.Properties[key] = value
	return f
}

// makeLayers returns what people have put on the island, by file name. A village
// stands near the mouth of each large river, a line and a road join the villages,
// and lanes run up the main valleys.
func makeLayers(r *terrain.Routing, sites []site) map[string][]*geojson.Feature {
	const villageKM2, laneKM2 = 7, 4
	layers := map[string][]*geojson.Feature{}
	add := func(layer, name string, g orb.Geometry) {
		layers[layer] = append(layers[layer], feature(g, "name", name))
	}

	var mouths []terrain.Node
	for _, b := range r.Basins() {
		if r.AreaKM2(b.Mouth) >= villageKM2 {
			mouths = append(mouths, b.Mouth)
		}
	}
	bearing := func(n terrain.Node) float64 { return math.Atan2(r.Point(n)[1]-middle[1], r.Point(n)[0]-middle[0]) }
	slices.SortFunc(mouths, func(a, b terrain.Node) int { return cmp.Compare(bearing(a), bearing(b)) })
	var circuit orb.LineString
	for i, mouth := range mouths {
		village := r.Point(mouth + 15) // the nodes after a mouth run up its main stem
		circuit = append(circuit, village)
		add("villages", fmt.Sprint("Village ", i+1), village)
	}
	circuit = append(circuit, circuit[0])
	add("grid", "Coastal line", circuit)
	add("roads", "Coast road", circuit)
	for _, link := range r.Links(laneKM2) {
		if link.Top != link.Foot {
			add("roads", "Lane", simplify.DouglasPeucker(100).LineString(r.Course(link.Top, link.Foot)))
		}
	}
	for _, s := range sites {
		if s.mill {
			add("villages", s.name, r.Point(s.reach[0]))
		}
	}

	// The reserve takes in a river that would otherwise be worth developing.
	salmon, _ := r.Snap(orb.Point{middle[0] - 675, middle[1] + 6725}, 200, 0)
	add("reserves", "Salmon river reserve", r.Catchment(terrain.BasinOf(r.Basins(), salmon.Node).Mouth))
	add("park", "Mountain park", blob(orb.Point{middle[0] - 8000, middle[1] - 5500}, 4000))

	// Three districts meet in the middle of the island.
	east := westM + widthM
	south := northM - depthM
	add("regions", "Northern Hills", orb.Polygon{{middle, {east, northM - 6000}, {east, northM}, {westM, northM}, {westM, northM - 9000}, middle}})
	add("regions", "Western Fells", orb.Polygon{{middle, {westM, northM - 9000}, {westM, south}, {middle[0], south}, middle}})
	add("regions", "Eastern Dales", orb.Polygon{{middle, {middle[0], south}, {east, south}, {east, northM - 6000}, middle}})
	return layers
}

// blob returns an uneven circle.
func blob(centre orb.Point, radiusM float64) orb.Polygon {
	wobble := noise(20, 1, 2)
	var ring orb.Ring
	for i := range 36 {
		sin, cos := math.Sincos(float64(i) * math.Pi / 18)
		reachM := radiusM * (1 + 0.3*wobble(cos, sin))
		ring = append(ring, orb.Point{math.Round(centre[0] + reachM*cos), math.Round(centre[1] + reachM*sin)})
	}
	return orb.Polygon{append(ring, ring[0])}
}

// weirTable returns the rows of weirs.csv: the mills among the sites.
func weirTable(sites []site, r *terrain.Routing) [][]string {
	var mills []site
	for _, s := range sites {
		if s.mill {
			mills = append(mills, s)
		}
	}
	rows := siteTable(mills, r)
	for i := range rows {
		rows[i] = rows[i][:5] // up to the head
	}
	return rows
}
