package flows

import (
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestZonesAndRulesThatDoNotMatchAreTold(t *testing.T) {
	s := envtest.Must(configs.Parse("survey.yaml", []byte("reserved_flow: {zones: {Whales: {rule: nrw}, kent: {rule: uk}}}")))(t)
	zones := []string{"Kent", "Mann", "SCOTLAND"}
	got := slices.Concat(zonesWithoutRule(&s.ReservedFlow, zones), rulesWithoutZone(s, zones))
	if len(got) != 2 || !strings.HasSuffix(got[0], "general one: Mann.") || !strings.Contains(got[1], "rule for Whales") {
		t.Errorf("got %q", got)
	}
}
