package scheme

import (
	"fmt"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/turbine"
)

// listEnvironment picks the impacts of ESHA (2004, chapter 7) that this layout
// raises.
func (h *Hydro) listEnvironment(settings *configs.Survey) {
	s := &h.inputs.Site
	w := &h.inputs.Works
	o := &h.Scheme
	add := func(when bool, format string, args ...any) {
		if when {
			h.Environment = append(h.Environment, fmt.Sprintf(format, args...))
		}
	}
	onRiver := len(s.Schedule) == 0
	divertedM := s.PipelineM + s.LeatM
	add(onRiver && divertedM > 0, "Depleted reach: at least %s m of river loses %.0f%% of its yearly water, and is drawn on for %.0f%% of the time. Check that the reserved flow of %s m³/s keeps its habitat.",
		number(divertedM), 100*h.Site.TakenShare, 100*h.Site.RunningShare, number(h.Site.ReservedM3S))
	add(onRiver && divertedM == 0, "Weir pool: the turbines take %.0f%% of the water that now passes the weir. Check that the reserved flow of %s m³/s serves its fish pass and its look.",
		100*h.Site.TakenShare, number(h.Site.ReservedM3S))
	take := &h.inputs.Site.Take
	add(onRiver && take.RisesToM3S > h.Site.ReservedM3S, "The reserved flow rises with the river, to %s m³/s when that carries %s m³/s.", number(take.RisesToM3S), number(take.RisenAtM3S))
	add(onRiver && take.CapM3S > 0, "The licence is taken to allow at most %s m³/s.", number(take.CapM3S))
	const roundingAllowance = 0.999
	add(onRiver && h.Site.ReservedM3S < roundingAllowance*s.Q95M3S, "The reserved flow is below Q95, %s m³/s, which regulators commonly ask for.", number(s.Q95M3S))
	add(!onRiver, "The scheme must not change the scheduled flow or its quality, and needs a bypass for when it stops.")
	add(onRiver && !w.ExistingCivils, "A new weir bars fish going upstream and traps gravel. Check for migratory fish, and allow for a pass and a scour gate.")
	add(onRiver && w.ExistingCivils, "Check the old works for heritage protection, and whether the weir is due to be removed for fish.")
	add(onRiver, "Fish going downstream: the screen has gaps of %g mm and an approach of %g m/s. Young salmon and eels need finer and slower, with a bypass.",
		settings.Design.Waterway.Screen.GapMM, settings.Design.Waterway.Screen.ApproachMS)
	add(settings.Design.Pondage.Hours > 0, "Peaking changes the level of the pond and the river below every day. Check the rate of change that is allowed.")
	hasFreeJet := o.Turbine == turbine.Pelton || o.Turbine == turbine.Turgo
	add(o.DriveRatio > 1 || hasFreeJet, "Noise: a speed increaser or a free jet is loud. Check the distance to homes.")
	add(divertedM > 0 || w.TransmissionM > 0 || w.AccessRoadM > 0, "Landscape: %s m of waterway, %s m of line and %s m of road. Check for protected land, and whether pipe and cable must be buried.",
		number(divertedM), number(w.TransmissionM), number(w.AccessRoadM))
	add(s.LeatM > 0, "An open leat can trap animals and cut their paths.")
	add(onRiver, "Building in the river stirs up silt. Keep it to the season of low flow and away from spawning.")
}
