package appraise

import (
	"context"
	"fmt"

	"github.com/headrace/headrace/configs"
)

// firstPrice says what flat price would make something viable, of a scenario in which nothing is.
func (a *appraisal) firstPrice(ctx context.Context, s *Scenario) (string, error) {
	const anyCapacityMW = 1e-9
	asking := *s
	asking.Target = &configs.Target{By: "price", CapacityMW: new(anyCapacityMW)}
	price, reachedMW, found, err := a.leastSupport(ctx, &asking, nil)
	money := s.Settings.Tariff.Within(s.Settings.Money.Basis())
	nothing := fmt.Sprintf("No scheme reaches an IRR of %.4g%%", 100*s.Settings.Finance.Hurdle())
	if !found {
		return fmt.Sprintf("%s, nor would any at a flat price of up to %.0f a MWh (%s).", nothing, price, money), err
	}
	return fmt.Sprintf("%s. The first would at a flat price of %.2f a MWh (%s), which gives %.2f MW.", nothing, price, money, reachedMW), err
}
