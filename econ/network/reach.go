package network

// A Reach places the river that a scheme depletes.
//
// The river is divided into segments, numbered within each basin from its mouth
// upstream and depth first, so that a segment and everything above it form one
// range of numbers. The reach runs from the head of segment Top to the end of
// segment Foot.
type Reach struct {
	// Basin identifies the river system. A reach in basin 0 conflicts with none.
	Basin     int64
	Top, Foot int32
	// TopEnd and FootEnd are the first numbers after Top and Foot that are not
	// upstream of them.
	TopEnd, FootEnd int32
	// IntakeM and PowerhouseM are the distances of the reach's ends along the
	// river from its mouth.
	IntakeM, PowerhouseM float64
}

// runsDownstream reports whether Top lies at or above Foot, and the intake at or
// above the powerhouse.
func (r *Reach) runsDownstream() bool {
	nested := 0 <= r.Foot && r.Foot <= r.Top && r.Top < r.TopEnd && r.TopEnd <= r.FootEnd
	return nested && r.FootEnd <= maxSegments && r.PowerhouseM <= r.IntakeM
}
