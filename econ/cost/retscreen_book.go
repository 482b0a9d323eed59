package cost

// RETScreen holds the inputs to the formulae of RETScreen (2004, Appendix B).
type RETScreen struct {
	Index          float64 `yaml:"index" doc:"Value of a Canadian dollar of 2000 in the book's currency and year." range:"(0,"`
	Class          string  `yaml:"class" doc:"Standard of construction; by_flow takes micro up to 0.4 m³/s and mini up to 12.8 m³/s." enum:"by_flow,small,mini,micro"`
	FrostDays      float64 `yaml:"frost_days" doc:"Days of frost a year; 0 for a climate that is not cold." range:"0,330"`
	InterestRate   float64 `yaml:"interest_rate" doc:"Interest during construction, as a fraction." range:"0,1"`
	CentralGrid    bool    `yaml:"central_grid" doc:"Whether the grid is strong enough for an induction generator."`
	DamCrestM      float64 `yaml:"dam_crest_m" doc:"Length of a new dam's crest, m." range:"0,"`
	RockAtDam      bool    `yaml:"rock_at_dam" doc:"Whether the dam stands on rock."`
	BorrowPitKM    float64 `yaml:"borrow_pit_km" doc:"Distance to a borrow pit, km." range:"0,"`
	ToteRoad       bool    `yaml:"tote_road" doc:"Whether the access road is only a track."`
	RoadDifficulty float64 `yaml:"road_difficulty" doc:"Difficulty of the road's terrain." range:"1,6"`
	LineDifficulty float64 `yaml:"line_difficulty" doc:"Difficulty of the line's terrain." range:"1,2"`
	VoltageKV      float64 `yaml:"voltage_kv" doc:"Voltage of the line, kV." range:"(0,"`
	PipeWallMM     float64 `yaml:"pipe_wall_mm" doc:"Mean wall of the penstock, mm; 0 computes it." range:"0,"`
	CanalRockShare float64 `yaml:"canal_rock_share" doc:"Share of the canal that is cut in rock." range:"0,1"`
	SoilSlopeDeg   float64 `yaml:"soil_slope_deg" doc:"Side slope of the soil that the canal crosses, degrees." range:"0,60"`
	RockSlopeDeg   float64 `yaml:"rock_slope_deg" doc:"Side slope of the rock that the canal crosses, degrees." range:"0,90"`
	TunnelM        float64 `yaml:"tunnel_m" doc:"Length of tunnel, m." range:"0,"`
	TunnelLoss     float64 `yaml:"tunnel_loss" doc:"Share of the gross head that the tunnel may lose." range:"(0,0.3"`
	TunnelLined    float64 `yaml:"tunnel_lined" doc:"Share of the tunnel that is lined." range:"0,1"`
	EquipmentRatio float64 `yaml:"equipment_ratio" doc:"Local cost of construction equipment over Canada's." range:"(0,"`
	FuelRatio      float64 `yaml:"fuel_ratio" doc:"Local cost of fuel over Canada's." range:"(0,"`
	LabourRatio    float64 `yaml:"labour_ratio" doc:"Local cost of labour over Canada's." range:"(0,"`
	Manufacture    float64 `yaml:"manufacture" doc:"Cost of equipment from its country of manufacture over Canada's, K; RETScreen advises 0.5 to 1." range:"(0,"`
}
