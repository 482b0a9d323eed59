package locate

import (
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// All returns every row of a small table of places, such as gauges, as a site.
// It also returns the table, in which the caller knows some further columns.
func All(j *job.Job, req Request, further ...string) ([]site.Site, *table.Table, error) {
	src, err := Open(j, req)
	if err != nil {
		return nil, nil, err
	}
	sites, err := src.Read(0, src.Count)
	if err != nil {
		return nil, nil, err
	}
	t, _, err := j.ReadPlaces(req.Setting, req.Input, append(KnownColumns(), further...))
	return sites, t, err
}
