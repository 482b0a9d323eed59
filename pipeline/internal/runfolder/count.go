package runfolder

import (
	"cmp"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/site"
)

// Count sums up a batch of sites by status and reason.
func Count(sites []site.Site) Summary {
	counts := Summary{Sites: len(sites)}
	for i := range sites {
		s := &sites[i]
		switch {
		case s.Status != site.OK:
			counts.addReason(Reason{Status: string(s.Status), Reason: s.Reason, Sites: 1})
		case s.Warnings != "":
			counts.Warned++
			counts.FirstWarning = cmp.Or(counts.FirstWarning, s.ID+": "+s.Warnings)
		}
	}
	counts.OK = counts.Sites - counts.Rejected - counts.Failed
	return counts
}

func (to *Summary) addReason(r Reason) {
	if r.Status == string(site.Failed) {
		to.Failed += r.Sites
	} else {
		to.Rejected += r.Sites
	}
	i := slices.IndexFunc(to.Reasons, func(other Reason) bool { return other.Status == r.Status && other.Reason == r.Reason })
	if i < 0 {
		to.Reasons = append(to.Reasons, r)
		return
	}
	to.Reasons[i].Sites += r.Sites
}

// AddCounts adds the counts of a batch to those of the batches before it. It is
// no method, since package pipeline exports Summary with all its methods.
func AddCounts(to *Summary, batch Summary) {
	for _, r := range batch.Reasons {
		to.addReason(r)
	}
	to.Sites += batch.Sites
	to.OK += batch.OK
	to.Warned += batch.Warned
	to.FirstWarning = cmp.Or(to.FirstWarning, batch.FirstWarning)
	slices.SortFunc(to.Reasons, func(a, b Reason) int {
		return cmp.Or(b.Sites-a.Sites, cmp.Compare(a.Reason, b.Reason), cmp.Compare(a.Status, b.Status))
	})
}
