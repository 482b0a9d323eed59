package report

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// The slider moves in steps of a quarter of a point, and also stops at each
// scenario's own hurdle rate.
const (
	stopsPerUnit = 400
	highestRate  = 0.5
)

// scenario is the Scenario of web/data.js.
type scenario struct {
	Name        string        `json:"name"`
	Description string        `json:"description"`
	Hurdle      int           `json:"hurdle"`
	Count       int           `json:"count"`
	Schemes     []int         `json:"schemes"`
	Sums        *sums         `json:"sums"`
	Low         *sums         `json:"low"`
	High        *sums         `json:"high"`
	Envelope    [][2]float64  `json:"envelope"`
	PublicCost  *float64      `json:"publicCost"`
	Funnel      []funnelStage `json:"funnel"`
	Detail      string        `json:"detail"`

	next int               // the highest stop that has no totals yet
	last tables.CurvePoint // the last row so far
}

// totalDigits are the significant digits that the page keeps of a total.
const totalDigits = 9

// sums holds a total for each stop of the slider.
type sums struct {
	KW   []float64 `json:"kw"`
	MWh  []float64 `json:"mwh"`
	Cost []float64 `json:"cost"`
}

func newSums(stops int) *sums {
	return &sums{KW: make([]float64, stops), MWh: make([]float64, stops), Cost: make([]float64, stops)}
}

func (s *sums) set(stop int, total [3]float64) {
	s.KW[stop] = rounded(total[tables.BandCapacity], totalDigits)
	s.MWh[stop] = rounded(total[tables.BandEnergy], totalDigits)
	s.Cost[stop] = rounded(total[tables.BandCost], totalDigits)
}

// readScenarios returns the scenarios with their totals at each of the slider's rates.
func readScenarios(ctx context.Context, dir string, l limits) (scenarios []*scenario, rates []float64, omitted int, err error) {
	compared, err := tables.Comparison.ReadIfPresent(ctx, dir)
	if err != nil {
		return nil, nil, 0, err
	}
	if len(compared) == 0 {
		return nil, nil, 0, fmt.Errorf("%s: missing or empty, so there is nothing to report; run the survey again", tables.Comparison.Path(dir))
	}
	omitted = max(0, len(compared)-l.scenarios)
	compared = compared[:len(compared)-omitted]
	rates = sliderRates(compared)
	byName := map[string]*scenario{}
	for _, c := range compared {
		s := &scenario{
			Name:        c.Scenario,
			Description: sentences(clipped(c.Description, longestNote), c.Answer),
			Hurdle:      max(0, slices.Index(rates, c.HurdleRate)),
			PublicCost:  roundedOrNil(c.PublicCost, totalDigits),
			Schemes:     make([]int, len(rates)),
			Sums:        newSums(len(rates)),
			next:        len(rates) - 1,
		}
		scenarios = append(scenarios, s)
		byName[s.Name] = s
	}

	var s *scenario
	err = tables.Curves.Scan(ctx, dir, func(r *tables.CurvePoint) error {
		if s == nil || s.Name != r.Scenario {
			s = byName[r.Scenario]
			if s == nil {
				return tables.ErrEnough
			}
		}
		s.add(r, rates)
		return nil
	})
	if err != nil {
		return nil, nil, 0, err
	}
	for _, s := range scenarios {
		s.fillStops(nil, rates)
	}
	rates = trimRates(scenarios, rates)

	envelope, err := tables.Envelope.ReadIfPresent(ctx, dir)
	if err != nil {
		return nil, nil, 0, err
	}
	for _, r := range envelope {
		if s := byName[r.Scenario]; s != nil {
			s.Envelope = append(s.Envelope, [2]float64{r.HurdleRate, rounded(r.CapacityKW, 6)})
		}
	}
	return scenarios, rates, omitted, addFunnels(ctx, dir, scenarios)
}

func sliderRates(compared []tables.ScenarioTotal) (rates []float64) {
	for i := 0.0; i <= highestRate*stopsPerUnit; i++ {
		rates = append(rates, i/stopsPerUnit)
	}
	for _, c := range compared {
		if !math.IsNaN(c.HurdleRate) {
			rates = append(rates, c.HurdleRate)
		}
	}
	slices.Sort(rates)
	return slices.Compact(rates)
}

// level returns how many of some rising thresholds a value reaches. NaN reaches none.
func level(value float64, thresholds []float64) int {
	return sort.Search(len(thresholds), func(i int) bool { return !(value >= thresholds[i]) })
}

// add takes the next row of a curve, whose IRRs fall.
func (s *scenario) add(r *tables.CurvePoint, rates []float64) {
	if s.Count == 0 && hasBand(r) {
		s.Low = newSums(len(rates))
		s.High = newSums(len(rates))
	}
	s.fillStops(r, rates)
	s.Count++
	s.last = *r
}

func hasBand(r *tables.CurvePoint) bool {
	return !slices.ContainsFunc(r.Low[:], math.IsNaN) && !slices.ContainsFunc(r.High[:], math.IsNaN)
}

// fillStops gives the totals so far to every stop that the row r falls short of, or
// to all that remain if r is nil. The range is known only at each row's IRR, so
// it is interpolated.
func (s *scenario) fillStops(r *tables.CurvePoint, rates []float64) {
	for ; s.next >= 0; s.next-- {
		if r != nil && r.IRR >= rates[s.next] {
			return
		}
		s.Schemes[s.next] = s.Count
		s.Sums.set(s.next, [...]float64{
			tables.BandCapacity: s.last.CapacityKW,
			tables.BandEnergy:   s.last.EnergyMWh,
			tables.BandCost:     s.last.CapitalCost,
		})
		if s.Low == nil || s.Count == 0 {
			continue
		}
		low := s.last.Low
		high := s.last.High
		if r != nil && !math.IsNaN(r.IRR+r.Low[tables.BandCapacity]) {
			share := (s.last.IRR - rates[s.next]) / (s.last.IRR - r.IRR)
			for i := range low {
				low[i] += share * (r.Low[i] - low[i])
				high[i] += share * (r.High[i] - high[i])
			}
		}
		s.Low.set(s.next, low)
		s.High.set(s.next, high)
	}
}

// trimRates ends the slider at the first multiple of 5% past which the first
// scenario has next to nothing left, and no other has much.
func trimRates(scenarios []*scenario, rates []float64) []float64 {
	const leastRate, negligible, much = 0.15, 0.02, 0.15
	end := len(rates)
	for i, rate := range rates {
		matters := func(s *scenario) bool {
			share := much
			if s == scenarios[0] {
				share = negligible
			}
			return s.Hurdle >= i || s.Sums.KW[i] > share*s.Sums.KW[0]
		}
		isMultipleOfFivePercent := rate == math.Round(rate*20)/20
		if rate >= leastRate && isMultipleOfFivePercent && !slices.ContainsFunc(scenarios, matters) {
			end = i + 1
			break
		}
	}
	for _, s := range scenarios {
		s.Schemes = s.Schemes[:end]
		for _, t := range []*sums{s.Sums, s.Low, s.High} {
			if t != nil {
				t.KW = t.KW[:end]
				t.MWh = t.MWh[:end]
				t.Cost = t.Cost[:end]
			}
		}
	}
	return rates[:end]
}

// headline is a scenario's answer, for a reader whose viewer runs no script.
type headline struct {
	Name  string
	Cells []string
}

func headlines(v survey) (all []headline) {
	for _, s := range v.Scenarios {
		i := s.Hurdle
		all = append(all, headline{Name: s.Name, Cells: []string{
			percent(v.Rates[i]),
			formatNumber(float64(s.Schemes[i])),
			formatNumber(s.Sums.KW[i] / 1e3),
			formatNumber(s.Sums.MWh[i] / 1e3),
			v.Currency + formatNumber(s.Sums.Cost[i]/1e6) + " million",
		}})
	}
	return all
}
