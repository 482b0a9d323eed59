package publish

import (
	"cmp"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// count sums up a batch of sites by status and reason.
func count(sites []site.Site) manifest.Summary {
	c := manifest.Summary{Sites: len(sites)}
	for i := range sites {
		switch s := &sites[i]; {
		case s.Status != site.OK:
			addReason(&c, manifest.Reason{Status: string(s.Status), Reason: s.Reason, Sites: 1})
		case s.Warnings != "":
			c.Warned++
			if c.Warned == 1 {
				c.FirstWarning = s.ID + ": " + s.Warnings
			}
		}
	}
	return c
}

func addReason(to *manifest.Summary, r manifest.Reason) {
	if r.Status == string(site.Failed) {
		to.Failed += r.Sites
	} else {
		to.Rejected += r.Sites
	}
	if i := slices.IndexFunc(to.Reasons, func(o manifest.Reason) bool { return o.Status == r.Status && o.Reason == r.Reason }); i >= 0 {
		to.Reasons[i].Sites += r.Sites
	} else {
		to.Reasons = append(to.Reasons, r)
	}
}

// addCounts adds the counts of a batch to those of the batches before it.
func addCounts(to *manifest.Summary, batch manifest.Summary) {
	for _, r := range batch.Reasons {
		addReason(to, r)
	}
	to.Sites = to.Sites + batch.Sites
	to.Warned = to.Warned + batch.Warned
	to.FirstWarning = cmp.Or(to.FirstWarning, batch.FirstWarning)
	to.OK = to.Sites - to.Rejected - to.Failed
	slices.SortFunc(to.Reasons, func(a, b manifest.Reason) int {
		return cmp.Or(b.Sites-a.Sites, cmp.Compare(a.Reason, b.Reason), cmp.Compare(a.Status, b.Status))
	})
}
