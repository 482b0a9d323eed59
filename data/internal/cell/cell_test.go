package cell

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"testing"
	"time"
)

func TestNumberSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"12": "12 12", "-0.5": "-0.5 -", ".5": "0.5 -", "5.": "5 -", "+1e3": "1000 1000", "1,5E-01": "- 0.15", "−2,5": "- -2.5", "５．７": "5.7 -",
		"1,234": "1234 1.234", "+1.234": "1.234 1234", "0,234": "- 0.234", "1234,567": "- 1234.567",
		"1,234,567.5": "1.2345675e+06 -", "1.234,5": "- 1234.5", "1 234,5": "- 1234.5", "1'234.5": "1234.5 -", "12,34,567": "1.234567e+06 -",
		"1,2,3": "- -", "12 5": "- -", "1,23.4": "- -", "inf": "- -", "1e999": "- -", "0x10": "- -", "1_000": "- -", "1e": "- -", "5%": "- -", "-.": "- -", "10²": "- -",
	} {
		n, got := ParseNumber(text), []any{"-", "-"}
		for i, mark := range []Marks{Point, Comma} {
			if n.Valid&mark != 0 {
				got[i] = n.Under(mark)
			}
		}
		if fmt.Sprintf("%v %v", got...) != want {
			t.Errorf("%q: got %v, want %s", text, got, want)
		}
	}
}

func TestNumbersMatchStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := strconv.FormatFloat(r.NormFloat64()*powersOfTen[r.IntN(8)], 'f', r.IntN(14), 64)
		if want, _ := strconv.ParseFloat(text, 64); ParseNumber(text).ByPoint != want {
			t.Fatalf("%s was read as %v", text, ParseNumber(text))
		}
	}
}

func TestDateSpellings(t *testing.T) {
	for want, spellings := range map[string][]string{
		// 45323 is what a spreadsheet gives for DATE(2024,2,1).
		"2024-02-01 00:00": {"2024-02-01", "2024/2/1", "20240201", "01/02/2024", "1.2.24", "01-Feb-24", "01FEB2024", "Feb 1, 2024",
			"Thursday, 1st of February 2024", "2024-Feb-01", "2024-02-01T00:00:00.000Z", "1/2/2024 12:00:00 AM", "45323"},
		"2024-02-01 21:15": {"2024-02-01 21:15", "2024-02-01T21:15:00+01:00", "1 Feb 2024, 9:15 pm", "2024-02-01 21:15:00 UTC"},
		"1965-09-30 00:00": {"30/09/65", "30 Sept 1965"},
		"0001-01-01 00:00": {"2023-02-29", "2024-13-01", "2024-02", "Feb 2024", "1 Smarch 2024", "2024-02-01 25:00", "12:00", "1.5", "2024-0a-01"},
	} {
		for _, text := range spellings {
			if got := ParseDate(text)[DMY].Format("2006-01-02 15:04"); got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

// FuzzCell checks that a value, once read, survives its own clean spelling.
func FuzzCell(f *testing.F) {
	for _, text := range []string{"1,234.5", "-1e3", "1 Feb 2024, 9:15 pm", "2024-02-01T21:15:00+01:00", "45323.5"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if n := ParseNumber(text); n.Valid != 0 {
			if v := n.Under(n.Valid); ParseNumber(FormatNumber(v, 64)).ByPoint != v {
				t.Errorf("%q gave %v", text, v)
			}
		}
		if d := ParseDate(text)[DMY]; !d.IsZero() && d.Year() < 10000 && !ParseDate(d.Format(time.DateTime))[DMY].Equal(d) {
			t.Errorf("%q gave %v", text, d)
		}
	})
}
