package plant

// Pondage is a pond at the intake that moves output into the peak hours of each
// day (Ramos 2000, §4.4). Its level is taken not to change the head.
type Pondage struct {
	Hours        float64 `yaml:"hours" doc:"Live volume of the pond, in hours of design flow; 0 means none." range:"0,72"`
	PeakFromHour int     `yaml:"peak_from_hour" doc:"Hour of the day at which the peak begins." range:"0,23"`
	PeakHours    int     `yaml:"peak_hours" doc:"Length of the peak, in hours." range:"1,23"`
}

// Pond runs a plant with its pond, day after day. It starts empty.
type Pond struct {
	op    *Operation
	rules Pondage
	// stored and room are in m³/s for an hour.
	stored, room float64
}

// NewPond returns the pond that the rules give an option.
func (d *Designer) NewPond(s *Site, o *Option) *Pond {
	return &Pond{op: d.Operation(s, o), rules: d.rules.Pondage, room: d.rules.Pondage.Hours * o.DesignFlowM3S}
}

// Peak reports whether an hour of the day is in the peak.
func (p Pondage) Peak(hour int) bool { return p.peakLeft(hour) > 0 }

func (p Pondage) peakLeft(hour int) int { return p.PeakHours - (hour-p.PeakFromHour+24)%24 }

// Day returns the output in each hour of a day on which the river carries
// riverM3S, of which usableM3S may be taken. In the peak, the pond is drawn down
// evenly over the hours that are left. At other times the plant takes only what
// would spill.
func (p *Pond) Day(usableM3S, riverM3S float64) (kw [24]float64) {
	for hour := range kw {
		left := p.rules.peakLeft(hour)
		if left > 0 {
			flowM3S := min(usableM3S+p.stored/float64(left), p.op.designM3S)
			if kw[hour] = p.op.PowerKW(flowM3S, riverM3S); kw[hour] > 0 {
				p.stored -= flowM3S
			}
		} else if spill := p.stored + usableM3S - p.room; spill > 0 {
			// The plant stands until the pond is full, then takes the inflow.
			kw[hour] = p.op.PowerKW(usableM3S, riverM3S) * min(spill/usableM3S, 1)
		}
		p.stored = min(max(p.stored+usableM3S, 0), p.room)
	}
	return kw
}

// peakEnergy returns the yearly energy of the peak hours without the pond and
// with it, taking each day to be like the one before.
func (d *Designer) peakEnergy(s *Site, o *Option) (plainMWh, pondMWh float64) {
	st := d.studies.Get().(*Study)
	defer d.studies.Put(st)
	if st.water.set(s, d.rules.FirmExceedance) != nil {
		return 0, 0
	}
	op, pond := d.operation(s, o, st.water.floodM3S), d.rules.Pondage
	peak := float64(pond.PeakHours)
	const points = 8
	for _, spell := range st.water.spells {
		for i := range points {
			at := (float64(i) + 0.5) / points
			usable, river := spell.lo+at*(spell.hi-spell.lo), spell.riverLo+at*(spell.riverHi-spell.riverLo)
			saved := min(pond.Hours*o.DesignFlowM3S, usable*(24-peak))
			plainMWh += op.PowerKW(usable, river) * spell.time
			pondMWh += op.PowerKW(usable+saved/peak, river) * spell.time
		}
	}
	scale := d.mwhPerKW * peak / 24 / points
	return plainMWh * scale, pondMWh * scale
}
