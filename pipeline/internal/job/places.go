package job

import (
	"bytes"
	"encoding/csv"
	"strconv"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/vector"
)

// ReadPlaces reads a table or a vector layer as a table. If it has geometry,
// feature i of the layer belongs to row i.
func (j *Job) ReadPlaces(setting string, in configs.Input, known []string) (*table.Table, *vector.Layer, error) {
	if !vector.Detect(in.Path) {
		t, err := j.ReadTable(setting, in, known)
		return t, nil, err
	}
	l, err := j.readLayer(setting, in, true)
	if err != nil {
		return nil, nil, err
	}
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	_ = w.Write(append([]string{"feature"}, l.Columns...))
	for i, f := range l.Features {
		row := []string{strconv.Itoa(i + 1)}
		for _, column := range l.Columns {
			row = append(row, f.Properties[column])
		}
		_ = w.Write(row)
	}
	w.Flush()
	t, err := table.Parse(in.Path, text.Bytes(), TableOptions(setting, in, known))
	return t, l, BadInput(err)
}
