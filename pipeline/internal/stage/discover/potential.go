package discover

import (
	"math"

	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// The technical potential has an intake or a powerhouse about this often.
const technicalStepM = 150

// potential returns the basin's gross and technical potential by region.
//
// The gross potential is the power of the mean flow falling to the sea. The
// technical potential is the set of schemes with most energy, whatever they
// cost, each built for the mean flow and within the limits of the screen.
func (b *basin) potential() ([]tables.Potential, error) {
	gross := make([]float64, len(b.lands))
	for _, i := range b.searched[1:] {
		st := &b.stations[i]
		if fallM := b.Rivers.Profile(b.Mouth+i).WaterM - b.Rivers.Profile(b.Mouth+st.down).WaterM; fallM > 0 {
			gross[st.land] += physics.Gravity * float64(st.meanM3S) * fallM
		}
	}
	sums := totals{}
	for g, kw := range gross {
		if kw > 0 {
			sums.add(tables.Potential{Region: b.lands[g].Region, Stage: tables.Gross, CapacityKW: kw, EnergyMWh: kw * physics.MWhPerKWYear})
		}
	}

	settings := &b.env.Survey.Search
	limits := &b.env.Survey.Screening
	isStop := func(i int32) bool {
		st := &b.stations[i]
		return st.lake || st.down < 0 || math.Floor(st.distanceM/technicalStepM) != math.Floor(b.stations[st.down].distanceM/technicalStepM)
	}
	var reaches []network.Reach
	var energyMWh, capacityKW []float64
	visit := func(l *layout) {
		intake := &b.stations[l.top]
		powerhouse := b.stations[l.foot].down
		perM3S := physics.Gravity * settings.Efficiency * l.headM
		kw := perM3S * float64(intake.meanM3S)
		if kw < limits.MinCapacityKW || kw > limits.MaxCapacityKW || !isStop(powerhouse) {
			return
		}
		if kw < limits.MinRemoteCapacityKW && !b.accessAt(powerhouse).OnSiteDemand {
			return
		}
		reaches = append(reaches, b.reach(l.top, l.foot))
		capacityKW = append(capacityKW, kw)
		energyMWh = append(energyMWh, perM3S*float64(intake.waterM3S)*physics.MWhPerKWYear)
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
		region := b.lands[b.stations[reaches[i].Top].land].Region
		sums.add(tables.Potential{
			Region:     region,
			Stage:      tables.Technical,
			Schemes:    1,
			CapacityKW: capacityKW[i],
			EnergyMWh:  energyMWh[i],
		})
	}
	return sums.list(), nil
}
