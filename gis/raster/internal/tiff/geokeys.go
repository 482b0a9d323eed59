package tiff

import (
	"errors"

	"github.com/headrace/headrace/gis/crs"
)

func (k geoKeys) crs() (crs.CRS, error) {
	if code := k.code(keyProjectedCRS); code != 0 {
		return crs.FromEPSG(code)
	}
	if k.code(keyModelType) == modelProjected {
		return crs.CRS{}, errors.New("the projection is user-defined")
	}
	if code := k.code(keyGeographicCRS); code != 0 {
		return crs.FromEPSG(code)
	}
	return crs.CRS{}, nil
}
