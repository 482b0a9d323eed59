package discover

import (
	"math"

	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// The technical potential has an intake or a powerhouse about this often.
const technicalStepM = 150

// potential returns the basin's gross and technical potential, and that of its dams, by region.
func (b *basin) potential() ([]tables.Potential, error) {
	sums := totals{}
	b.addGross(sums)
	b.addDams(sums)
	if err := b.addTechnical(sums); err != nil {
		return nil, err
	}
	return sums.list(), nil
}

// addGross adds the power of the mean flow falling to the sea.
func (b *basin) addGross(sums totals) {
	gross := make([]float64, len(b.lands))
	for _, i := range b.searched[1:] {
		st := &b.stations[i]
		fallM := b.Rivers.Profile(b.Mouth+i).WaterM - b.Rivers.Profile(b.Mouth+st.down).WaterM
		if fallM > 0 {
			gross[st.land] += physics.Gravity * float64(st.meanM3S) * fallM
		}
	}
	for land, kw := range gross {
		if kw > 0 {
			sums.add(tables.Potential{
				Region:     b.lands[land].Region,
				Stage:      tables.Gross,
				CapacityKW: kw,
				EnergyMWh:  kw * physics.MWhPerKWYear,
			})
		}
	}
}

// isTechnicalStep reports whether the technical potential may have works at a station.
func (b *basin) isTechnicalStep(i int32) bool {
	st := &b.stations[i]
	if st.lake || st.down < 0 {
		return true
	}
	step := math.Floor(st.distanceM / technicalStepM)
	stepBelow := math.Floor(b.stations[st.down].distanceM / technicalStepM)
	return step != stepBelow
}

// addTechnical adds the set of schemes with most energy, whatever they cost, each
// built for the mean flow and within the limits of the screen.
func (b *basin) addTechnical(sums totals) error {
	settings := &b.env.Survey.Search
	limits := &b.env.Survey.Screening
	var reaches []network.Reach
	var energyMWh, capacityKW []float64
	visit := func(l *layout) {
		intake := &b.stations[l.top]
		powerhouse := b.stations[l.foot].down
		kwPerM3S := physics.Gravity * settings.Efficiency * l.headM
		kw := kwPerM3S * float64(intake.meanM3S)
		if kw < limits.MinCapacityKW || kw > limits.MaxCapacityKW || !b.isTechnicalStep(powerhouse) {
			return
		}
		if kw < limits.MinRemoteCapacityKW && !b.accessAt(powerhouse).OnSiteDemand {
			return
		}
		reaches = append(reaches, b.reach(l.top, l.foot))
		capacityKW = append(capacityKW, kw)
		energyMWh = append(energyMWh, kwPerM3S*float64(intake.waterM3S)*physics.MWhPerKWYear)
	}
	for _, top := range b.searched {
		if b.isTechnicalStep(top) {
			b.walk(top, visit)
		}
	}
	tree, err := network.NewTree(reaches, settings.MinSpacingM)
	if err != nil {
		return err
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
	return nil
}
