package vector

import (
	"testing"

	"github.com/headrace/headrace/gis/crs"
)

func britishGrid(t testing.TB) crs.CRS {
	c, err := crs.FromEPSG(27700)
	if err != nil {
		t.Fatal(err)
	}
	return c
}
