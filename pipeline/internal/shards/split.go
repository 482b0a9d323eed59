package shards

import "github.com/headrace/headrace/pipeline/internal/site"

// verticesPerSite is the number of polygon vertices that take about as long to
// lay over the grids as one site takes to design.
const verticesPerSite = 50

// Split divides a source into n runs of about equal work. Run i is the sites
// from bounds[i] to bounds[i+1]-1.
func Split(src *site.Source, n int) (bounds []int, err error) {
	const batch = 1024
	work := make([]int, 0, src.Count)
	total := 0
	for from := 0; from < src.Count; from += batch {
		sites, err := src.Read(from, min(from+batch, src.Count))
		if err != nil {
			return nil, err
		}
		for i := range sites {
			units := verticesPerSite
			for _, polygon := range sites[i].Polygon {
				for _, ring := range polygon {
					units += len(ring)
				}
			}
			work = append(work, units)
			total = total + units
		}
	}
	bounds = make([]int, n+1)
	done := 0
	next := 0
	for i := 1; i <= n; i++ {
		for ; next < len(work) && (done+work[next]/2)*n < total*i; next++ {
			done += work[next]
		}
		bounds[i] = next
	}
	return bounds, nil
}
