package input

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// TableOptions returns how to read the table at a setting such as
// "inputs.sites", of which the caller knows the given columns.
func TableOptions(setting string, in configs.Input, known []string) table.Options {
	return table.Options{
		Encoding:  in.Encoding,
		Delimiter: in.Delimiter,
		Decimal:   in.Decimal,
		DateOrder: in.DateOrder,
		Sheet:     in.Sheet,
		HeaderRow: in.HeaderRow,
		Columns:   in.Columns,
		Known:     known,
		Setting:   setting,
	}
}

// Table reads a table.
func (r *Reader) Table(setting string, in configs.Input, known []string) (*table.Table, error) {
	t, err := table.Read(in.Path, TableOptions(setting, in, known))
	if err != nil {
		return nil, env.BadInput(err)
	}
	r.Notices.Add(t.Notices...)
	return t, nil
}

// Layer reads features from a vector file or a table with geometry, in the
// file's own CRS.
func (r *Reader) Layer(setting string, in configs.Input, known ...string) (*vector.Layer, error) {
	stated, err := StatedCRS(r.Survey, setting, in)
	if err != nil {
		return nil, err
	}
	l, err := table.ReadLayer(in.Path, TableOptions(setting, in, known), vector.Options{Layer: in.Layer, CRS: stated})
	if err != nil {
		return nil, env.BadInput(err)
	}
	r.Notices.Add(l.Notices...)
	return l, nil
}

// Places reads a table, or a layer of points, as a table. If there is geometry,
// feature i of the layer belongs to row i.
func (r *Reader) Places(setting string, in configs.Input, known []string) (*table.Table, *vector.Layer, error) {
	stated, err := StatedCRS(r.Survey, setting, in)
	if err != nil {
		return nil, nil, err
	}
	options := vector.Options{Layer: in.Layer, CRS: stated, Points: true}
	t, l, err := table.ReadFeatures(in.Path, TableOptions(setting, in, known), options)
	if err != nil {
		return nil, nil, env.BadInput(err)
	}
	r.Notices.Add(t.Notices...)
	return t, l, nil
}
