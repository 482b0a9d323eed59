package flows

import (
	"maps"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// openZones tells of licence zones without a rule, and of rules without a zone.
func (m *Model) openZones() {
	s := m.env.Survey
	zones, err := locate.ZoneNames(m.Inputs)
	if err != nil {
		return // The locate stage reports a layer that cannot be used.
	}
	m.Inputs.Notices.Add(zonesWithoutRule(&s.ReservedFlow, zones)...)
	m.Inputs.Notices.Add(rulesWithoutZone(s, zones)...)
	cases, _ := s.Cases() // The appraise stage reports their faults.
	for _, c := range cases {
		m.Inputs.Notices.Add(rulesWithoutZone(c.Settings, zones)...)
	}
}

func zonesWithoutRule(reserve *flow.Reserve, zones []string) (notices notice.List) {
	if len(zones) == 0 && len(reserve.NamedRules[reserve.Rule].Zones) > 0 {
		notices.Add("Without inputs.licence_zones, a site with no licence_zone takes a typical British licence. Those of Wales and England allow much less water.")
	}
	without := slices.DeleteFunc(slices.Clone(zones), reserve.HasRuleFor)
	if len(without) > 0 {
		notices.Addf("These licence zones have no rule in reserved_flow.zones, and take the general one: %s.", strings.Join(without, ", "))
	}
	return notices
}

func rulesWithoutZone(s *configs.Survey, zones []string) (notices notice.List) {
	for _, name := range slices.Sorted(maps.Keys(s.ReservedFlow.Zones)) {
		if !slices.ContainsFunc(zones, func(zone string) bool { return flow.SameZone(zone, name) }) {
			notices.Addf("reserved_flow.zones has a rule for %s, which is not a zone of inputs.licence_zones; it applies only to listed sites with that licence_zone.", name)
		}
	}
	return notices
}
