package table

import (
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/headrace/headrace/data/internal/cell"
)

// A columnStyle is how a column spells numbers and dates. Each part is worked
// out when a cell first needs it.
type columnStyle struct {
	marksOnce sync.Once
	marks     cell.Marks // those that some cell proves
	numeric   bool       // most cells are numbers

	orderOnce sync.Once
	order     cell.Order
	decided   bool
}

// Number reads a cell as a finite number, or NaN if it is blank. The unit that
// ends the column's name may follow the number, as "12 m" in gross_head_m.
func (t *Table) Number(row, col int) (float64, error) {
	text := t.Text(row, col)
	if cell.Blank(text) {
		return math.NaN(), nil
	}
	n := t.number(text, col)
	stated := t.options.decimal()
	switch {
	case n.Valid == 0:
		return math.NaN(), t.Errorf(row, col, "%s is not a number; correct the cell or leave it blank", quote(text))
	case t.grid.typed(t.rows[row], t.sources[col]):
		return n.ByPoint, nil
	case stated != 0 && n.Valid&stated == 0:
		return math.NaN(), t.Errorf(row, col, "%s does not have the decimal mark that %s states; correct the cell or the setting", quote(text), t.options.setting("decimal"))
	case stated != 0:
		return n.Under(stated), nil
	case !n.Ambiguous():
		return n.Under(n.Valid), nil
	}
	if mark := t.decimalMark(col, math.Abs(n.ByPoint) < math.Abs(n.ByComma)); mark != 0 {
		return n.Under(mark), nil
	}
	return math.NaN(), t.Errorf(row, col, "%s may mean %s or %s; set %s to point or comma", quote(text),
		strconv.FormatFloat(n.ByPoint, 'f', -1, 64), strconv.FormatFloat(n.ByComma, 'f', -1, 64), t.options.setting("decimal"))
}

func (t *Table) number(text string, col int) cell.Number {
	n := cell.ParseNumber(text)
	if n.Valid != 0 {
		return n
	}
	i := strings.IndexAny(text, "mkMK")
	if i <= 0 {
		return n
	}
	// The unit is the name's last word, or two as in "flow (m3/s)".
	words := strings.FieldsFunc(t.Columns[col], func(r rune) bool { return strings.ContainsRune(" _-([", r) })
	if len(words) < 2 || key(words[len(words)-1]) != key(text[i:]) {
		return n
	}
	return cell.ParseNumber(strings.TrimSpace(text[:i]))
}

// decimalMark returns the decimal mark for a cell such as 1.234 (which has a point)
// or 1,234, or 0 if the table does not show it. A wrong choice is out by a
// factor of a thousand, so a mark is taken to separate thousands only when
// nothing speaks against it.
func (t *Table) decimalMark(col int, hasPoint bool) cell.Marks {
	own := cell.Comma
	other := cell.Point
	if hasPoint {
		own, other = other, own
	}
	column := t.style(col).marks
	if column == own {
		return own
	}
	t.marksOnce.Do(func() {
		for name, c := range t.index {
			if (len(t.wanted) == 0 || t.wanted[name]) && t.style(c).numeric {
				t.marks |= t.style(c).marks
			}
		}
	})
	// Semicolons are the delimiter of the places that write decimal commas.
	semicolons := t.grid.delimiter == ';'
	switch all := t.marks | column; {
	case all == own:
		return own
	case all == other && (column == other || hasPoint || !semicolons):
		return other
	case all == 0 && hasPoint && !semicolons:
		return cell.Point
	}
	return 0
}

func (t *Table) style(col int) *columnStyle {
	s := &t.styles[col]
	s.marksOnce.Do(func() {
		numbersOverText := 0
		for row, r := range t.rows {
			text := t.Text(row, col)
			if cell.Blank(text) || t.grid.typed(r, t.sources[col]) {
				continue
			}
			switch n := t.number(text, col); n.Valid {
			case 0:
				numbersOverText--
			case cell.Point, cell.Comma:
				s.marks |= n.Valid
				fallthrough
			default:
				numbersOverText++
			}
		}
		s.numeric = numbersOverText > 0
	})
	return s
}
