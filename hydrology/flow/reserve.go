package flow

import (
	"errors"
	"fmt"
	"slices"
)

// Reserve is the rule for the flow that a scheme must leave in the river
// (Jones 1988, §2.3.2.3; ESHA 2004, §7.4.3.2 and §9.2.2).
type Reserve struct {
	HandsOff `yaml:",inline"`
	Seasons  []Season `yaml:"seasons" doc:"Months that have a hands-off flow or a take share of their own."`

	SmallCatchments   []SmallCatchment `yaml:"small_catchments" doc:"Hands-off flows for catchments below given areas, smallest first."`
	RisesToExceedance *float64         `yaml:"rises_to_exceedance" doc:"Exceedance of the flow to which the hands-off flow has risen when the river is at its mean; 0.8 is Q80." range:"0,1"`

	TakeShare      float64  `yaml:"take_share" doc:"Share of the flow above the hands-off flow that may be taken." range:"(0,1" implies:"take_share_stated"`
	CapShareOfMean *float64 `yaml:"cap_share_of_mean" doc:"Most that may be taken, as a multiple of the mean flow." range:"(0,"`
	CapM3S         *float64 `yaml:"cap_m3s" doc:"Most that may be taken, in m³/s." range:"(0,"`

	TakeShareStated bool `yaml:"take_share_stated" doc:"Whether a take_share of 1 replaces the share of a named rule, as any other does. Writing take_share sets it."`

	Zones      map[string]Licence   `yaml:"zones" doc:"Conditions of each licence zone, by its name in any letter case."`
	NamedRules map[string]NamedRule `yaml:"named_rules" doc:"The conditions that the rules great_britain, sepa, nrw and environment_agency stand for."`

	MinimumExceedance float64 `yaml:"annual_minimum_exceedance" doc:"Exceedance of the flow that stands for the mean annual minimum." range:"0.5,1"`
	SummerMonths      []int   `yaml:"summer_months" doc:"Months, 1 to 12, of the summer mean flow. Unless a survey states them, they move by six months south of the equator." implies:"summer_months_stated"`

	SummerMonthsStated bool `yaml:"summer_months_stated" doc:"Whether summer_months hold in both hemispheres. Writing summer_months sets it."`
}

// HandsOff sets the flow below which nothing may be taken. Each rule that is
// not a country's reads the one value that goes with it.
type HandsOff struct {
	Rule string `yaml:"rule" doc:"How the hands-off flow is set: a general rule with its value, a country's rule as ESHA (2004, §9.2.2) gives it, or one of named_rules." enum:"none,percentile,share_of_mean,share_of_summer_mean,share_of_annual_minimum,specific_flow,fixed,austria,france,germany,greece,lithuania,portugal,scotland,spain,switzerland,uk,great_britain,sepa,nrw,environment_agency"`

	Exceedance    *float64 `yaml:"exceedance" doc:"For percentile: share of the time for which the hands-off flow is exceeded; 0.95 is Q95." range:"0,1"`
	Share         *float64 `yaml:"share" doc:"For the three share_of rules: the share. For percentile, if given: the share of that flow." range:"0,1"`
	LitresPerSKM2 *float64 `yaml:"litres_per_s_km2" doc:"For specific_flow: litres a second for each km² of catchment." range:"0,"`
	FlowM3S       *float64 `yaml:"flow_m3s" doc:"For fixed: the hands-off flow in m³/s." range:"0,"`
}

// Season gives some months a hands-off flow or a take share of their own.
type Season struct {
	Months    []int `yaml:"months" doc:"Months of the season, 1 to 12."`
	HandsOff  `yaml:",inline"`
	TakeShare *float64 `yaml:"take_share" doc:"Share of the flow above the hands-off flow that may be taken in these months." range:"(0,1"`
}

func (s Season) check() error {
	if s.Rule == "" && s.TakeShare != nil {
		return s.checkValues()
	}
	return s.checkPlain()
}

// Validate checks that each rule has its value and that no month has two rules.
func (r Reserve) Validate() error {
	if r.Rule == "" {
		return errNoRule
	}
	if err := r.general().Validate(); err != nil {
		return err
	}
	if err := checkMonths(r.SummerMonths, new([12]bool)); err != nil {
		return fmt.Errorf("summer_months: %w", err)
	}
	return r.checkZones()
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

var errNoRule = errors.New("no rule is given; add one, such as rule: percentile with exceedance: 0.95")

// checkPlain checks a rule that must give a hands-off flow and nothing else.
func (h HandsOff) checkPlain() error {
	if h.Rule == "" {
		return errNoRule
	}
	if slices.Contains(ruleNames, h.Rule) {
		return fmt.Errorf("rule %s is a whole set of conditions; give a hands-off flow here, such as rule: percentile with exceedance: 0.95", h.Rule)
	}
	return h.checkValues()
}

// checkValues checks that the rule, if any, has its value and no other.
func (h HandsOff) checkValues() error {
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
		case h.Rule == "" && v.value != nil:
			return fmt.Errorf("%s needs a rule; add rule: %s", v.key, v.rule)
		case !needed && v.value != nil:
			return fmt.Errorf("rule %s does not use %s; choose a rule that does, such as rule: %s, or set %s: null", h.Rule, v.key, v.rule, v.key)
		}
	}
	return nil
}

// NeedsArea reports whether [Reserve.Take] cannot do without the catchment area.
func (r *Reserve) NeedsArea() bool {
	l := r.Licence("")
	return l.NeedsArea()
}

// AtLatitude returns the rule for a river at a latitude, which may be NaN. South
// of the equator, summer months that are not stated move by half a year.
func (r *Reserve) AtLatitude(latitudeDeg float64) *Reserve {
	isSouthern := latitudeDeg < 0
	if r.SummerMonthsStated || !isSouthern {
		return r
	}
	southern := *r
	southern.SummerMonthsStated = true
	southern.SummerMonths = make([]int, len(r.SummerMonths))
	for i, month := range r.SummerMonths {
		southern.SummerMonths[i] = (month+5)%12 + 1
	}
	return &southern
}

// Take applies a rule that has passed [Reserve.Validate] to a river in no zone.
func (r *Reserve) Take(river Regime, areaKM2 float64) Take { return r.TakeIn("", river, areaKM2) }

// TakeIn is [Reserve.Take] for a river in a licence zone.
func (r *Reserve) TakeIn(zone string, river Regime, areaKM2 float64) Take {
	l := r.Licence(zone)
	t := ConstantTake(r.handsOffM3S(l.handsOffFor(areaKM2), &river, areaKM2))
	if l.TakeShare != nil {
		t.Share = *l.TakeShare
	}
	for i := range l.Seasons {
		season := &l.Seasons[i]
		q := r.handsOffM3S(&season.HandsOff, &river, areaKM2)
		for _, m := range season.Months {
			if season.Rule != "" {
				t.HandsOffM3S[m-1] = q
			}
			if season.TakeShare != nil {
				t.SeasonShare[m-1] = *season.TakeShare
			}
		}
	}
	if l.RisesToExceedance != nil {
		t.RisesToM3S = river.Annual.At(*l.RisesToExceedance)
		t.RisenAtM3S = max(river.Annual.Mean(), t.RisesToM3S)
	}
	if l.CapShareOfMean != nil {
		t.CapM3S = *l.CapShareOfMean * river.Annual.Mean()
	}
	if l.CapM3S != nil && (t.CapM3S == 0 || *l.CapM3S < t.CapM3S) {
		t.CapM3S = *l.CapM3S
	}
	return t
}
