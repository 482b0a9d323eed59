package vector

import (
	"sync"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/vector/internal/decode"
	"github.com/headrace/headrace/gis/vector/internal/repair"
)

var menders = sync.Pool{New: func() any { return new(repair.Mender) }}

// DecodeWKB reads and repairs ISO or extended well-known binary. Heights and
// measures are dropped. A null or empty geometry is an error.
func DecodeWKB(data []byte) (orb.Geometry, error) { return mend(decode.WKB(data)) }

// DecodeWKT reads and repairs well-known text, as DecodeWKB does binary.
func DecodeWKT(text string) (orb.Geometry, error) { return mend(decode.WKT(text)) }

func mend(g orb.Geometry, err error) (orb.Geometry, error) {
	if err != nil {
		return nil, err
	}
	m := menders.Get().(*repair.Mender)
	defer menders.Put(m)
	g, _, err = m.Geometry(g)
	return g, err
}
