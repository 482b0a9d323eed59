package design

import (
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Scheme holds the engineering columns of a chosen option. Its capital cost is
// the total of its Breakdown.
type Scheme struct {
	plant.Option
	PipelineM     float64 `col:"pipeline_m" doc:"Length of pipe that is costed, in m."`
	TransmissionM float64 `col:"transmission_m" doc:"Length of line that is costed, in m."`
	AccessRoadM   float64 `col:"access_road_m" doc:"Length of road that is costed, in m."`
	cost.Breakdown
	// Comparison is blank unless costs.compare is set.
	cost.Comparison
	// Detail is blank unless design.details is set.
	plant.Detail
}

var blankScheme = batch.Blank[Scheme]()

func choice(o *site.Option) plant.Choice {
	return plant.Choice{
		Turbine:       o.Turbine,
		Units:         int(o.Units),
		DesignFlowM3S: o.DesignFlowM3S,
		PipeDiameterM: o.PipeDiameterM,
		Pipes:         int(o.Pipes),
		HeadLossM:     o.HeadLossM,
	}
}

// Scheme rebuilds a stored option in full, on the site's flows and the stage's
// settings. Where those made the option, its figures come out the same.
func (st *Stage) Scheme(s *site.Site, o *site.Option) (Scheme, error) {
	in, err := st.Inputs(s)
	if err != nil {
		return blankScheme, err
	}
	return st.Build(&in, choice(o))
}

// Build returns the scheme of a fixed design.
func (st *Stage) Build(in *Inputs, c plant.Choice) (Scheme, error) {
	out := blankScheme
	var err error
	if out.Option, err = st.Designer.Evaluate(in.Site, c); err != nil {
		return blankScheme, err
	}
	out.PipelineM = in.Works.PipelineM
	out.TransmissionM = in.Works.TransmissionM
	out.AccessRoadM = in.Works.AccessRoadM
	out.Breakdown = st.Costs.Estimate(&in.Works, &out.Option)
	if st.survey.Costs.Compare {
		out.Comparison = st.Costs.Compare(&in.Works, &out.Option)
	}
	if st.survey.Design.Details {
		in.Site.Isolated = in.Works.OnSiteDemand && out.CapacityKW < st.survey.Costs.Jones.IsolatedBelowKW
		out.Detail = st.Designer.Detail(&in.Site, &out.Option)
		for _, warning := range out.Warnings() {
			out.Warn(warning)
		}
	}
	for _, warning := range st.Costs.Warnings(&in.Works, &out.Option) {
		out.Warn(warning)
	}
	return out, nil
}

// Scale multiplies every amount of money by factor.
func (s *Scheme) Scale(factor float64) {
	s.Breakdown = s.Breakdown.Scaled(factor)
	c := &s.Comparison
	c.Jones = c.Jones * factor
	c.RETScreen = c.RETScreen * factor
	c.Aggidis = c.Aggidis * factor
	c.ORNL = c.ORNL * factor
}

// Hold returns a stored option's design with the yield and cost that the site's
// flows and the stage's settings now give it.
func (st *Stage) Hold(s *site.Site, o *site.Option) (site.Option, error) {
	in, err := st.Inputs(s)
	if err != nil {
		return site.Option{}, err
	}
	full, err := st.Designer.Evaluate(in.Site, choice(o))
	if err != nil {
		return site.Option{}, err
	}
	return Store(&full, st.Costs.Estimate(&in.Works, &full).Total()), nil
}

// SizeTo returns an option like the given one whose capacity is just under
// capacityKW, and whether the site allows one.
func (st *Stage) SizeTo(s *site.Site, like *site.Option, capacityKW float64) (site.Option, bool) {
	in, err := st.Inputs(s)
	if err != nil {
		return site.Option{}, false
	}
	full, err := st.Designer.Evaluate(in.Site, choice(like))
	if err != nil {
		return site.Option{}, false
	}
	full, ok := st.Designer.SizeTo(in.Site, full, capacityKW)
	if !ok {
		return site.Option{}, false
	}
	return Store(&full, st.Costs.Estimate(&in.Works, &full).Total()), true
}
