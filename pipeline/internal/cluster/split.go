package cluster

import "github.com/headrace/headrace/pipeline/internal/site"

// verticesPerSite is the number of polygon vertices that take about as long to
// lay over the grids as one site takes to design.
const verticesPerSite = 50

// splitSites divides a source into n runs of about equal work. Run i is the sites
// from bounds[i] to bounds[i+1]-1.
func splitSites(src *site.Source, n int) (bounds []int, err error) {
	const batchSites = 1024
	weights := make([]int, 0, src.Count)
	total := 0
	for b := range src.Batches(batchSites) {
		sites, err := src.Batch(b, batchSites)
		if err != nil {
			return nil, err
		}
		for i := range sites {
			weights = append(weights, weightOf(&sites[i]))
			total += weights[len(weights)-1]
		}
	}
	bounds = make([]int, n+1)
	done := 0
	next := 0
	for i := 1; i <= n; i++ {
		// A site goes to the run in which the middle of its work falls.
		for next < len(weights) && (done+weights[next]/2)*n < total*i {
			done += weights[next]
			next++
		}
		bounds[i] = next
	}
	return bounds, nil
}

// weightOf returns the work of a site, counted in vertices.
func weightOf(s *site.Site) int {
	weight := verticesPerSite
	for _, polygon := range s.Polygon {
		for _, ring := range polygon {
			weight += len(ring)
		}
	}
	return weight
}
