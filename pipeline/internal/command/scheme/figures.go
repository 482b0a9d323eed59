package scheme

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/pipeline/internal/render/chart"
)

// section is a headed list of figures, as the text and the page both show them.
type section struct {
	Title string
	Rows  []row
}

type row struct {
	Label, Value string
}

// number writes three significant figures, or a whole number in groups of three.
func number(x float64) string {
	if math.Abs(x) < 100 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
		return strconv.FormatFloat(rounded+0, 'f', -1, 64) // Adding 0 turns -0 into 0.
	}
	text := chart.GroupThousands(strconv.FormatFloat(math.Abs(x), 'f', 0, 64))
	if x < 0 {
		return "-" + text
	}
	return text
}

// add appends a row whose %s are the numbers. It adds nothing if one is NaN or infinite.
func (s *section) add(label, format string, numbers ...float64) {
	texts := make([]any, len(numbers))
	for i, x := range numbers {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return
		}
		texts[i] = number(x)
	}
	s.Rows = append(s.Rows, row{Label: label, Value: fmt.Sprintf(format, texts...)})
}

func (s *section) addText(label, text string) {
	if text != "" {
		s.Rows = append(s.Rows, row{Label: label, Value: text})
	}
}

// ifPositive returns NaN for a figure of zero or less, so that its row is left out.
func ifPositive(x float64) float64 {
	if x > 0 {
		return x
	}
	return math.NaN()
}

func (sh *Sheet) headline() string {
	switch {
	case sh.Store != nil:
		return fmt.Sprintf("A pumped store of %s MWh, with a round trip of %.0f%%.", number(sh.Store.OutputMWh), 100*sh.Store.RoundTrip)
	case sh.Tidal != nil:
		return fmt.Sprintf("A tidal barrage of %s kW, making %s MWh a year.", number(sh.Tidal.CapacityKW), number(sh.Tidal.EnergyMWh))
	}
	returns := "It never repays that."
	if irr := sh.Economics.IRR; !math.IsNaN(irr) {
		returns = fmt.Sprintf("Its IRR is %.1f%%, against a hurdle of %s%%.", 100*irr, number(100*sh.hurdleRate))
	} else if sh.Economics.Grant >= sh.Economics.CapitalCost {
		returns = "A grant pays for all of it, so it has no IRR."
	}
	return fmt.Sprintf("%s kW, making %s MWh a year, for %s %s. %s",
		number(sh.Scheme.CapacityKW), number(sh.Scheme.EnergyMWh), sh.Currency, number(sh.Economics.CapitalCost), returns)
}

func (sh *Sheet) basis() string {
	if sh.Hydro == nil {
		return "Energy only: this kind of scheme is not costed."
	}
	return fmt.Sprintf("Preset %s, scenario %s, cost model %s. Money is %s of %d.", sh.Preset, sh.Scenario, sh.CostModel, sh.Currency, sh.PriceYear)
}

func (sh *Sheet) sections() []section {
	switch {
	case sh.Store != nil:
		s := section{Title: "One cycle"}
		c := sh.Store
		s.add("Energy in", "%s MWh", c.InputMWh)
		s.add("Energy stored", "%s MWh", c.StoredMWh)
		s.add("Energy out", "%s MWh", c.OutputMWh)
		s.add("At full output", "%s hours at %s m³/s", c.Hours, c.FlowM3S)
		return []section{s}
	case sh.Tidal != nil:
		s := section{Title: "Energy in the oil"}
		for i, class := range sh.tides {
			s.add("Range of "+number(class.rangeM)+" m", "%s tides of %s kWh", class.tidesPerYear, sh.Tidal.OilKWh[i])
		}
		s.add("All tides", "%s MWh a year", sh.Tidal.OilMWh)
		return []section{s}
	}
	return []section{sh.yield(), sh.machines(), sh.waterways(), sh.money()}
}

func (h *Hydro) yield() section {
	s := section{Title: "Water and energy"}
	w := &h.Site
	o := &h.Scheme
	s.add("Head, gross and net", "%s and %s m", w.GrossHeadM, o.NetHeadM)
	s.add("Catchment", "%s km²", w.AreaKM2)
	s.add("Mean flow and Q95", "%s and %s m³/s", w.MeanFlowM3S, w.Q95M3S)
	s.add("Reserved flow", "%s m³/s", w.ReservedM3S)
	s.add("Design flow", "%s m³/s", o.DesignFlowM3S)
	s.add("Capacity, and firm", "%s and %s kW", o.CapacityKW, o.FirmKW)
	s.add("Energy", "%s MWh a year", o.EnergyMWh)
	s.add("Load factor", "%s%%", o.EnergyMWh/o.CapacityKW/physics.MWhPerKWYear*100)
	s.add("Excess to the load", "%s MWh a year", ifPositive(o.ExcessMWh))
	if d := h.Daily; d != nil {
		s.add("Day by day", "%s MWh a year, %s kW firm", d.EnergyMWh, d.FirmKW)
		s.add("In a dry year", "%s MWh", d.DryYearMWh)
		s.add("Peak hours", "%s MWh; with the pond %s", d.PeakMWh, d.PondPeakMWh)
		s.add("Revenue gained by the pond", "%s%%", 100*d.PondGain)
	} else {
		s.add("Peak hours", "%s MWh; with the pond %s", o.PeakMWh, o.PondPeakMWh)
	}
	s.add("CO₂ avoided", "%s t a year", ifPositive(h.Economics.CO2AvoidedT))
	return s
}

func (h *Hydro) machines() section {
	s := section{Title: "Machines"}
	o := &h.Scheme
	s.addText("Turbines", fmt.Sprintf("%d × %s", o.Units, o.Turbine))
	s.addText("Types that suit", strings.Join(h.Suitable, ", "))
	s.add("Water to wire", "%s%% at design flow", 100*o.CapacityKW/(physics.Gravity*o.DesignFlowM3S*o.NetHeadM))
	s.add("Cell length and depth", "%s m", o.OscillatorSizeM)
	s.add("Speed, and runaway", "%s and %s rpm", o.SpeedRPM, o.RunawayRPM)
	s.add("Specific speed nQE", "%s", o.SpecificSpeed)
	s.add("Runner diameter", "%s m", o.DiameterM)
	s.add("Inlet diameter", "%s m", o.InletDiameterM)
	s.add("Hub diameter", "%s m", o.HubDiameterM)
	s.add("Jets on each wheel", "%s, of %s m", float64(h.jets), o.JetDiameterM)
	s.add("Bucket width", "%s m", o.BucketWidthM)
	s.add("Setting over tailwater", "at most %s m (σ %s)", o.SettingM, o.Sigma)
	if o.DriveRatio > 1 {
		s.add("Speed increaser", "%s to 1", o.DriveRatio)
	}
	s.add("Generators", o.Generator+", %s kVA, %s rpm", o.GeneratorKVA, o.GeneratorRPM)
	if like := h.Similar; like != nil {
		s.add("Similar turbine", "%s m³/s at %s rpm", like.FlowM3S, like.SpeedRPM)
	}
	return s
}

func (h *Hydro) waterways() section {
	s := section{Title: "Waterways"}
	o := &h.Scheme
	s.add("Screen", "%s m², loss %s mm", o.ScreenAreaM2, 1e3*o.ScreenLossM)
	s.add("Settling basin", "%s × %s × %s m", o.BasinLengthM, o.BasinWidthM, o.BasinDepthM)
	s.add("Leat", "%s × %s × %s m at 1 in %s", h.Site.LeatM, o.LeatWidthM, o.LeatDepthM, 1/o.LeatSlope)
	s.add("Submergence of inlet", "%s m", o.SubmergenceM)
	s.add("Pipeline", "%s × %s m, bore %s m", ifPositive(float64(o.Pipes)), o.PipelineM, o.PipeDiameterM)
	s.add("Ramos's economic bore", "%s m", o.EconomicDiameterM)
	s.add("Wall at the foot", "%s mm, "+strings.ReplaceAll(o.Material, "%", "%%"), o.WallMM)
	s.add("Velocity; wave speed", "%s and %s m/s", o.VelocityMS, o.WaveSpeedMS)
	s.add("Water starting time", "%s s", o.StartingS)
	s.add("Joukowsky surge", "%s m", o.JoukowskyM)
	s.add("Design surge", "%s m, closing in %s s", o.SurgeM, o.ClosureS)
	if c := h.Closure; c != nil {
		s.add("Simulated surge", "%s m", c.SurgeM)
		s.add("Surge tank", "%s m across, rising %s m", c.TankDiameterM, c.TankRiseM)
		s.add("Its period", "%s s", c.TankPeriodS)
	}
	return s
}

func (h *Hydro) money() section {
	s := section{Title: "Money"}
	e := &h.Economics
	c := &h.Scheme.Comparison
	s.add("Capital cost", "%s (%s a kW)", e.CapitalCost, e.CapitalCost/h.Scheme.CapacityKW)
	if c.Spread > 1 {
		s.add("By the four models", "%s to %s", min(c.Jones, c.RETScreen, c.Aggidis, c.ORNL), max(c.Jones, c.RETScreen, c.Aggidis, c.ORNL))
	}
	s.add("Grant", "%s", ifPositive(e.Grant))
	s.add("Gross revenue", "%s in the first year", e.GrossRevenue)
	s.add("Net revenue", "%s in the first year", e.NetRevenue)
	s.add("IRR", "%s%%", 100*e.IRR)
	s.add("IRR on equity", "%s%%", 100*e.EquityIRR)
	s.add("NPV", "%s at %s%%", e.NPV, 100*h.discountRate)
	s.add("Levelised cost", "%s a MWh", e.LCOEPerMWh)
	s.add("Break-even price", "%s a MWh", e.BreakEvenPerMWh)
	s.add("Benefit over cost", "%s", e.BenefitCost)
	s.add("Payback", "%s years", e.PaybackYears)
	s.add("Discounted payback", "%s years", e.DiscountedPaybackYears)
	return s
}

// componentLabel turns a component's key into words.
func componentLabel(name string) string {
	if name == "other" {
		return "Other works"
	}
	return strings.ToUpper(name[:1]) + strings.NewReplacer("_generator", "-generators", "_", " ").Replace(name[1:])
}
