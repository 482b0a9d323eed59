package design

import (
	"fmt"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
)

var limits = configs.Screening{MinHeadM: 2, MinVirginHeadM: 3, MinCapacityKW: 25, MinRemoteCapacityKW: 50, MaxCapacityKW: 5000}

// A site that is exactly at a limit passes it.
func TestEachLimitOfTheScreen(t *testing.T) {
	for _, c := range []struct {
		headM        float64
		weir, demand bool
		optionsKW    []float64
		want         string
	}{
		{headM: 1.9, weir: true, want: "head under 2 m: gross head is 1.9 m"},
		{headM: 2, weir: true},
		{headM: 2.9, want: "head under 3 m on a virgin site"},
		{headM: 3},
		{headM: 9, demand: true, optionsKW: []float64{24, 10}, want: "capacity under 25 kW: the nearest design has 24.0 kW"},
		{headM: 9, demand: true, optionsKW: []float64{25}},
		{headM: 9, optionsKW: []float64{49}, want: "capacity under 50 kW at a remote site"},
		{headM: 9, optionsKW: []float64{10, 50}},
		{headM: 9, optionsKW: []float64{6000, 5000}},
		{headM: 9, optionsKW: []float64{5001, 7000}, want: "capacity over 5000 kW: the nearest design has 5001.0 kW"},
	} {
		sites := []site.Site{site.New("a")}
		s := &sites[0]
		s.GrossHeadM = c.headM
		s.ExistingCivils = c.weir
		s.OnSiteDemand = c.demand
		for _, kw := range c.optionsKW {
			s.Options = append(s.Options, site.Option{CapacityKW: kw})
		}
		s.ScreenOut("an earlier limit", "")
		NewScreen(limits).Run(sites)
		stagetest.Says(t, fmt.Sprintf("%+v", c), strings.TrimPrefix(s.Reason+": "+s.Detail, ": "), c.want)
		if !s.Live() || (s.Status == site.OK) != (c.want == "") {
			t.Errorf("%+v: the status is %s, and live is %t", c, s.Status, s.Live())
		}
	}
}

func TestScreenRulesOutWhatNoLimitCanLetIn(t *testing.T) {
	sites := []site.Site{site.New("no head"), river(1, 100), river(1, 100)}
	sites[1].Excluded = "in a park"
	sites[2].Reject("no runoff", "")
	NewScreen(limits).Run(sites)
	for i, want := range []string{"failed: no head", "rejected: in a park", "rejected: no runoff"} {
		stagetest.Says(t, "the verdict", string(sites[i].Status)+": "+sites[i].Reason, want)
	}
}
