package pipeline

import (
	"cmp"
	"context"
	"io"

	"github.com/headrace/headrace/pipeline/internal/constraints"
	"github.com/headrace/headrace/pipeline/internal/discover"
	"github.com/headrace/headrace/pipeline/internal/funnel"
	"github.com/headrace/headrace/pipeline/internal/ground"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/parcel"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// search finds the candidates on some rivers.
func search(ctx context.Context, j *job.Job, rivers *ground.Rivers, limits *constraints.Layers, c *chain) (*discover.Found, error) {
	return discover.Search(ctx, j, discover.Request{Rivers: rivers, Constraints: limits, Describe: c.describe, Flows: c.flows, Design: c.design})
}

// findings is a search's result without its candidates.
type findings struct {
	Potential []funnel.Potential
	Gaps      []discover.Gap
}

func writeFound(f *discover.Found, w io.Writer) error {
	return cmp.Or(parcel.WriteValue(w, findings{Potential: f.Potential, Gaps: f.Gaps}), parcel.WriteSites(w, site.FromSlice(f.Sites), 0, len(f.Sites)))
}

func readFound(r io.Reader) (*discover.Found, error) {
	var f findings
	if err := parcel.ReadValue(r, &f); err != nil {
		return nil, err
	}
	sites, err := parcel.ReadSites(r)
	return &discover.Found{Sites: sites, Potential: f.Potential, Gaps: f.Gaps}, err
}
