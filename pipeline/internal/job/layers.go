package job

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
)

// StatedCRS returns the CRS that the survey gives an input that states none.
func (j *Job) StatedCRS(setting string, in configs.Input) (crs.CRS, error) {
	text := in.CRS
	at := setting + ".crs"
	if text == "" {
		text = j.Survey.CRS
		at = "crs"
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

// ReadLayer reads features from a vector file or a table with geometry, in the
// file's own CRS, and records its notices. The caller knows the given columns.
func (j *Job) ReadLayer(setting string, in configs.Input, known ...string) (*vector.Layer, error) {
	stated, err := j.StatedCRS(setting, in)
	if err != nil {
		return nil, err
	}
	l, err := table.ReadLayer(in.Path, TableOptions(setting, in, known), vector.Options{Layer: in.Layer, CRS: stated})
	if err != nil {
		return nil, BadInput(err)
	}
	j.Notices(l.Notices)
	return l, nil
}

// ReadPlaces reads a table or a layer of points as a table, and records its
// notices. If there is geometry, feature i of the layer belongs to row i.
func (j *Job) ReadPlaces(setting string, in configs.Input, known []string) (*table.Table, *vector.Layer, error) {
	stated, err := j.StatedCRS(setting, in)
	if err != nil {
		return nil, nil, err
	}
	t, l, err := table.ReadFeatures(in.Path, TableOptions(setting, in, known), vector.Options{Layer: in.Layer, CRS: stated, Points: true})
	if err != nil {
		return nil, nil, BadInput(err)
	}
	j.Notices(t.Notices)
	return t, l, nil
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
