package job

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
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

// ReadTable reads an input table and records its notices.
func (j *Job) ReadTable(setting string, in configs.Input, known []string) (*table.Table, error) {
	t, err := table.Read(in.Path, TableOptions(setting, in, known))
	if err != nil {
		return nil, BadInput(err)
	}
	j.Notices(t.Notices)
	return t, nil
}
