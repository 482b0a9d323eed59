package configs

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs/internal/settings"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
)

// SiteFile describes one scheme to appraise. It has one of the three keys below,
// and any settings of a survey but its inputs.
type SiteFile struct {
	Site        *Site              `yaml:"site" doc:"A scheme on a river, a canal, a water main or a dam."`
	Tidal       *turbine.Barrage   `yaml:"tidal" doc:"A tidal basin closed by oscillators. Experimental."`
	PumpedStore *plant.PumpedStore `yaml:"pumped_store" doc:"A pumped store."`

	settings *Survey
}

// Settings returns the preset with the file's changes.
func (f *SiteFile) Settings() *Survey { return f.settings }

// Site is a scheme's layout and water. Its keys are those of a sites table,
// and a few more. A number that is left out is computed or assumed.
type Site struct {
	Name           string   `yaml:"name" doc:"Name on the sheet."`
	Region         string   `yaml:"region" doc:"Region, for the abstraction charge."`
	GrossHeadM     *float64 `yaml:"gross_head_m" doc:"Fall from intake to tailrace, in m." range:"(0,2500"`
	PipelineM      *float64 `yaml:"pipeline_m" doc:"Length of pipe, in m." range:"0,1e5"`
	LowPressureM   *float64 `yaml:"low_pressure_m" doc:"Part of the pipe that runs nearly level to a header tank, in m." range:"0,1e5"`
	LeatM          *float64 `yaml:"leat_m" doc:"Length of open channel, in m." range:"0,1e5"`
	LeatLining     string   `yaml:"leat_lining" doc:"Its lining." enum:"unlined,geotextile,concrete"`
	TransmissionM  *float64 `yaml:"transmission_m" doc:"Length of line to the grid, in m." range:"0,1e6"`
	AccessRoadM    *float64 `yaml:"access_road_m" doc:"Length of new road, in m." range:"0,1e6"`
	ExistingCivils bool     `yaml:"existing_civils" doc:"Whether a weir and other civil works can be used again."`
	OnSiteDemand   bool     `yaml:"on_site_demand" doc:"Whether the power can be used at the site."`
	AltitudeM      *float64 `yaml:"altitude_m" doc:"Height of the powerhouse above the sea, in m." range:"-450,6000"`
	TailwaterM     *float64 `yaml:"tailwater_m" doc:"Head lost to the tailwater in the greatest flood, in m." range:"0,100"`
	PeakLoadKW     *float64 `yaml:"peak_load_kw" doc:"Peak demand of an isolated grid, in kW." range:"(0,1e7"`

	AreaKM2       *float64     `yaml:"area_km2" doc:"Catchment area, in km²." range:"(0,1e7"`
	SAARMM        *float64     `yaml:"saar_mm" doc:"Mean annual rainfall, in mm." range:"(0,15000"`
	PETMM         *float64     `yaml:"pet_mm" doc:"Mean annual potential evaporation, in mm." range:"0,4000"`
	BFI           *float64     `yaml:"bfi" doc:"Base flow index." range:"0,1"`
	MeanFlowM3S   *float64     `yaml:"mean_flow_m3s" doc:"Mean flow, in m³/s; a record or a duration curve is scaled to it." range:"(0,3e5"`
	Q95M3S        *float64     `yaml:"q95_m3s" doc:"Flow exceeded 95% of the time, in m³/s." range:"0,3e5"`
	DurationCurve []float64    `yaml:"duration_curve" doc:"Flows in m³/s, falling, at equal steps from 0% to 100% of the time; RETScreen has 21." range:"0,3e5"`
	Record        *SiteRecord  `yaml:"record" doc:"Daily flows, which give the duration curves and a simulation day by day."`
	FlowSchedule  []float64    `yaml:"flow_schedule" doc:"Flow of a canal, main or dam release in m³/s: one value, or twelve from January." range:"0,3e5"`
	Periods       []SitePeriod `yaml:"periods" doc:"The same in periods of any length, which must fill a year."`
	HeadCurve     [][2]float64 `yaml:"head_curve" doc:"Pairs of a flow in m³/s and the gross head in m, by rising flow."`

	MaxFlowM3S    *float64 `yaml:"max_flow_m3s" doc:"Greatest flow that the existing works can pass, in m³/s." range:"(0,3e5"`
	DesignFlowM3S *float64 `yaml:"design_flow_m3s" doc:"Design flow, in m³/s." range:"(0,3e5"`
	Turbine       string   `yaml:"turbine" doc:"Type of turbine." enum:"crossflow,turgo,pelton,francis,propeller,kaplan,oscillator"`
	Units         int      `yaml:"units" doc:"Number of turbines." range:"1,20"`
	SpeedRPM      float64  `yaml:"speed_rpm" doc:"Speed of the turbines, in rpm." range:"10,4000"`
	PipeDiameterM *float64 `yaml:"pipe_diameter_m" doc:"Bore of the pipe, in m." range:"(0,12"`
	HeadLossM     *float64 `yaml:"head_loss_m" doc:"Head lost at design flow, in m." range:"(0,800"`
	SurgeTankM    float64  `yaml:"surge_tank_diameter_m" doc:"Diameter of a surge tank to simulate, in m." range:"0.1,100"`
	Similar       *Similar `yaml:"similar" doc:"A geometrically similar turbine, such as a test model, whose flow and speed are wanted."`

	CostFactor *float64           `yaml:"cost_factor" doc:"Multiplier of the cost of the works." range:"(0,100"`
	Quotes     map[string]float64 `yaml:"quotes" doc:"Prices that replace the estimates, by cost component." range:"0,"`
	Earthworks *cost.Earthworks   `yaml:"earthworks" doc:"Quantities of excavation and bank protection."`
}

// SiteRecord names a file of daily flows.
type SiteRecord struct {
	Path  string `yaml:"path" path:"true" shorthand:"true" doc:"The file, in any format that inputs.flows takes."`
	Units string `yaml:"units" doc:"Unit of flow, where the file states none: m3/s, l/s, cfs, Ml/d, m3/d or mm/d."`
}

// SitePeriod is a part of a month with a steady flow.
type SitePeriod struct {
	Month   int     `yaml:"month" doc:"Month, from 1 for January." range:"1,12"`
	Days    float64 `yaml:"days" doc:"Length of the period, in days." range:"(0,31"`
	FlowM3S float64 `yaml:"flow_m3s" doc:"Flow, in m³/s." range:"0,3e5"`
}

// Similar is a turbine of the same shape as the scheme's.
type Similar struct {
	Scale    float64 `yaml:"scale" doc:"Its size over that of the scheme's turbine." range:"(0,100"`
	NetHeadM float64 `yaml:"net_head_m" doc:"Its net head, in m." range:"(0,2500"`
}

// Validate refuses a similar turbine that lacks a figure.
func (s Similar) Validate() error {
	if s.Scale == 0 || s.NetHeadM == 0 {
		return errors.New("give both scale and net_head_m")
	}
	return nil
}

// Validate refuses a site with no head, or whose water is described twice.
func (s Site) Validate() error {
	if s.GrossHeadM == nil && len(s.HeadCurve) == 0 {
		return errors.New("has no head; give gross_head_m or head_curve")
	}
	var sources []string
	for _, source := range []struct {
		key   string
		given bool
	}{
		{"duration_curve", len(s.DurationCurve) > 0}, {"record", s.Record != nil}, {"flow_schedule", len(s.FlowSchedule) > 0},
		{"periods", len(s.Periods) > 0}, {"q95_m3s", s.Q95M3S != nil},
	} {
		if source.given {
			sources = append(sources, source.key)
		}
	}
	switch n := len(s.DurationCurve); {
	case len(sources) > 1:
		return fmt.Errorf("%s: %s already describes the flows; keep one", sources[1], sources[0])
	case s.MeanFlowM3S != nil && len(s.FlowSchedule)+len(s.Periods) > 0:
		return errors.New("mean_flow_m3s: the schedule already gives the mean; remove it")
	case n == 1 || n > 0 && (s.DurationCurve[0] == 0 || !slices.IsSortedFunc(s.DurationCurve, func(a, b float64) int { return cmp.Compare(b, a) })):
		return errors.New("duration_curve: give two or more flows that start above 0 and never rise")
	case !slices.Contains([]int{0, 1, 12}, len(s.FlowSchedule)):
		return fmt.Errorf("flow_schedule: %d flows; give one, or twelve from January", len(s.FlowSchedule))
	case s.Record != nil && s.Record.Path == "":
		return errors.New("record: give the path of the file")
	case s.HeadLossM != nil && s.DesignFlowM3S == nil:
		return errors.New("head_loss_m: a loss belongs to one flow; give design_flow_m3s too")
	}
	for _, name := range slices.Sorted(maps.Keys(s.Quotes)) {
		if !slices.Contains(cost.Components(), name) {
			return fmt.Errorf("quotes: %q is not a cost component; use one of %s", name, strings.Join(cost.Components(), ", "))
		}
	}
	return nil
}

// LoadSite reads a site file over its preset.
func LoadSite(path string) (*SiteFile, error) {
	root, notices, err := parseFile(path)
	if err != nil {
		return nil, err
	}
	own := &settings.Node{Kind: settings.Map, Place: root.Place}
	rest := &settings.Node{Kind: settings.Map, Place: root.Place}
	for i, key := range root.Keys {
		to := rest
		switch key {
		case "site", "tidal", "pumped_store":
			to = own
		case "inputs", "discover":
			return nil, root.Items[i].Place.Errorf(key, "belongs to a survey; run the survey, then give headrace appraise its folder and --site")
		}
		to.Keys = append(to.Keys, key)
		to.Items = append(to.Items, root.Items[i])
	}
	f := new(SiteFile)
	f.settings, err = resolve(rest, notices)
	places := settings.Places{"": {File: path}}
	if f.settings != nil {
		places = f.settings.places
	}
	ownErr := settings.Decode(own, f, places)
	if ownErr == nil {
		ownErr = settings.Check(f, places)
	}
	if ownErr == nil && (len(own.Keys) != 1 || f.Site == nil && f.Tidal == nil && f.PumpedStore == nil) {
		ownErr = fmt.Errorf("%s: give exactly one of the keys site, tidal and pumped_store", path)
	}
	if err := errors.Join(err, ownErr); err != nil {
		return nil, err
	}
	return f, nil
}
