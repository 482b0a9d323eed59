package job

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
)

// StatedCRS returns the CRS that the survey gives an input that states none.
func (j *Job) StatedCRS(setting string, in configs.Input) (crs.CRS, error) {
	text, at := in.CRS, setting+".crs"
	if text == "" {
		text, at = j.Survey.CRS, "crs"
	}
	if text == "" {
		return crs.CRS{}, nil
	}
	c, err := crs.Parse(text)
	if err != nil {
		return c, BadInput(j.Survey.Errorf(at, "%w", err))
	}
	return c, nil
}
