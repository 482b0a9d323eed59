package configs

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/headrace/headrace/configs/internal/settings"
)

// BaseScenario is the name of the scenario that has a survey's own settings.
const BaseScenario = "base"

// maxCases bounds what sweeps can ask for.
const maxCases = 2000

// Scenario is one entry under scenarios: a name, and any settings that differ
// from those of the scenario that it extends.
type Scenario struct {
	Name        string             `yaml:"name" doc:"Name of the scenario in every table. One named base changes the scenario that all others start from."`
	Description string             `yaml:"description" doc:"A line about the scenario, for the comparison table."`
	Extends     string             `yaml:"extends" doc:"Scenario whose settings this one starts from; base if left out."`
	Redesign    *bool              `yaml:"redesign" doc:"If false, the schemes and their designs are held as the scenario that it extends chose them. It is inherited, and true in base."`
	Set         map[string]float64 `yaml:"set" doc:"Single numbers to change, by setting, such as tariff.premium.term_years: 15. The rest of the tariff stays."`
	Sweep       map[string]Steps   `yaml:"sweep" doc:"Numbers to try, by setting. Each value, or each combination of values, becomes a scenario."`
	Target      *Target            `yaml:"target" doc:"A capacity or output to unlock: the scenario takes the lowest price, premium or grant that does so."`
	Changes     settings.Rest      `yaml:",rest"`
}

// Validate refuses a scenario without a name, and a base that is not one plain case.
func (s Scenario) Validate() error {
	if strings.TrimSpace(s.Name) == "" {
		return errors.New("has no name; add one, such as name: flat-90")
	}
	if s.Name == BaseScenario && (s.Extends != "" || len(s.Sweep) > 0 || s.Target != nil || s.Redesign != nil && !*s.Redesign) {
		return errors.New("base is what the others start from and are compared with, so it takes no extends, sweep, target or redesign: false; give this scenario another name")
	}
	return nil
}

// Steps are the values of one swept setting. A plain list stands for Values.
type Steps struct {
	Values []float64 `yaml:"values" shorthand:"true" doc:"The values to try."`
	From   *float64  `yaml:"from" doc:"First value of an even series."`
	To     *float64  `yaml:"to" doc:"Last value of the series, if a whole number of steps reaches it."`
	Step   *float64  `yaml:"step" doc:"Distance between the values of the series." range:"(0,"`
}

// Validate refuses steps that give no value, or too many.
func (s Steps) Validate() error {
	series := s.From != nil && s.To != nil && s.Step != nil
	switch {
	case len(s.Values) > 0 && s.From == nil && s.To == nil && s.Step == nil:
		return nil
	case len(s.Values) > 0 || !series:
		return errors.New("give either a list of values, or from, to and step")
	case *s.To < *s.From:
		return fmt.Errorf("to: %g is below from, %g", *s.To, *s.From)
	case (*s.To-*s.From) / *s.Step >= maxCases:
		return fmt.Errorf("step: %g gives more than %d values; take a longer step", *s.Step, maxCases)
	}
	return nil
}

func (s Steps) values() []float64 {
	if len(s.Values) > 0 {
		return s.Values
	}
	values := make([]float64, int(math.Floor((*s.To-*s.From) / *s.Step + 1e-9))+1)
	for i := range values {
		// Twelve digits drop the binary dust of sums such as 0.1 + 0.2.
		values[i], _ = strconv.ParseFloat(strconv.FormatFloat(*s.From+float64(i)**s.Step, 'g', 12, 64), 64)
		if math.Abs(values[i]) < 1e-9**s.Step {
			values[i] = 0
		}
	}
	return values
}

// Target is the inverse question: what unlocks this much at the hurdle rate?
type Target struct {
	CapacityMW *float64 `yaml:"capacity_mw" doc:"Capacity to unlock, in MW." range:"(0,"`
	EnergyGWh  *float64 `yaml:"energy_gwh" doc:"Yearly output to unlock, in GWh." range:"(0,"`
	By         string   `yaml:"by" doc:"What to vary: a flat price, a flat premium, or the share of capital that is granted." enum:"price,premium,grant"`
	HurdleRate *float64 `yaml:"hurdle_rate" doc:"IRR that a scheme must reach to count, as a fraction; finance.hurdle_rate if left out." range:"0,0.5"`
	Max        *float64 `yaml:"max" doc:"Highest price or premium of a MWh, or highest grant share, to try. If left out, it is a hundred times the scenario's own price, or the whole capital cost." range:"(0,"`
}

// Validate refuses a target that is not one question.
func (t Target) Validate() error {
	switch {
	case (t.CapacityMW == nil) == (t.EnergyGWh == nil):
		return errors.New("give either capacity_mw or energy_gwh")
	case t.By == "":
		return errors.New("does not say what to vary; add by: price, premium or grant")
	case t.By == "grant" && t.Max != nil && *t.Max > 1:
		return fmt.Errorf("max: %g is not a share of the capital; write 0.5 for 50%%", *t.Max)
	}
	return nil
}
