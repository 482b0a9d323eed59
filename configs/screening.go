package configs

import "fmt"

// Screening holds the limits of Jones (1988), §5.2.1, §5.2.2 and §5.3.1.
type Screening struct {
	MinCapacityKW       float64 `yaml:"min_capacity_kw" range:"0," doc:"Smallest capacity of any scheme, in kW."`
	MinRemoteCapacityKW float64 `yaml:"min_remote_capacity_kw" range:"0," doc:"Smallest capacity of a scheme with no demand on site, in kW."`
	MaxCapacityKW       float64 `yaml:"max_capacity_kw" range:"(0," doc:"Largest capacity that counts as small hydropower, in kW."`
	MinHeadM            float64 `yaml:"min_head_m" range:"0," doc:"Smallest gross head of any scheme, in m."`
	MinVirginHeadM      float64 `yaml:"min_virgin_head_m" range:"0," doc:"Smallest gross head of a site with no existing civil works, in m."`
	MinDataShare        float64 `yaml:"min_data_share" range:"(0,1" doc:"Smallest share of a catchment that each grid must cover with data."`
}

// Validate refuses limits that no scheme could meet.
func (s Screening) Validate() error {
	if s.MaxCapacityKW < s.MinCapacityKW {
		return fmt.Errorf("max_capacity_kw: %g is below min_capacity_kw, %g", s.MaxCapacityKW, s.MinCapacityKW)
	}
	return nil
}
