package plant

import (
	"math"
	"slices"

	"github.com/headrace/headrace/hydrology/turbine"
	"github.com/headrace/headrace/hydrology/waterway"
)

// Detail is the engineering of a design. What the scheme lacks, such as a leat
// or a pipe, is NaN.
type Detail struct {
	turbine.Set
	waterway.Intake
	waterway.Channel
	waterway.Penstock
	OscillatorSizeM float64 `col:"oscillator_size_m" doc:"Length and depth of a cell of each oscillator, m."`
	PeakMWh         float64 `col:"peak_mwh" doc:"Energy in the peak hours with no pond, MWh a year; null unless design.pondage.hours is set."`
	PondPeakMWh     float64 `col:"pond_peak_mwh" doc:"Energy in the peak hours with the pond, MWh a year. Neither the pond's cost nor its income is in the appraisal."`
}

// Warnings returns where the machines or the pipe lie outside a method's range.
func (d *Detail) Warnings() []string {
	return slices.DeleteFunc([]string{d.Set.Warning, d.Penstock.Warning}, func(w string) bool { return w == "" })
}

var blankDetail = func() Detail {
	nan := math.NaN()
	return Detail{
		Set: turbine.Set{
			DriveRatio:   nan,
			GeneratorRPM: nan,
			GeneratorKVA: nan,
			Runner: turbine.Runner{
				SpeedRPM:       nan,
				SpecificSpeed:  nan,
				DiameterM:      nan,
				InletDiameterM: nan,
				BandDiameterM:  nan,
				HubDiameterM:   nan,
				BucketWidthM:   nan,
				JetDiameterM:   nan,
				Sigma:          nan,
				SettingM:       nan,
				RunawayRPM:     nan,
			},
		},
		Channel: waterway.Channel{LeatDepthM: nan, LeatWidthM: nan, LeatBedM: nan, LeatSlope: nan},
		Penstock: waterway.Penstock{
			SubmergenceM:      nan,
			VelocityMS:        nan,
			EconomicDiameterM: nan,
			WallMM:            nan,
			WaveSpeedMS:       nan,
			ClosureS:          nan,
			JoukowskyM:        nan,
			SurgeM:            nan,
			StartingS:         nan,
			TankDiameterM:     nan,
			TankRiseM:         nan,
			TankPeriodS:       nan,
		},
		OscillatorSizeM: nan,
		PeakMWh:         nan,
		PondPeakMWh:     nan,
	}
}()

// Detail sizes the machines and waterways of an option.
func (d *Designer) Detail(s *Site, o *Option) Detail {
	r := &d.rules
	out := blankDetail
	units := float64(o.Units)
	if o.Turbine == turbine.Oscillator {
		out.OscillatorSizeM = turbine.OscillatorFor(o.DesignFlowM3S/units, o.NetHeadM).SizeM
	} else {
		unit := turbine.Unit{
			Kind:     o.Turbine,
			NetHeadM: o.NetHeadM,
			FlowM3S:  o.DesignFlowM3S / units,
			Jets:     r.Jets,
		}
		station := turbine.Station{
			SpeedRPM:  s.SpeedRPM,
			AltitudeM: s.AltitudeM,
			UnitKW:    o.CapacityKW / units,
			Isolated:  s.Isolated || d.peakLoadKW(s) > 0,
		}
		out.Set = r.Drivetrain.Choose(unit, station)
	}
	out.Intake = r.Waterway.Intake(o.DesignFlowM3S)
	if o.Pipes == 0 {
		// The pool behind a low weir is the settling basin (Jones 1988, §3.2.2).
		out.BasinLengthM = math.NaN()
		out.BasinWidthM = math.NaN()
		out.BasinDepthM = math.NaN()
	}
	if s.LeatM > 0 {
		out.Channel = r.Waterway.Channel(o.DesignFlowM3S, s.LeatLining)
	}
	if p, ok := s.PressurePipe(o); ok {
		out.Penstock = r.Waterway.Penstock(p)
	}
	if r.Pondage.Hours > 0 {
		out.PeakMWh, out.PondPeakMWh = d.peakEnergy(s, o)
	}
	return out
}

// PressurePipe returns one of the pipes that a surge can travel in, which end
// at the header tank if there is one. It reports false where there is none.
func (s *Site) PressurePipe(o *Option) (waterway.Pipe, bool) {
	lengthM := s.PipelineM - s.LowPressureM
	if o.Pipes == 0 || lengthM <= 0 {
		return waterway.Pipe{}, false
	}
	lossM := o.HeadLossM * lengthM / s.PipelineM
	return waterway.Pipe{
		LengthM:    lengthM,
		DiameterM:  o.PipeDiameterM,
		FlowM3S:    o.DesignFlowM3S / float64(o.Pipes),
		GrossHeadM: o.NetHeadM + lossM,
		LossM:      lossM,
		Deflector:  o.Turbine == turbine.Pelton || o.Turbine == turbine.Turgo,
	}, true
}
