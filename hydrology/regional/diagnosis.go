package regional

// Diagnosis is what a fit learnt besides its coefficients.
type Diagnosis struct {
	// Trials holds every form that was tried for each set of layers.
	Trials []Trial
	// Influence holds one entry for each gauge, from the best variant that used it.
	Influence []Influence
}

// Trial is the score of one form of model.
type Trial struct {
	Variant, Form string
	// Score is the geometric mean error of runoff and Q95 with each group of
	// gauges held out in turn, in standard deviations.
	Score  float64
	Chosen bool
}

// Influence says how far a gauge was believed.
type Influence struct {
	// Weight is the least of the gauge's weights in runoff and in the shape of
	// the curve: about 1 for most gauges, and NaN for one that was not used.
	Weight float64
	// Cause is the likely reason for a weight under a half, and otherwise "".
	Cause string
}

// keepLeast keeps the gauge's least weight. The sign of residual says whether
// the gauge lies above or below the fit.
func (in *Influence) keepLeast(target int, weight, residual float64, marked bool) {
	if marked {
		weight /= influencedNoise
	}
	if weight >= in.Weight {
		return
	}
	in.Weight = weight
	switch {
	case weight > 0.5: // Believed, so no cause is given.
	case marked:
		in.Cause = "marked as influenced in the table"
	case target == targetRunoff && residual > 0:
		in.Cause = "more runoff than its like: groundwater or water brought in from outside"
	case target == targetRunoff:
		in.Cause = "less runoff than its like: abstraction, or groundwater lost to other catchments"
	case residual > 0:
		in.Cause = "steadier than its like: regulation, effluent or groundwater"
	default:
		in.Cause = "lower in dry weather than its like: abstraction, a reservoir or a leaking bed"
	}
}
