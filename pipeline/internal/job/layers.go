package job

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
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

// ReadLayer reads features from any vector format, in the file's own CRS, and
// records its notices.
func (j *Job) ReadLayer(setting string, in configs.Input) (*vector.Layer, error) {
	return j.readLayer(setting, in, false)
}

func (j *Job) readLayer(setting string, in configs.Input, points bool) (*vector.Layer, error) {
	stated, err := j.StatedCRS(setting, in)
	if err != nil {
		return nil, err
	}
	l, err := vector.Read(in.Path, vector.Options{Layer: in.Layer, CRS: stated, Points: points})
	if err != nil {
		return nil, BadInput(err)
	}
	j.Notices(l.Notices)
	return l, nil
}

// Transform returns the transformation of an input into the job's CRS, and
// records the accuracy of any datum shift.
func (j *Job) Transform(setting string, from crs.CRS) (*crs.Transform, error) {
	t, err := crs.NewTransform(from, j.CRS)
	if err != nil {
		return nil, BadInput(j.Survey.Errorf(setting, "%w", err))
	}
	if shift := t.Shift(); shift != "" {
		j.Notice("%s is in %s and the results are in %s; the datum shift is %s", setting, from, j.CRS, shift)
	}
	return t, nil
}
