package tables

// Plants holds the existing plants, with the river that each is inferred to use.
var Plants = Table[Plant]{name: "plants", csv: true}

// Plant is a row of the plants table.
type Plant struct {
	ID             string  `col:"plant_id" doc:"The plant's id in inputs.plants, or else its row."`
	Name           string  `col:"name" doc:"The plant's name."`
	Row            int     `col:"row" doc:"Its row in inputs.plants."`
	CapacityKW     float64 `col:"capacity_kw" doc:"Its capacity as given, in kW."`
	Easting        float64 `col:"easting" doc:"Easting of its point in the survey's CRS."`
	Northing       float64 `col:"northing" doc:"Northing of its point in the survey's CRS."`
	Intakes        int     `col:"intakes" doc:"Number of intakes inferred; 0 where the note says why there are none."`
	IntakeEasting  float64 `col:"intake_easting" doc:"Easting of the intake with most water."`
	IntakeNorthing float64 `col:"intake_northing" doc:"Northing of the intake with most water."`
	HeadM          float64 `col:"gross_head_m" doc:"Fall from that intake to the tailrace, in m."`
	MeanFlowM3S    float64 `col:"mean_flow_m3s" doc:"Mean flow of the rivers at all the intakes, in m³/s."`
	ReachWKT       string  `col:"reach_wkt" doc:"The rivers that it depletes, as a line from each intake downstream."`
	Note           string  `col:"note" doc:"What the inference rests on, or why there is none."`
}
