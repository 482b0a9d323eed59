package configs

import (
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
)

// Each take is that of the last scenario, on 5 km² with a mean flow of 1 m³/s.
func TestWhichConditionsApplyInAZone(t *testing.T) {
	river := flow.FromQ95(1, 0.1, 0.45)
	curve := &river.Annual
	plain := func(handsOffM3S, share, capShare float64) flow.Take {
		take := flow.ConstantTake(handsOffM3S)
		take.Share = share
		take.CapM3S = capShare * curve.Mean()
		return take
	}
	rising := func(take flow.Take) flow.Take {
		take.RisesToM3S = curve.At(0.8)
		take.RisenAtM3S = curve.Mean()
		return take
	}
	q95 := curve.Q95()
	for _, c := range []struct {
		settings, zone string
		want           flow.Take
	}{
		{"", "", rising(plain(q95, 1, 1.3))},
		{"", "Mann", rising(plain(q95, 1, 1.3))},
		{"", "SCOTLAND", rising(plain(curve.At(0.9), 1, 1.5))},
		{"", "Wales", plain(q95, 0.7, 1)},
		{"", "England", plain(q95, 0.4, 1.3)},
		{"preset: generic", "Wales", plain(q95, 1, 0)},
		{"preset: uk-1987", "Wales", plain(q95, 1, 0)},
		{"preset: generic\nreserved_flow: {rule: nrw}", "", plain(q95, 0.7, 1)},
		{"reserved_flow: {rule: uk}", "Wales", plain(q95, 1, 0)},
		{"reserved_flow: {rule: scotland}", "Scotland", plain(0.45*curve.Mean(), 1, 0)},
		{"scenarios: [{name: a, reserved_flow: {rule: fixed, flow_m3s: 0.2}}]", "Scotland", plain(0.2, 1, 0)},
		{"reserved_flow: {take_share: 0.6}", "England", plain(q95, 0.6, 1.3)},
		{"reserved_flow: {take_share: 1}", "England", plain(q95, 1, 1.3)},
		{"scenarios: [{name: a, sweep: {reserved_flow.take_share: [0.5, 1]}}]", "England", plain(q95, 1, 1.3)},
		{"reserved_flow: {cap_share_of_mean: 2}", "Wales", plain(q95, 0.7, 2)},
		{"reserved_flow: {take_share: 0.6, zones: {wales: {take_share: 0.4}}}", "Wales", plain(q95, 0.4, 1)},
		{"reserved_flow: {rises_to_exceedance: 0.8, zones: {Wales: {rule: uk}}}", "Wales", plain(q95, 1, 0)},
		{"reserved_flow: {rule: uk, zones: {Cymru: {rule: nrw}}}", "Cymru", plain(q95, 0.7, 1)},
	} {
		cases, err := mustParse(t, "title: a\n"+c.settings).Cases()
		if err != nil {
			t.Fatal(err)
		}
		s := cases[len(cases)-1].Settings
		stored, err := FromJSON("manifest.json", []byte(asJSON(t, s)))
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range []*Survey{s, stored} {
			if got := s.ReservedFlow.TakeIn(c.zone, river, 5); got != c.want {
				t.Errorf("%s, in %q:\ngot  %+v\nwant %+v", c.settings, c.zone, got, c.want)
			}
		}
	}
}
