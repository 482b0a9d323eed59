package discover

import (
	"math"

	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/pipeline/internal/funnel"
)

const mwhPerKWYear = 8.766

// The technical potential has an intake or a powerhouse about this often.
const technicalStepM = 150

// potential returns the basin's gross and technical potential by region.
//
// The gross potential is the power of the mean flow falling to the sea. The
// technical potential is the set of schemes with most energy, whatever they
// cost, each built for the mean flow and within the limits of the screen.
func (b *basin) potential() ([]funnel.Potential, error) {
	gross := make([]float64, len(b.grounds))
	for _, i := range b.searched[1:] {
		st := &b.stations[i]
		if fallM := b.Rivers.Profile(b.Mouth+i).WaterM - b.Rivers.Profile(b.Mouth+st.down).WaterM; fallM > 0 {
			gross[st.ground] += kWPerM3SM * float64(st.meanM3S) * fallM
		}
	}
	totals := funnel.Totals{}
	for g, kw := range gross {
		if kw > 0 {
			totals.Add(funnel.Potential{Region: b.grounds[g].Region, Stage: funnel.Gross, CapacityKW: kw, EnergyMWh: kw * mwhPerKWYear})
		}
	}

	settings := &b.job.Survey.Search
	limits := &b.job.Survey.Screening
	isStop := func(i int32) bool {
		st := &b.stations[i]
		return st.lake || st.down < 0 || math.Floor(st.distanceM/technicalStepM) != math.Floor(b.stations[st.down].distanceM/technicalStepM)
	}
	var reaches []network.Reach
	var energyMWh, capacityKW []float64
	visit := func(l *layout) {
		intake := &b.stations[l.top]
		powerhouse := b.stations[l.foot].down
		perM3S := kWPerM3SM * settings.Efficiency * l.headM
		kw := perM3S * float64(intake.meanM3S)
		if kw < limits.MinCapacityKW || kw > limits.MaxCapacityKW || !isStop(powerhouse) ||
			kw < limits.MinRemoteCapacityKW && !b.accessAt(powerhouse).OnSiteDemand {
			return
		}
		reaches = append(reaches, b.reach(l.top, l.foot))
		capacityKW = append(capacityKW, kw)
		energyMWh = append(energyMWh, perM3S*float64(intake.waterM3S)*mwhPerKWYear)
	}
	for _, top := range b.searched {
		if isStop(top) {
			b.walk(top, visit)
		}
	}
	tree, err := network.NewTree(reaches, settings.MinSpacingM)
	if err != nil {
		return nil, err
	}
	for _, i := range tree.Select(energyMWh, nil) {
		region := b.grounds[b.stations[reaches[i].Top].ground].Region
		totals.Add(funnel.Potential{
			Region:     region,
			Stage:      funnel.Technical,
			Schemes:    1,
			CapacityKW: capacityKW[i],
			EnergyMWh:  energyMWh[i],
		})
	}
	return totals.List(), nil
}
