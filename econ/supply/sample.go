package supply

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Site is one site of a desk survey, some of whose sites were then visited.
type Site struct {
	HeadM, CapacityKW float64 // from the desk survey; they set the class
	Desk              float64 // the quantity to be totalled, from the desk survey
	Visited, Accepted bool
	Revised           float64 // the same quantity after the visit, if accepted
}

// Stratum is one row of Jones's Table 5.2, or their total.
type Stratum struct {
	Class
	Sites        int     `col:"sites" doc:"Sites in the desk survey."`
	Visited      int     `col:"visited" doc:"Sites visited."`
	Accepted     int     `col:"accepted" doc:"Sites accepted on the visit."`
	Desk         float64 `col:"desk_total" doc:"Total of all sites in the desk survey (W)."`
	AcceptedDesk float64 `col:"accepted_desk" doc:"Total of the accepted sites in the desk survey (X)."`
	Revised      float64 `col:"accepted_revised" doc:"Total of the accepted sites after the visits (Y)."`
	Unsampled    float64 `col:"unsampled_desk" doc:"Desk total of the classes with no visit, which the estimate leaves out."`
	Estimate     float64 `col:"estimate" doc:"W times the share accepted times Y over X; null for a class with no visit."`
	Low          float64 `col:"low" doc:"Lower end of the confidence interval; null where no class has two visits."`
	High         float64 `col:"high" doc:"Upper end of the confidence interval."`
}

// ownVarianceVisits is the sample from which a class's own variance is trusted.
// Smaller ones, which often agree by chance, take the pooled variance of all
// classes. The number is assumed.
const ownVarianceVisits = 10

// Extrapolate estimates the true total of all sites from those that were
// visited, class by class, as Jones (1988) does in §5.3.3. It returns the
// classes that have sites, and their total.
//
// The interval is not Jones's. It linearises his estimator, allows for the
// finite number of sites, and assumes that visits were drawn at random within
// each class. A class that was visited in full counts as it was found.
func Extrapolate(sites []Site, c Classes, confidence float64) (strata []Stratum, total Stratum) {
	all := make([]Stratum, c.count())
	for _, s := range sites {
		all[c.of(s.HeadM, s.CapacityKW)].count(s)
		total.count(s)
	}
	squares := make([]float64, len(all))
	for _, s := range sites {
		if class := c.of(s.HeadM, s.CapacityKW); s.Visited {
			u := all[class].influence(s)
			squares[class] += u * u
		}
	}
	var pooledSquares, degreesOfFreedom float64
	for class, stratum := range all {
		pooledSquares += squares[class]
		degreesOfFreedom += float64(max(stratum.Visited-1, 0))
	}
	t := math.NaN()
	if degreesOfFreedom > 0 {
		t = distuv.StudentsT{Sigma: 1, Nu: degreesOfFreedom}.Quantile((1 + confidence) / 2)
	}
	totalVariance := 0.0
	for class, stratum := range all {
		if stratum.Sites == 0 {
			continue
		}
		stratum.Class = c.name(class)
		n := float64(stratum.Visited)
		variance := 0.0
		switch {
		case stratum.Visited == 0:
			stratum.Estimate = math.NaN()
			stratum.Unsampled = stratum.Desk
			total.Unsampled += stratum.Desk
		case stratum.Visited == stratum.Sites:
			stratum.Estimate = stratum.Revised
		default:
			if stratum.Accepted > 0 {
				stratum.Estimate = stratum.Desk * float64(stratum.Accepted) / n * stratum.Revised / stratum.AcceptedDesk
			}
			sampleVariance := pooledSquares / degreesOfFreedom
			if stratum.Visited >= ownVarianceVisits {
				sampleVariance = squares[class] / (n - 1)
			}
			// The bracket is the finite population correction.
			variance = stratum.Desk * stratum.Desk * (1 - n/float64(stratum.Sites)) * sampleVariance / n
		}
		if stratum.Visited > 0 {
			total.Estimate += stratum.Estimate
			totalVariance += variance
		}
		stratum.bound(t, variance)
		strata = append(strata, stratum)
	}
	total.Class = Class{Head: "all", Capacity: "all"}
	total.bound(t, totalVariance)
	return strata, total
}

func (h *Stratum) count(s Site) {
	h.Sites++
	h.Desk += s.Desk
	if s.Visited {
		h.Visited++
	}
	if s.Visited && s.Accepted {
		h.Accepted++
		h.AcceptedDesk += s.Desk
		h.Revised += s.Revised
	}
}

// influence returns the influence function of the estimate at one visit, as a
// share of the desk total.
func (h *Stratum) influence(s Site) float64 {
	if h.Accepted == 0 {
		return 0
	}
	success := float64(h.Accepted) / float64(h.Visited)
	revision := h.Revised / h.AcceptedDesk
	if !s.Accepted {
		return -revision * success
	}
	return revision*(1-success) + (s.Revised-revision*s.Desk)*float64(h.Accepted)/h.AcceptedDesk
}

// bound sets the confidence interval from Student's t, and keeps it above what
// the visits have already found.
func (h *Stratum) bound(t, variance float64) {
	halfWidth := 0.0
	if variance != 0 {
		halfWidth = t * math.Sqrt(variance)
	}
	h.Low = max(h.Estimate-halfWidth, min(h.Revised, h.Estimate))
	h.High = h.Estimate + halfWidth
}
