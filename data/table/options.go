package table

import (
	"fmt"
	"strings"

	"github.com/headrace/headrace/data/internal/cell"
)

// Options say what a file does not. The zero value detects everything.
type Options struct {
	Encoding  string            `yaml:"encoding" doc:"Character encoding of a text table, such as windows-1250. Detected if unset."`
	Delimiter string            `yaml:"delimiter" doc:"What separates cells: comma, semicolon, tab, space or one character. Detected if unset."`
	Decimal   string            `yaml:"decimal" doc:"Decimal mark: point or comma. Detected if unset."`
	DateOrder string            `yaml:"date_order" doc:"Order of a date such as 01/02/2024: dmy, mdy or ymd. Detected if unset."`
	Sheet     string            `yaml:"sheet" doc:"Name of the sheet of a workbook, or its number from 1."`
	HeaderRow int               `yaml:"header_row" doc:"Row that holds the column names, counted from 1. Detected if 0." range:"0,"`
	Columns   map[string]string `yaml:"columns" doc:"The file's own name for each column that it names differently, as in site_id: Station."`

	// Known lists the columns that the caller reads. They find the header below
	// a title and the sheet in a workbook, and show up misspelt names.
	Known []string `yaml:"-"`
	// Names gives the columns of a text table that has no header. Its rows may
	// stop short of the last.
	Names []string `yaml:"-"`
	// Setting is where the user writes these options, such as "inputs.sites".
	// Messages put it before the name of an option.
	Setting string `yaml:"-"`
}

// Validate reports the first option that has no meaning.
func (o Options) Validate() error {
	if _, ok := o.delimiter(); !ok {
		return fmt.Errorf("%s: %q is not a delimiter; use comma, semicolon, tab, space or one punctuation mark", o.setting("delimiter"), o.Delimiter)
	}
	if o.Decimal != "" && o.decimal() == 0 {
		return fmt.Errorf("%s: %q is not a decimal mark; use point or comma", o.setting("decimal"), o.Decimal)
	}
	if _, ok := o.dateOrder(); o.DateOrder != "" && !ok {
		return fmt.Errorf("%s: %q is not an order; use dmy, mdy or ymd", o.setting("date_order"), o.DateOrder)
	}
	if o.HeaderRow < 0 {
		return fmt.Errorf("%s: %d is not a row; rows count from 1", o.setting("header_row"), o.HeaderRow)
	}
	return nil
}

func (o *Options) setting(name string) string {
	if o.Setting == "" {
		return name
	}
	return o.Setting + "." + name
}

// delimiter returns 0 if the option is unset.
func (o *Options) delimiter() (d byte, ok bool) {
	switch s := strings.ToLower(o.Delimiter); s {
	case "":
		return 0, true
	case "comma":
		return ',', true
	case "semicolon":
		return ';', true
	case "tab", `\t`:
		return '\t', true
	case "space":
		return ' ', true
	default:
		return s[0], len(s) == 1 && strings.Contains(",;\t |:~^!#$%&*/@", s)
	}
}

func (o *Options) decimal() cell.Marks {
	switch strings.ToLower(o.Decimal) {
	case ".", "point", "dot":
		return cell.Point
	case ",", "comma":
		return cell.Comma
	}
	return 0
}

func (o *Options) dateOrder() (cell.Order, bool) {
	order, ok := map[string]cell.Order{"dmy": cell.DMY, "mdy": cell.MDY, "ymd": cell.YMD}[strings.ToLower(o.DateOrder)]
	return order, ok
}

// wanted returns the keys of the names that the header is expected to hold.
func (o *Options) wanted() map[string]bool {
	keys := map[string]bool{}
	for _, name := range o.Known {
		keys[key(name)] = true
	}
	for _, name := range o.Columns {
		keys[key(name)] = true
	}
	return keys
}
