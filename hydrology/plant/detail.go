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
	n := math.NaN()
	return Detail{
		Set: turbine.Set{DriveRatio: n, GeneratorRPM: n, GeneratorKVA: n, Runner: turbine.Runner{
			SpeedRPM: n, SpecificSpeed: n, DiameterM: n, InletDiameterM: n, BandDiameterM: n, HubDiameterM: n,
			BucketWidthM: n, JetDiameterM: n, Sigma: n, SettingM: n, RunawayRPM: n,
		}},
		Channel: waterway.Channel{LeatDepthM: n, LeatWidthM: n, LeatBedM: n, LeatSlope: n},
		Penstock: waterway.Penstock{
			SubmergenceM: n, VelocityMS: n, EconomicDiameterM: n, WallMM: n, WaveSpeedMS: n, ClosureS: n,
			JoukowskyM: n, SurgeM: n, StartingS: n, TankDiameterM: n, TankRiseM: n, TankPeriodS: n,
		},
		OscillatorSizeM: n, PeakMWh: n, PondPeakMWh: n,
	}
}()

// Detail sizes the machines and waterways of an option.
func (d *Designer) Detail(s *Site, o *Option) Detail {
	r, out := &d.rules, blankDetail
	units := float64(o.Units)
	if o.Turbine == turbine.Oscillator {
		out.OscillatorSizeM = turbine.OscillatorFor(o.DesignFlowM3S/units, o.NetHeadM).SizeM
	} else {
		out.Set = r.Drivetrain.Choose(
			turbine.Unit{Kind: o.Turbine, NetHeadM: o.NetHeadM, FlowM3S: o.DesignFlowM3S / units, Jets: r.Jets},
			turbine.Station{SpeedRPM: s.SpeedRPM, AltitudeM: s.AltitudeM, UnitKW: o.CapacityKW / units, Isolated: s.Isolated || d.peakLoadKW(s) > 0})
	}
	out.Intake = r.Waterway.Intake(o.DesignFlowM3S)
	if o.Pipes == 0 {
		// The pool behind a low weir is the settling basin (Jones 1988, §3.2.2).
		out.BasinLengthM, out.BasinWidthM, out.BasinDepthM = math.NaN(), math.NaN(), math.NaN()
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
		LengthM: lengthM, DiameterM: o.PipeDiameterM, FlowM3S: o.DesignFlowM3S / float64(o.Pipes),
		GrossHeadM: o.NetHeadM + lossM, LossM: lossM,
		Deflector: o.Turbine == turbine.Pelton || o.Turbine == turbine.Turgo,
	}, true
}
