package costs

import (
	"cmp"
	"math"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// These stand in for what no project states. All are assumed.
const (
	usualEfficiency    = 0.8 // from gross head to the grid, for a first guess
	usualLoadFactor    = 0.4
	usualFrictionShare = 0.05 // of the gross head
	usualDarcyFactor   = 0.015

	// A project's river only sizes its weir, and tells one machine from another.
	designOverMeanFlow = 1.3
	riverQ95Share      = 0.1
	riverBFI           = 0.4
)

// kwPerFlowHead is the capacity for each m³/s and each metre of gross head.
const kwPerFlowHead = physics.Gravity * usualEfficiency

// minStating is the number of projects that must state a figure for theirs to be typical.
const minStating = 4

// typical is the layout of a project that states none. It comes from the other
// projects, and not from an average river: built schemes are the better sites, and
// to cost them on average sites would make the model seem dearer than it is.
type typical struct {
	settings *configs.Survey
	// A piped project has a head of headAt1KWM × kW^headExponent.
	headAt1KWM, headExponent float64
	pipePerHeadM             float64
	loadFactor               float64
}

func newTypical(s *configs.Survey, projects []*project) typical {
	var logKW, logHead, pipePerHead, loadFactors []float64
	for _, p := range projects {
		loadFactors = append(loadFactors, p.annualMWh/(p.CapacityKW*physics.MWhPerKWYear))
		if headM := p.statedHeadM(); p.Kind == piped && site.Known(headM) {
			pipePerHead = append(pipePerHead, p.PipelineM/headM)
			if site.Known(p.CapacityKW) {
				logKW = append(logKW, math.Log(p.CapacityKW))
				logHead = append(logHead, math.Log(headM))
			}
		}
	}
	t := typical{
		settings:     s,
		headAt1KWM:   s.Calibration.PipedHeadM,
		pipePerHeadM: medianOr(pipePerHead, s.AssumedLayout.PipelinePerHeadM),
		loadFactor:   medianOr(loadFactors, usualLoadFactor),
	}
	if len(logKW) >= minStating {
		intercept, slope := theilSen(logKW, logHead)
		t.headAt1KWM = math.Exp(intercept)
		t.headExponent = slope
	}
	return t
}

// medianOr returns the median of the values that are known, unless too few are.
func medianOr(values []float64, otherwise float64) float64 {
	known := slices.DeleteFunc(values, math.IsNaN)
	if len(known) < minStating {
		return otherwise
	}
	return median(known)
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// theilSen fits a line by the median of the slopes between pairs of points. The
// slope is kept between none and that at which head and flow grow alike.
func theilSen(x, y []float64) (intercept, slope float64) {
	const steepest = 0.5
	var slopes []float64
	for i := range x {
		for j := range i {
			if x[i] != x[j] {
				slopes = append(slopes, (y[i]-y[j])/(x[i]-x[j]))
			}
		}
	}
	slope = min(max(medianOr(slopes, 0), 0), steepest)
	intercepts := make([]float64, len(x))
	for i := range x {
		intercepts[i] = y[i] - slope*x[i]
	}
	return median(intercepts), slope
}

// statedHeadM returns the head that a project states, or that its capacity and flow imply.
func (p *project) statedHeadM() float64 {
	return site.Or(p.GrossHeadM, p.CapacityKW/(kwPerFlowHead*p.DesignFlowM3S))
}

// headOfPipeM returns the head at which a project's own pipe would lose the usual
// share to friction, by the Darcy-Weisbach equation, or NaN.
func (p *project) headOfPipeM() float64 {
	areaM2 := math.Pi * p.pipeDiameterM * p.pipeDiameterM / 4
	lossPerFlowSquared := usualDarcyFactor * p.PipelineM / p.pipeDiameterM / (2 * physics.Gravity * areaM2 * areaM2)
	flowTimesHead := p.CapacityKW / kwPerFlowHead
	return math.Cbrt(lossPerFlowSquared * flowTimesHead * flowTimesHead / usualFrictionShare)
}

// headM returns the likeliest gross head of a project whose capacity is known.
func (t typical) headM(p *project) float64 {
	if p.Kind == weir {
		return site.Or(p.statedHeadM(), t.settings.Calibration.WeirHeadM)
	}
	bySize := t.headAt1KWM * math.Pow(p.CapacityKW, t.headExponent)
	byLength := p.PipelineM / t.pipePerHeadM
	for _, headM := range []float64{p.statedHeadM(), p.headOfPipeM(), byLength} {
		if headM > 0 {
			return headM
		}
	}
	return bySize
}

// complete fills in a project's layout, and designs it by the survey's own rules.
func (t typical) complete(p *project, designs *cost.Search) {
	if !site.Known(p.CapacityKW) {
		p.CapacityKW = site.Or(kwPerFlowHead*p.DesignFlowM3S*p.GrossHeadM, p.annualMWh/(t.loadFactor*physics.MWhPerKWYear))
		p.assume("capacity_kw")
	}
	if !site.Known(p.CapacityKW) {
		p.refuse("it has no size; give capacity_kw, or annual_mwh, or gross_head_m with design_flow_m3s")
		return
	}
	headIsFree := !site.Known(p.GrossHeadM)
	flowIsFree := !site.Known(p.DesignFlowM3S)
	if headIsFree {
		p.GrossHeadM = t.headM(p)
		p.assume("gross_head_m")
	}
	if flowIsFree {
		p.DesignFlowM3S = p.CapacityKW / (kwPerFlowHead * p.GrossHeadM)
		p.assume("design_flow_m3s")
	}
	if !site.Known(p.PipelineM) {
		p.PipelineM = 0
		if p.Kind == piped {
			p.PipelineM = t.pipePerHeadM * p.GrossHeadM
			p.assume("pipeline_m")
		}
	}

	// What was free is moved until the design has the project's capacity.
	const rounds = 5
	for round := 1; ; round++ {
		if err := t.design(p, designs); err != nil {
			p.refuse("it cannot be designed: %v", err)
			return
		}
		shortfall := p.CapacityKW / p.design.CapacityKW
		switch {
		case round < rounds && flowIsFree:
			p.DesignFlowM3S *= shortfall
		case round < rounds && headIsFree:
			p.GrossHeadM *= shortfall
		default:
			p.checkCapacity()
			return
		}
	}
}

func (p *project) checkCapacity() {
	const mostMismatch = 1.5
	if ratio := p.design.CapacityKW / p.CapacityKW; ratio > mostMismatch || ratio < 1/mostMismatch {
		p.refuse("its head and flow give %.0f kW, not %.0f; check their units", p.design.CapacityKW, p.CapacityKW)
	}
}

// design takes the design of a project's layout that has the cheapest energy.
func (t typical) design(p *project, designs *cost.Search) error {
	meanM3S := p.DesignFlowM3S / designOverMeanFlow
	q95M3S := riverQ95Share * meanM3S
	at := plant.Site{
		GrossHeadM:    p.GrossHeadM,
		PipelineM:     p.PipelineM,
		Regime:        flow.FromQ95(meanM3S, q95M3S, riverBFI),
		Take:          flow.ConstantTake(q95M3S),
		MeanFlowM3S:   meanM3S,
		Q95M3S:        q95M3S,
		DesignFlowM3S: p.DesignFlowM3S,
		PipeDiameterM: site.Or(p.pipeDiameterM, 0),
	}
	assumed := &t.settings.AssumedLayout
	p.works = cost.Works{
		MeanFlowM3S:    meanM3S,
		PipelineM:      p.PipelineM,
		TransmissionM:  site.Or(p.gridLineM, assumed.TransmissionM),
		AccessRoadM:    site.Or(p.accessRoadM, assumed.AccessRoadM),
		ExistingCivils: p.Kind == weir,
	}
	front, err := designs.Front(&at, &p.works, nil)
	if err != nil {
		return err
	}
	p.design = slices.MinFunc(front, func(a, b cost.Priced) int {
		return cmp.Compare(a.CapitalCost/a.EnergyMWh, b.CapitalCost/b.EnergyMWh)
	}).Option
	return nil
}
