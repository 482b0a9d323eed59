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
	// stored and volume are in m³/s for an hour.
	stored, volume float64
}

// NewPond returns the pond that the rules give an option.
func (d *Designer) NewPond(s *Site, o *Option) *Pond {
	return &Pond{
		op:     d.Operation(s, o),
		rules:  d.rules.Pondage,
		volume: d.rules.Pondage.Hours * o.DesignFlowM3S,
	}
}

// Peak reports whether an hour of the day is in the peak.
func (p Pondage) Peak(hour int) bool { return p.peakHoursLeft(hour) > 0 }

// peakHoursLeft returns the hours of the peak from this one on, or 0 or less
// outside the peak.
func (p Pondage) peakHoursLeft(hour int) int { return p.PeakHours - (hour-p.PeakFromHour+24)%24 }

// Day returns the output in each hour of a day on which the river carries
// riverM3S, of which usableM3S may be taken. In the peak, the pond is drawn down
// evenly over the hours that are left. At other times the plant takes only what
// would spill.
func (p *Pond) Day(usableM3S, riverM3S float64) (kw [24]float64) {
	for hour := range kw {
		hoursLeft := p.rules.peakHoursLeft(hour)
		if hoursLeft > 0 {
			flowM3S := min(usableM3S+p.stored/float64(hoursLeft), p.op.designM3S)
			kw[hour] = p.op.PowerKW(flowM3S, riverM3S)
			if kw[hour] > 0 {
				p.stored -= flowM3S
			}
		} else if spill := p.stored + usableM3S - p.volume; spill > 0 {
			// The plant stands until the pond is full, then takes the inflow.
			kw[hour] = p.op.PowerKW(usableM3S, riverM3S) * min(spill/usableM3S, 1)
		}
		p.stored = min(max(p.stored+usableM3S, 0), p.volume)
	}
	return kw
}

// peakEnergy returns the yearly energy of the peak hours without the pond and
// with it, taking each day to be like the one before.
func (d *Designer) peakEnergy(s *Site, o *Option) (plainMWh, pondMWh float64) {
	st := d.studies.Get().(*Study)
	defer d.studies.Put(st)
	if st.usableFlow.set(s, d.rules.FirmExceedance) != nil {
		return 0, 0
	}
	op := d.operation(s, o, st.usableFlow.floodM3S)
	pond := d.rules.Pondage
	peak := float64(pond.PeakHours)
	const points = 8 // of the midpoint rule in each interval
	for _, interval := range st.usableFlow.intervals {
		for i := range points {
			usable, river := interval.flowsAt((float64(i) + 0.5) / points)
			saved := min(pond.Hours*o.DesignFlowM3S, usable*(24-peak))
			plainMWh += op.PowerKW(usable, river) * interval.time
			pondMWh += op.PowerKW(usable+saved/peak, river) * interval.time
		}
	}
	scale := d.mwhPerKW * peak / 24 / points
	return plainMWh * scale, pondMWh * scale
}
