package design

import (
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
)

var blankDesign = batch.Blank[site.Design]()

// Design rebuilds a stored option in full, on the site's flows and the stage's
// settings. Where those made the option, its figures come out the same.
func (st *Stage) Design(s *site.Site, o *site.Option) (site.Design, error) {
	in, err := st.Inputs(s)
	if err != nil {
		return blankDesign, err
	}
	return st.build(&in, o.Choice())
}

// build returns the scheme of a fixed design.
func (st *Stage) build(in *Inputs, c plant.Choice) (site.Design, error) {
	out := blankDesign
	var err error
	if out.Option, err = st.Designer.Evaluate(in.Site, c); err != nil {
		return blankDesign, err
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

// Hold returns a stored option's design with the yield and cost that the site's
// flows and the stage's settings now give it.
func (st *Stage) Hold(s *site.Site, o *site.Option) (site.Option, error) {
	in, err := st.Inputs(s)
	if err != nil {
		return site.Option{}, err
	}
	full, err := st.Designer.Evaluate(in.Site, o.Choice())
	if err != nil {
		return site.Option{}, err
	}
	return storedOption(&full, st.Costs.Estimate(&in.Works, &full).Total()), nil
}

// SizeTo returns an option like the given one whose capacity is just under
// capacityKW, and whether the site allows one.
func (st *Stage) SizeTo(s *site.Site, like *site.Option, capacityKW float64) (site.Option, bool) {
	in, err := st.Inputs(s)
	if err != nil {
		return site.Option{}, false
	}
	full, err := st.Designer.Evaluate(in.Site, like.Choice())
	if err != nil {
		return site.Option{}, false
	}
	full, ok := st.Designer.SizeTo(in.Site, full, capacityKW)
	if !ok {
		return site.Option{}, false
	}
	return storedOption(&full, st.Costs.Estimate(&in.Works, &full).Total()), true
}
