package turbine

// The kinds of machine, as users name them.
const (
	Crossflow  = "crossflow"
	Turgo      = "turgo"
	Pelton     = "pelton"
	Francis    = "francis"
	Propeller  = "propeller"
	Kaplan     = "kaplan"
	Oscillator = "oscillator"
)

// Unit is one machine at its rated duty.
type Unit struct {
	Kind     string
	NetHeadM float64
	FlowM3S  float64
	// Jets is the number of nozzles of a Pelton or Turgo wheel; 0 means one.
	Jets int
}

func (u Unit) jets() float64 { return float64(max(1, u.Jets)) }
