package costs

import "math"

// Accuracy scores a class of projects, each by a fit that had not seen it. A ratio
// is the model's cost over the published one, and a bias their geometric mean.
type Accuracy struct {
	Class    string `json:"class"`
	Projects int    `json:"projects"`
	// UncalibratedBias is that of the model before the fit.
	UncalibratedBias float64 `json:"uncalibrated_bias"`
	// Bias and MedianMiss compare a budget with a budget, and a final cost with a final cost.
	// The miss is the ratio or its inverse, whichever is greater.
	Bias       float64 `json:"bias"`
	MedianMiss float64 `json:"median_miss"`
	// FinalBias and FinalMedianMiss compare the model's final cost with every figure, budgets too.
	FinalBias       float64 `json:"final_bias"`
	FinalMedianMiss float64 `json:"final_median_miss"`
	// Coverage is the share of the projects within the range from P90 to P10.
	Coverage float64 `json:"coverage"`
}

// classes are the groups of projects that are scored.
var classes = []struct {
	name, kind    string
	aboveKW, toKW float64
}{
	{name: "piped", kind: piped, toKW: math.Inf(1)},
	{name: "piped, to 100 kW", kind: piped, toKW: 100},
	{name: "piped, to 500 kW", kind: piped, aboveKW: 100, toKW: 500},
	{name: "piped, over 500 kW", kind: piped, aboveKW: 500, toKW: math.Inf(1)},
	{name: "weirs", kind: weir, toKW: math.Inf(1)},
}

// accuracyByClass scores each class that has a project.
func accuracyByClass(projects []*project, p10Factor float64) (scores []Accuracy) {
	for _, class := range classes {
		var before, figures, finals logRatios
		for _, p := range projects {
			if p.Kind == class.kind && p.CapacityKW > class.aboveKW && p.CapacityKW <= class.toKW {
				before = append(before, math.Log(p.UncalibratedCost/p.Cost))
				figures = append(figures, math.Log(p.HeldOutFigure/p.Cost))
				finals = append(finals, math.Log(p.HeldOutCost/p.Cost))
			}
		}
		if len(figures) == 0 {
			continue
		}
		scores = append(scores, Accuracy{
			Class:            class.name,
			Projects:         len(figures),
			UncalibratedBias: before.bias(),
			Bias:             figures.bias(),
			MedianMiss:       figures.medianMiss(),
			FinalBias:        finals.bias(),
			FinalMedianMiss:  finals.medianMiss(),
			Coverage:         figures.shareWithin(p10Factor),
		})
	}
	return scores
}

// logRatios are the logarithms of the model's costs over the published ones.
type logRatios []float64

func (r logRatios) bias() float64 {
	var sum float64
	for _, x := range r {
		sum += x
	}
	return math.Exp(sum / float64(len(r)))
}

func (r logRatios) medianMiss() float64 {
	sizes := make([]float64, len(r))
	for i, x := range r {
		sizes[i] = math.Abs(x)
	}
	return math.Exp(median(sizes))
}

func (r logRatios) shareWithin(factor float64) float64 {
	within := 0
	for _, x := range r {
		if math.Abs(x) <= math.Log(factor) {
			within++
		}
	}
	return float64(within) / float64(len(r))
}
