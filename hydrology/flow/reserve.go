package flow

import (
	"cmp"
	"errors"
	"fmt"
)

// Reserve is the rule for the flow that a scheme must leave in the river
// (Jones 1988, §2.3.2.3; ESHA 2004, §7.4.3.2 and §9.2.2).
type Reserve struct {
	HandsOff `yaml:",inline"`
	Seasons  []Season `yaml:"seasons" doc:"Months that have a hands-off flow of their own."`

	TakeShare      float64  `yaml:"take_share" doc:"Share of the flow above the hands-off flow that may be taken." range:"(0,1"`
	CapShareOfMean *float64 `yaml:"cap_share_of_mean" doc:"Most that may be taken, as a multiple of the mean flow." range:"(0,"`
	CapM3S         *float64 `yaml:"cap_m3s" doc:"Most that may be taken, in m³/s." range:"(0,"`

	MinimumExceedance float64 `yaml:"annual_minimum_exceedance" doc:"Exceedance of the flow that stands for the mean annual minimum." range:"0.5,1"`
	SummerMonths      []int   `yaml:"summer_months" doc:"Months, 1 to 12, of the summer mean flow."`
}

// HandsOff sets the flow below which nothing may be taken. Each rule that is
// not a country's reads the one value that goes with it.
type HandsOff struct {
	Rule string `yaml:"rule" doc:"How the hands-off flow is set: a general rule with its value, or a country's rule as ESHA (2004, §9.2.2) gives it." enum:"none,percentile,share_of_mean,share_of_summer_mean,share_of_annual_minimum,specific_flow,fixed,austria,france,germany,greece,lithuania,portugal,scotland,spain,switzerland,uk"`

	Exceedance    *float64 `yaml:"exceedance" doc:"For percentile: share of the time for which the hands-off flow is exceeded; 0.95 is Q95." range:"0,1"`
	Share         *float64 `yaml:"share" doc:"For the three share_of rules: the share. For percentile, if given: the share of that flow." range:"0,1"`
	LitresPerSKM2 *float64 `yaml:"litres_per_s_km2" doc:"For specific_flow: litres a second for each km² of catchment." range:"0,"`
	FlowM3S       *float64 `yaml:"flow_m3s" doc:"For fixed: the hands-off flow in m³/s." range:"0,"`
}

// Season gives some months a hands-off flow of their own.
type Season struct {
	Months   []int `yaml:"months" doc:"Months of the season, 1 to 12."`
	HandsOff `yaml:",inline"`
}

// Validate checks that each rule has its value and that no month has two rules.
func (r Reserve) Validate() error {
	if err := r.HandsOff.check(); err != nil {
		return err
	}
	if err := checkMonths(r.SummerMonths, new([12]bool)); err != nil {
		return fmt.Errorf("summer_months: %w", err)
	}
	var taken [12]bool
	for i, s := range r.Seasons {
		if err := cmp.Or(checkMonths(s.Months, &taken), s.check()); err != nil {
			return fmt.Errorf("season %d: %w", i+1, err)
		}
	}
	return nil
}

func checkMonths(months []int, taken *[12]bool) error {
	if len(months) == 0 {
		return errors.New("no months are given; list them as numbers, such as [6, 7, 8]")
	}
	for _, m := range months {
		if m < 1 || m > 12 {
			return fmt.Errorf("%d is not a month; use 1 for January to 12 for December", m)
		}
		if taken[m-1] {
			return fmt.Errorf("month %d is listed twice; keep one", m)
		}
		taken[m-1] = true
	}
	return nil
}

// ruleValues gives the key of the value that each general rule needs.
var ruleValues = map[string]string{
	"percentile": "exceedance", "specific_flow": "litres_per_s_km2", "fixed": "flow_m3s",
	"share_of_mean": "share", "share_of_summer_mean": "share", "share_of_annual_minimum": "share",
}

func (h HandsOff) check() error {
	if h.Rule == "" {
		return errors.New("no rule is given; add one, such as rule: percentile with exceedance: 0.95")
	}
	for _, v := range []struct {
		key, rule string
		value     *float64
	}{
		{key: "exceedance", rule: "percentile", value: h.Exceedance},
		{key: "share", rule: "share_of_mean", value: h.Share},
		{key: "litres_per_s_km2", rule: "specific_flow", value: h.LitresPerSKM2},
		{key: "flow_m3s", rule: "fixed", value: h.FlowM3S},
	} {
		needed := ruleValues[h.Rule] == v.key
		switch {
		case needed && v.value == nil:
			return fmt.Errorf("rule %s needs a value for %s", h.Rule, v.key)
		case h.Rule == "percentile" && v.key == "share": // optional
		case !needed && v.value != nil:
			return fmt.Errorf("rule %s does not use %s; choose a rule that does, such as rule: %s, or set %s: null", h.Rule, v.key, v.rule, v.key)
		}
	}
	return nil
}

// NeedsArea reports whether [Reserve.Take] reads the catchment area.
func (r *Reserve) NeedsArea() bool {
	for i := range r.Seasons {
		if r.Seasons[i].Rule == "specific_flow" {
			return true
		}
	}
	return r.Rule == "specific_flow"
}

// Take applies a rule that has passed [Reserve.Validate] to one river.
func (r *Reserve) Take(river Regime, areaKM2 float64) Take {
	t := ConstantTake(r.handsOffM3S(&r.HandsOff, &river, areaKM2))
	for i := range r.Seasons {
		q := r.handsOffM3S(&r.Seasons[i].HandsOff, &river, areaKM2)
		for _, m := range r.Seasons[i].Months {
			t.HandsOffM3S[m-1] = q
		}
	}
	t.Share = r.TakeShare
	if r.CapShareOfMean != nil {
		t.CapM3S = *r.CapShareOfMean * river.Annual.Mean()
	}
	if r.CapM3S != nil && (t.CapM3S == 0 || *r.CapM3S < t.CapM3S) {
		t.CapM3S = *r.CapM3S
	}
	return t
}
