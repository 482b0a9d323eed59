package flow

import (
	"strings"
	"testing"
)

func rule(h HandsOff) Reserve {
	return Reserve{HandsOff: h, TakeShare: 1, MinimumExceedance: 1, SummerMonths: []int{6, 7, 8}}
}

// eshaRiver is the river of ESHA (2004), Figure 7.3: 120 km², a mean of
// 2.33 m³/s, and Q300, Q347, Q361 and Q365 of 1.90, 1.60, 0.37 and 0.15 m³/s.
func eshaRiver() Regime {
	var c Curve
	for k, p := range Exceedances {
		switch {
		case p <= 0.85:
			c[k] = 1.9 + 300.0/365 - p
		case p < 1:
			c[k] = min(1.75, 1.6+(p*365-347)*(0.37-1.6)/(361-347))
		default:
			c[k] = 0.15
		}
	}
	c.stretch(knot50, 2.33)
	return Regime{Annual: c, Seasons: EvenSeasons()}
}

// ESHA (2004), Tables 7.3 and 7.4, in litres a second.
func TestESHATables(t *testing.T) {
	mean := func(s float64) HandsOff { return HandsOff{Rule: "share_of_mean", Share: &s} }
	minimum := func(s float64) HandsOff { return HandsOff{Rule: "share_of_annual_minimum", Share: &s} }
	area := func(l float64) HandsOff { return HandsOff{Rule: "specific_flow", LitresPerSKM2: &l} }
	day := func(d float64) HandsOff { return HandsOff{Rule: "percentile", Exceedance: new(d / 365)} }
	alarm := day(300)
	alarm.Share = new(0.2)
	for _, row := range []struct {
		method string
		rule   HandsOff
		want   float64
	}{
		{"10% MQ", mean(0.1), 233}, {"Lanser", mean(0.05), 116}, {"Cemagref", mean(0.025), 58},
		{"Steinbach", minimum(1), 150}, {"Baden-Württemberg", minimum(1.0 / 3), 50},
		{"Rheinland-Pfalz and Hessen, low", minimum(0.2), 30}, {"Rheinland-Pfalz, high", minimum(0.5), 75},
		{"Hessen, high", minimum(0.9), 135}, {"Q361", day(361), 370}, {"Alarm limit", alarm, 380}, {"Büttinger", day(347), 1600},
		{"USA, low", area(2.6), 312}, {"USA, high", area(9.1), 1092}, {"Lombardy", area(2.88), 346},
		{"Tirol, low", area(2), 240}, {"Tirol, high", area(3), 360},
	} {
		r := rule(row.rule)
		if err := r.Validate(); err != nil {
			t.Fatal(err)
		}
		near(t, row.method, 1000*r.Take(eshaRiver(), 120).HandsOffM3S[0], row.want, 0.501)
	}
}

// The rules of ESHA (2004), §9.2.2, worked by hand for the same river.
func TestNationalRules(t *testing.T) {
	river := eshaRiver()
	for name, want := range map[string]float64{
		"none": 0, "austria": 0.15, "germany": 0.05, "france": 0.233, "spain": 0.233, "portugal": 0.233,
		"lithuania": 0.233, "greece": 2.33 / 3, "scotland": 0.45 * 2.33, "uk": river.Annual.Q95(),
	} {
		r := rule(HandsOff{Rule: name})
		near(t, name, r.Take(river, 120).HandsOffM3S[5], want, 1e-9)
	}
	france := rule(HandsOff{Rule: "france"})
	near(t, "a large French river", france.Take(FromQ95(100, 20, 0.5), 0).HandsOffM3S[0], 5, 1e-9)
	near(t, "Swiss rule at 160 l/s", swissM3S(0.16), 0.8*0.16, 0.003)
	near(t, "Swiss rule at 10,000 l/s", swissM3S(10), 2.5, 1e-12)
	near(t, "Swiss rule above 60,000 l/s", swissM3S(90), 10, 0)
}

func TestSeasonShareAndCap(t *testing.T) {
	r := rule(HandsOff{Rule: "fixed", FlowM3S: new(1.0)})
	r.Seasons = []Season{{Months: []int{7}, HandsOff: HandsOff{Rule: "fixed", FlowM3S: new(2.0)}}}
	r.TakeShare, r.CapShareOfMean, r.CapM3S = 0.5, new(1.0), new(9.0)
	take := r.Take(eshaRiver(), 120)
	near(t, "January", take.Usable(0, 3), 1, 1e-12)
	near(t, "July", take.Usable(6, 3), 0.5, 1e-12)
	near(t, "July drought", take.Usable(6, 1.5), 0, 0)
	near(t, "flood", take.Usable(0, 50), 2.33, 1e-12)
}

func TestReserveFaults(t *testing.T) {
	twice := rule(HandsOff{Rule: "uk"})
	twice.Seasons = []Season{{Months: []int{1, 1}, HandsOff: HandsOff{Rule: "none"}}}
	for want, r := range map[string]Reserve{
		"needs a value for share": rule(HandsOff{Rule: "share_of_mean"}),
		"does not use exceedance": rule(HandsOff{Rule: "uk", Exceedance: new(0.9)}),
		"listed twice":            twice,
	} {
		if err := r.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
