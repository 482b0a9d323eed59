package survey

import (
	"cmp"
	"context"
	"io"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/discover"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// An Area is the rivers to search, and the layers that constrain them.
type Area struct {
	Rivers      *locate.Rivers
	Constraints *locate.Constraints
	// accumulated saves the search from summing the grids again, where it is not nil.
	accumulated []terrain.Totals
}

func (c *Chain) request(a Area) discover.Request {
	return discover.Request{
		Rivers:      a.Rivers,
		Constraints: a.Constraints,
		Accumulated: a.accumulated,
		Describe:    c.describe,
		Flows:       c.flows,
		Design:      c.design,
	}
}

// Search finds the candidates on some rivers, or takes them from the cache. part
// tells these rivers from others of the same survey, and is empty for them all.
// open is not called where the cache holds the search.
func (c *Chain) Search(ctx context.Context, part string, open func() (Area, error)) (*discover.Found, error) {
	key := c.keys.Search()
	if part != "" {
		key.Parts["the shard"] = part
	}
	return cache.Value(c.cache, cacheName(c.env), key, FoundCodec, func() (*discover.Found, error) {
		area, err := open()
		if err != nil {
			return nil, err
		}
		return discover.Search(ctx, c.env, c.request(area))
	})
}

// FoundCodec passes the result of a search between processes of one build.
var FoundCodec = cache.Codec[*discover.Found]{Write: writeFound, Read: readFound}

func writeFound(f *discover.Found, w io.Writer) error {
	// Sites have a quicker encoding of their own.
	rest := findings{Potential: f.Potential, Gaps: f.Gaps, Notices: f.Notices}
	return cmp.Or(cache.WriteValue(w, rest), cache.WriteSites(w, site.FromSlice(f.Sites), 0, len(f.Sites)))
}

// findings are the result of a search without its sites.
type findings struct {
	Potential []tables.Potential
	Gaps      []discover.Gap
	Notices   notice.List
}

func readFound(r io.Reader) (*discover.Found, error) {
	var rest findings
	if err := cache.ReadValue(r, &rest); err != nil {
		return nil, err
	}
	sites, err := cache.ReadSites(r)
	return &discover.Found{Sites: sites, Potential: rest.Potential, Gaps: rest.Gaps, Notices: rest.Notices}, err
}
