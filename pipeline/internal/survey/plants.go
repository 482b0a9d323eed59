package survey

import (
	"context"
	"io"

	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/stage/discover"
)

// UsedRiversCodec passes the inferred rivers of the plants between processes of one build.
var UsedRiversCodec = cache.Codec[*discover.UsedRivers]{
	Write: func(used *discover.UsedRivers, w io.Writer) error { return cache.WriteValue(w, used) },
	Read: func(r io.Reader) (*discover.UsedRivers, error) {
		used := &discover.UsedRivers{}
		return used, cache.ReadValue(r, used)
	},
}

// takeOutUsedRivers infers the rivers of the existing plants, or takes them from
// the cache, and adds them to the area's constraints. Only a search does so.
func (c *Chain) takeOutUsedRivers(ctx context.Context, area *Area) (*discover.UsedRivers, error) {
	if !c.env.Survey.Discover || len(area.Constraints.Plants) == 0 {
		return &discover.UsedRivers{}, nil
	}
	used, err := cache.Value(c.cache, cacheName(c.env), c.keys.Plants(), UsedRiversCodec, func() (*discover.UsedRivers, error) {
		req := c.request(*area)
		if err := req.Accumulate(ctx, c.env.Machine); err != nil {
			return nil, err
		}
		area.accumulated = req.Accumulated
		return discover.InferUsedRivers(ctx, c.env, req)
	})
	if err != nil {
		return nil, err
	}
	area.Constraints, err = area.Constraints.WithUsedRivers(used.Plants, c.env.CRS)
	return used, err
}
