package network

// A Reach places the river that a scheme depletes.
//
// The river is divided into segments, numbered within each basin from its mouth
// upstream and depth first, so that a segment and everything above it form one
// range of numbers. The reach runs from the head of segment Top to the end of
// segment Foot.
type Reach struct {
	// Basin identifies the river system. A reach in basin 0 conflicts with none.
	Basin       int64   `col:"reach_basin" doc:"River system of the reach; 0 where the site is not placed on the river network."`
	Top         int32   `col:"reach_top" doc:"First depleted segment, numbered depth first from the river's mouth."`
	Foot        int32   `col:"reach_foot" doc:"Last depleted segment."`
	TopEnd      int32   `col:"reach_top_end" doc:"First number after reach_top that is not upstream of it."`
	FootEnd     int32   `col:"reach_foot_end" doc:"First number after reach_foot that is not upstream of it."`
	IntakeM     float64 `col:"reach_intake_m" doc:"Distance along the river from its mouth to the head of the first segment, in m."`
	PowerhouseM float64 `col:"reach_powerhouse_m" doc:"Distance along the river from its mouth to the end of the last segment, in m."`
}
