package runfolder

import (
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/site"
)

func TestCountsDoNotDependOnTheBatches(t *testing.T) {
	sites := make([]site.Site, 8)
	for i := range sites {
		sites[i] = site.New(strconv.Itoa(i))
	}
	sites[0].Reject("small", "")
	sites[0].Warn("a rejected site's warning is not counted")
	sites[1].Warn("first")
	sites[2].Fail("small", "")
	sites[3].ScreenOut("too low", "")
	sites[4].Fail("no head", "")
	sites[5].Reject("too low", "")
	sites[6].Warn("second")
	want := Summary{
		Sites:        8,
		OK:           3,
		Rejected:     3,
		Failed:       2,
		Warned:       2,
		FirstWarning: "1: first",
		Reasons: []Reason{
			{Status: "rejected", Reason: "too low", Sites: 2},
			{Status: "failed", Reason: "no head", Sites: 1},
			{Status: "failed", Reason: "small", Sites: 1},
			{Status: "rejected", Reason: "small", Sites: 1},
		},
	}
	for size := 1; size <= len(sites); size++ {
		var got Summary
		for batch := range slices.Chunk(sites, size) {
			AddCounts(&got, Count(batch))
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("in batches of %d:\n got %+v\nwant %+v", size, got, want)
		}
	}
}
