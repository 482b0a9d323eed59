package cache

import (
	"bytes"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// twoSteps runs batches of sites, each given by its ids, through two steps. The first
// gives a site an area, and a notice if it is odd; the second doubles the area into a flow.
// It returns the notices, and the sites that each step worked on.
func twoSteps(t *testing.T, c *Cache, secondKey string, batches ...string) (notices notice.List, worked string) {
	first := func(sites []site.Site) (given notice.List, err error) {
		for i := range sites {
			worked += " area:" + sites[i].ID
			sites[i].AreaKM2 = float64(len(sites[i].ID))
			if sites[i].ID == "odd" {
				given.Add("a site is odd")
			}
		}
		return given, nil
	}
	second := func(sites []site.Site) (notice.List, error) {
		for i := range sites {
			worked += " flow:" + sites[i].ID
			sites[i].MeanFlowM3S = 2 * sites[i].AreaKM2
		}
		return nil, nil
	}
	cached := NewSites(c, "survey", []Step{{Key: Key{Stage: "first"}, Run: first}, {Key: Key{Stage: secondKey}, Run: second}})
	for _, ids := range batches {
		var sites []site.Site
		for id := range strings.FieldsSeq(ids) {
			s := site.New(id)
			s.Polygon = orb.MultiPolygon{{{{1, 2}}}}
			sites = append(sites, s)
		}
		notices.Add(envtest.Must(cached.Run(sites))(t)...)
		for i, id := range strings.Fields(ids) {
			if s := sites[i]; s.ID != id || s.MeanFlowM3S != 2*float64(len(id)) || s.Polygon == nil {
				t.Errorf("site %s came back as %s, with the flow %g and the polygon %v", id, s.ID, s.MeanFlowM3S, s.Polygon)
			}
		}
	}
	cached.Finish()
	return notices, strings.TrimSpace(worked)
}

func TestNoticesComeBackWithTheirSites(t *testing.T) {
	c := Open(t.TempDir(), quiet)
	for _, run := range []struct {
		name, secondKey string
		batches         []string
		wantWorked      string
		wantNotice      bool
	}{
		{"the first run", "second", []string{"odd", "a bb"}, "area:odd flow:odd area:a area:bb flow:a flow:bb", true},
		{"the same again", "second", []string{"odd", "a bb"}, "", true},
		{"other batches and a new site", "second", []string{"bb new odd a"}, "area:new flow:new", true},
		{"a new key for the second step", "other", []string{"a odd"}, "flow:a flow:odd", true},
		{"without the odd site", "second", []string{"a bb"}, "", false},
	} {
		notices, worked := twoSteps(t, c, run.secondKey, run.batches...)
		if worked != run.wantWorked {
			t.Errorf("%s worked on %q, want %q", run.name, worked, run.wantWorked)
		}
		if given := slices.Contains(notices, "a site is odd"); given != run.wantNotice {
			t.Errorf("%s gives the odd site's notice: %v", run.name, given)
		}
	}
}

func TestValueIsBuiltOnceAndAFailureIsNotKept(t *testing.T) {
	c := Open(t.TempDir(), quiet)
	codec := Codec[[]byte]{
		Write: func(value []byte, w io.Writer) error { return WriteValue(w, value) },
		Read: func(r io.Reader) (value []byte, err error) {
			err = ReadValue(r, &value)
			return value, err
		},
	}
	value := func(built string, err error) ([]byte, error) {
		return Value(c, "survey", Key{Stage: "a"}, codec, func() ([]byte, error) { return []byte(built), err })
	}
	if _, err := value("half", io.ErrUnexpectedEOF); err != io.ErrUnexpectedEOF {
		t.Errorf("a failed build gave %v", err)
	}
	for _, built := range []string{"first", "second"} {
		if got := envtest.Must(value(built, nil))(t); string(got) != "first" {
			t.Errorf("got %q, want the first value that was whole", got)
		}
	}
}

func TestSitesKeepTheirPolygonsAcrossBatches(t *testing.T) {
	sites := make([]site.Site, batchSites+3)
	for i := range sites {
		sites[i] = site.New(strconv.Itoa(i))
	}
	sites[1].PolygonFault = "no catchment polygon"
	last := &sites[len(sites)-1]
	last.Polygon = orb.MultiPolygon{{{{0, 0}, {1, 0}, {0, 1}, {0, 0}}}}
	last.PolygonCRS = crs.WGS84()
	var b bytes.Buffer
	envtest.Check(t, WriteSites(&b, site.FromSlice(sites), 1, len(sites)))
	if got := envtest.Must(ReadSites(&b))(t); !slices.Equal(identify(got), identify(sites[1:])) {
		t.Errorf("the %d sites that came back are not the %d that were written", len(got), len(sites)-1)
	}
	before := identify(sites[len(sites)-1:])
	last.Polygon[0][0][1] = orb.Point{2, 0}
	if slices.Equal(before, identify(sites[len(sites)-1:])) {
		t.Error("moving a vertex left the site's identity alone")
	}
}
