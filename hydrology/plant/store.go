package plant

import (
	"errors"

	"github.com/headrace/headrace/hydrology/physics"
)

// PumpedStore is an upper reservoir that is filled by pumping (Ramage and
// Everett 2018, §6.5).
type PumpedStore struct {
	VolumeM3             float64 `yaml:"volume_m3" doc:"Live volume of the upper reservoir, m³." range:"(0,"`
	HeadM                float64 `yaml:"head_m" doc:"Mean height of the upper reservoir over the lower, m." range:"(0,2500"`
	CapacityKW           float64 `yaml:"capacity_kw" doc:"Electrical output when generating, kW." range:"(0,"`
	GeneratingEfficiency float64 `yaml:"generating_efficiency" doc:"Electricity out as a share of the energy of the water, with waterway losses." range:"(0,0.95"`
	PumpingEfficiency    float64 `yaml:"pumping_efficiency" doc:"Energy given to the water as a share of the electricity in, with waterway losses." range:"(0,0.95"`
}

// Validate refuses a store that lacks a figure.
func (p PumpedStore) Validate() error {
	if !(p.VolumeM3 > 0 && p.HeadM > 0 && p.CapacityKW > 0 && p.GeneratingEfficiency > 0 && p.PumpingEfficiency > 0) {
		return errors.New("volume_m3, head_m, capacity_kw, generating_efficiency and pumping_efficiency must all be given")
	}
	return nil
}

// Cycle is one filling and emptying of a [PumpedStore].
type Cycle struct {
	StoredMWh float64 `json:"stored_mwh"`
	OutputMWh float64 `json:"output_mwh"`
	InputMWh  float64 `json:"input_mwh"`
	RoundTrip float64 `json:"round_trip"`
	// Hours is how long the store lasts at its capacity, and FlowM3S the flow then.
	Hours   float64 `json:"hours"`
	FlowM3S float64 `json:"flow_m3s"`
}

// Cycle returns the energy that goes into, stays in and comes out of the store.
func (p PumpedStore) Cycle() Cycle {
	const kJPerMWh = 3.6e6
	c := Cycle{
		StoredMWh: physics.Gravity * p.VolumeM3 * p.HeadM / kJPerMWh,
		RoundTrip: p.GeneratingEfficiency * p.PumpingEfficiency,
	}
	c.OutputMWh = c.StoredMWh * p.GeneratingEfficiency
	c.InputMWh = c.StoredMWh / p.PumpingEfficiency
	c.Hours = 1e3 * c.OutputMWh / p.CapacityKW
	c.FlowM3S = p.VolumeM3 / (3600 * c.Hours)
	return c
}
