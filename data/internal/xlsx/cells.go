package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strconv"
)

// The size of a worksheet.
const (
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
)

// Uncalculated stands for a formula that was saved without its result.
const Uncalculated = "#FORMULA-NOT-CALCULATED"

var errStop = errors.New("stop")

// A Cell is a cell that is not empty.
type Cell struct {
	Row, Column int // from 1 and from 0
	Text        string
	Number      bool // Text spells a stored number, with a decimal point
}

// Cells passes the cells of a sheet to each, in order, until it returns false.
func (w *Workbook) Cells(s Sheet, each func(Cell) bool) error {
	row := 0
	column := -1
	err := w.walk(s.part, func(d *xml.Decoder, e xml.StartElement) (err error) {
		switch e.Name.Local {
		case "row":
			next := row + 1
			if r := attr(e, "r"); r != "" {
				next, _ = strconv.Atoi(r)
			}
			if next <= row || next > MaxRows {
				return fmt.Errorf("row %d follows row %d", next, row)
			}
			row = next
			column = -1
		case "c":
			next := column + 1
			if r := attr(e, "r"); r != "" {
				next = columnOf(r)
			}
			if next <= column || next >= MaxColumns || row == 0 {
				return fmt.Errorf("a cell of row %d is out of place", row)
			}
			column = next
			c := Cell{Row: row, Column: column}
			if c.Text, c.Number, err = w.value(d, e); err == nil && c.Text != "" && !each(c) {
				return errStop
			}
		}
		return err
	})
	if err != nil && err != errStop {
		return damaged(err)
	}
	return nil
}

// columnOf returns 0 for A1, and 26 for AA1.
func columnOf(reference string) int {
	n := 0
	for i := 0; i < min(len(reference), 4) && 'A' <= reference[i] && reference[i] <= 'Z'; i++ {
		n = n*26 + int(reference[i]-'A') + 1
	}
	return n - 1
}

func (w *Workbook) value(d *xml.Decoder, e xml.StartElement) (text string, number bool, err error) {
	text, uncalculated, err := content(d)
	switch kind := attr(e, "t"); {
	case uncalculated && kind != "str":
		return Uncalculated, false, nil
	case err != nil || text == "":
		return "", false, err
	case kind == "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(w.strings) {
			return "", false, fmt.Errorf("there is no shared string %.20q", text)
		}
		return w.strings[i], false, nil
	case kind == "b":
		return strconv.FormatBool(text != "0" && text != "false"), false, nil
	case kind == "" || kind == "n":
		text, number = w.number(text, attr(e, "s"))
		return text, number, nil
	}
	return unescape(text), false, nil
}
