package flow

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Licence holds the conditions of abstraction in one zone, or those of a named
// rule. What it leaves blank comes from the general rule: see [Reserve.Licence].
type Licence struct {
	HandsOff          `yaml:",inline"`
	SmallCatchments   []SmallCatchment `yaml:"small_catchments" doc:"Hands-off flows for catchments below given areas, smallest first."`
	RisesToExceedance *float64         `yaml:"rises_to_exceedance" doc:"Exceedance of the flow to which the hands-off flow has risen when the river is at its mean." range:"0,1"`
	Seasons           []Season         `yaml:"seasons" doc:"Months that have a hands-off flow or a take share of their own."`

	TakeShare      *float64 `yaml:"take_share" doc:"Share of the flow above the hands-off flow that may be taken." range:"(0,1"`
	CapShareOfMean *float64 `yaml:"cap_share_of_mean" doc:"Most that may be taken, as a multiple of the mean flow." range:"(0,"`
	CapM3S         *float64 `yaml:"cap_m3s" doc:"Most that may be taken, in m³/s." range:"(0,"`
}

// NamedRule is a regulator's whole set of conditions.
type NamedRule struct {
	Licence `yaml:",inline"`
	Zones   map[string]string `yaml:"zones" doc:"The named rule that takes this one's place in each licence zone."`
}

// ruleNames are the values of [HandsOff.Rule] that stand for a [NamedRule].
var ruleNames = []string{"great_britain", "sepa", "nrw", "environment_agency"}

// SmallCatchment gives the catchments below some area a hands-off flow of their own.
type SmallCatchment struct {
	BelowKM2 float64 `yaml:"below_km2" doc:"The rule applies to catchments smaller than this, in km²." range:"(0,"`
	HandsOff `yaml:",inline"`
}

// Validate checks that each rule has its value, and that no month or area has two rules.
func (l Licence) Validate() error {
	if err := l.checkValues(); err != nil {
		return err
	}
	var smallerKM2 float64
	for i, c := range l.SmallCatchments {
		if c.BelowKM2 <= smallerKM2 {
			return fmt.Errorf("small_catchments[%d]: needs a below_km2 of more than %g; list the smallest first", i, smallerKM2)
		}
		smallerKM2 = c.BelowKM2
		if err := c.checkPlain(); err != nil {
			return fmt.Errorf("small_catchments[%d]: %w", i, err)
		}
	}
	var taken [12]bool
	for i, s := range l.Seasons {
		if err := cmp.Or(checkMonths(s.Months, &taken), s.check()); err != nil {
			return fmt.Errorf("season %d: %w", i+1, err)
		}
	}
	return nil
}

// checkZones checks the zones and the named rules against each other.
func (r *Reserve) checkZones() error {
	for _, name := range slices.Sorted(maps.Keys(r.NamedRules)) {
		named := r.NamedRules[name]
		if !slices.Contains(ruleNames, name) {
			return fmt.Errorf("named_rules: %q is not one of %s; put a rule of your own under zones", name, strings.Join(ruleNames, ", "))
		}
		if err := cmp.Or(named.checkPlain(), checkDistinct(named.Zones)); err != nil {
			return fmt.Errorf("named_rules.%s: %w", name, err)
		}
		for _, zone := range slices.Sorted(maps.Keys(named.Zones)) {
			if _, ok := r.NamedRules[named.Zones[zone]]; !ok {
				return fmt.Errorf("named_rules.%s.zones: %q, for %s, is not a named rule", name, named.Zones[zone], zone)
			}
		}
	}
	if err := checkDistinct(r.Zones); err != nil {
		return fmt.Errorf("zones: %w", err)
	}
	for _, zone := range slices.Sorted(maps.Keys(r.Zones)) {
		if err := r.checkDefined(r.Zones[zone].Rule); err != nil {
			return fmt.Errorf("zones: %s: %w", zone, err)
		}
	}
	return r.checkDefined(r.Rule)
}

func (r *Reserve) checkDefined(rule string) error {
	if _, defined := r.NamedRules[rule]; !defined && slices.Contains(ruleNames, rule) {
		return fmt.Errorf("rule %s is not under named_rules, as in a run that is older than the rule; state its conditions, or run the survey again", rule)
	}
	return nil
}

func checkDistinct[T any](zones map[string]T) error {
	names := slices.Sorted(maps.Keys(zones))
	for i, name := range names {
		if strings.TrimSpace(name) == "" {
			return errors.New("a zone has no name")
		}
		for _, other := range names[:i] {
			if SameZone(name, other) {
				return fmt.Errorf("%q and %q are the same zone; spell it one way", other, name)
			}
		}
	}
	return nil
}

// SameZone reports whether two names differ only in letter case and outer spaces.
func SameZone(a, b string) bool {
	return strings.EqualFold(strings.TrimSpace(a), strings.TrimSpace(b))
}

func findZone[T any](zones map[string]T, zone string) (value T, found bool) {
	if zone == "" {
		return value, false
	}
	for name, v := range zones {
		if SameZone(name, zone) {
			return v, true
		}
	}
	return value, false
}

// HasRuleFor reports whether a zone has conditions of its own.
func (r *Reserve) HasRuleFor(zone string) bool {
	_, stated := findZone(r.Zones, zone)
	_, named := findZone(r.NamedRules[r.Rule].Zones, zone)
	return stated || named
}

// Licence returns the conditions in a zone, or outside every zone if that is "".
// They are those of the named rule, if one applies; over them, the general
// settings; and over those, the zone's. A zone that states its own rule takes
// only the share and the caps from the general settings.
func (r *Reserve) Licence(zone string) Licence {
	general := r.general()
	local, _ := findZone(r.Zones, zone)
	if local.Rule != "" {
		general.HandsOff = local.HandsOff
		general.SmallCatchments = nil
		general.RisesToExceedance = nil
		general.Seasons = nil
	}
	l := Licence{HandsOff: general.HandsOff}
	if named, ok := r.NamedRules[general.Rule]; ok {
		if other, ok := findZone(named.Zones, zone); ok {
			named = r.NamedRules[other]
		}
		l = named.Licence
	}
	l.overlay(&general)
	l.overlay(&local)
	return l
}

// general returns the conditions that r states for all zones.
func (r *Reserve) general() Licence {
	l := Licence{
		HandsOff:          r.HandsOff,
		SmallCatchments:   r.SmallCatchments,
		RisesToExceedance: r.RisesToExceedance,
		Seasons:           r.Seasons,
		CapShareOfMean:    r.CapShareOfMean,
		CapM3S:            r.CapM3S,
	}
	if r.TakeShareStated || r.TakeShare != 1 {
		l.TakeShare = &r.TakeShare
	}
	return l
}

// overlay replaces each condition that top states, other than the rule.
func (l *Licence) overlay(top *Licence) {
	if top.SmallCatchments != nil {
		l.SmallCatchments = top.SmallCatchments
	}
	if top.Seasons != nil {
		l.Seasons = top.Seasons
	}
	l.RisesToExceedance = cmp.Or(top.RisesToExceedance, l.RisesToExceedance)
	l.TakeShare = cmp.Or(top.TakeShare, l.TakeShare)
	l.CapShareOfMean = cmp.Or(top.CapShareOfMean, l.CapShareOfMean)
	l.CapM3S = cmp.Or(top.CapM3S, l.CapM3S)
}

// NeedsArea reports whether a hands-off flow is in proportion to the catchment area.
func (l *Licence) NeedsArea() bool {
	const byArea = "specific_flow"
	inSeason := slices.ContainsFunc(l.Seasons, func(s Season) bool { return s.Rule == byArea })
	ifSmall := slices.ContainsFunc(l.SmallCatchments, func(c SmallCatchment) bool { return c.Rule == byArea })
	return l.Rule == byArea || inSeason || ifSmall
}

// handsOffFor returns the rule for a catchment. One of unknown area, NaN, counts as the smallest.
func (l *Licence) handsOffFor(areaKM2 float64) *HandsOff {
	for i := range l.SmallCatchments {
		if c := &l.SmallCatchments[i]; !(areaKM2 >= c.BelowKM2) {
			return &c.HandsOff
		}
	}
	return &l.HandsOff
}
