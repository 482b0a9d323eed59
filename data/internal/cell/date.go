package cell

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// An Order is a sequence of day, month and year.
type Order int

// The orders of a date written in numbers.
const (
	DMY Order = iota
	MDY
	YMD
)

// A Date holds the reading of a cell under each order, or the zero time where
// it has none. A spelling that shows its own order reads the same under all.
// The clock is kept as written, and labelled UTC whatever its zone.
type Date [3]time.Time

// unambiguous returns a date that reads the same under every order.
func unambiguous(t time.Time) Date { return Date{t, t, t} }

var (
	clockPattern = regexp.MustCompile(`(?:t|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?\s*(?:z|[a-z]{3,4})?\s*(?:[+-]\d\d:?(?:\d\d)?)?$`)
	monthNames   = []string{"january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"}
	dayNames     = []string{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}
)

const (
	// SecondsPerDay is the length of a day in Unix time.
	SecondsPerDay = 86400
	// maxDateBytes is longer than any spelling of a date, with its weekday and zone.
	maxDateBytes = 64
)

// Day numbers of a spreadsheet, in the 1900 system.
const (
	serialFalseLeapDay = 60    // 29 February 1900, which spreadsheets count
	serialFiveDigits   = 10000 // in 1927; a shorter number may be a year
	serialUnixEpoch    = 25569 // 1 January 1970
	serialYear2100     = 73051
)

// ParseDate reads a date, with or without a time of day.
func ParseDate(text string) Date {
	if len(text) == 10 && text[4] == '-' && text[7] == '-' {
		return unambiguous(midnight(smallNumber(text[:4]), smallNumber(text[5:7]), smallNumber(text[8:])))
	}
	if len(text) > maxDateBytes {
		return Date{}
	}
	text, clock, ok := cutClock(strings.ToLower(text))
	if !ok {
		return Date{}
	}
	d := calendarDate(text)
	for i, t := range d {
		if !t.IsZero() {
			d[i] = t.Add(clock)
		}
	}
	return d
}

// Serial returns the time of a spreadsheet's day number, in the 1900 system.
func Serial(days float64) time.Time {
	if days < serialFalseLeapDay {
		days++
	}
	return time.Unix(int64(math.Round((days-serialUnixEpoch)*SecondsPerDay)), 0).UTC()
}

func cutClock(text string) (date string, clock time.Duration, ok bool) {
	if !strings.Contains(text, ":") {
		return text, 0, true
	}
	m := clockPattern.FindStringSubmatch(text)
	if m == nil {
		return "", 0, false
	}
	hour := smallNumber(m[1])
	minute := smallNumber(m[2])
	second := smallNumber(m[3])
	if m[4] != "" {
		hour %= 12
	}
	if m[4] == "pm" {
		hour += 12
	}
	seconds := hour*3600 + minute*60 + second
	ok = minute < 60 && second <= 60 && seconds <= SecondsPerDay // allows a leap second, and 24:00
	return strings.TrimSuffix(text, m[0]), time.Duration(seconds) * time.Second, ok
}

func calendarDate(text string) Date {
	numbers, month, ok := dateParts(text)
	switch {
	case !ok:
	case month > 0 && len(numbers) == 2:
		day := numbers[0]
		y := numbers[1]
		if len(day) == 4 {
			day, y = y, day
		}
		return unambiguous(midnight(year(y), month, smallNumber(day)))
	case month > 0:
	case len(numbers) == 3:
		a := numbers[0]
		b := numbers[1]
		c := numbers[2]
		if len(a) == 4 {
			return unambiguous(midnight(year(a), smallNumber(b), smallNumber(c)))
		}
		return Date{
			DMY: midnight(year(c), smallNumber(b), smallNumber(a)),
			MDY: midnight(year(c), smallNumber(a), smallNumber(b)),
			YMD: midnight(year(a), smallNumber(b), smallNumber(c)),
		}
	case len(text) == 8 && Digits(text):
		return unambiguous(midnight(smallNumber(text[:4]), smallNumber(text[4:6]), smallNumber(text[6:])))
	case len(numbers) > 0 && len(numbers[0]) == 5:
		// A spreadsheet's day number, saved without its format.
		if days, err := strconv.ParseFloat(text, 64); err == nil && days >= serialFiveDigits && days < serialYear2100 {
			return unambiguous(Serial(days))
		}
	}
	return Date{}
}

// dateParts splits text into runs of digits and the month that it names, if any.
func dateParts(text string) (numbers []string, month int, ok bool) {
	isLetter := func(b byte) bool { return 'a' <= b && b <= 'z' }
	numbers = make([]string, 0, 3)
	for i := 0; i < len(text); {
		start := i
		switch {
		case isDigit(text[i]):
			for i < len(text) && isDigit(text[i]) {
				i++
			}
			numbers = append(numbers, text[start:i])
		case isLetter(text[i]):
			for i < len(text) && isLetter(text[i]) {
				i++
			}
			switch word := text[start:i]; {
			case month == 0 && positionOfName(word, monthNames) > 0:
				month = positionOfName(word, monthNames)
			case positionOfName(word, dayNames) == 0 && !strings.Contains(" st nd rd th of ", " "+word+" "):
				return nil, 0, false
			}
		case strings.IndexByte(" -/.,", text[i]) >= 0:
			i++
		default:
			return nil, 0, false
		}
	}
	return numbers, month, true
}

// positionOfName returns the position, from 1, of the name that word abbreviates, or 0.
func positionOfName(word string, names []string) int {
	for i, name := range names {
		if len(word) >= 3 && strings.HasPrefix(name, word) {
			return i + 1
		}
	}
	return 0
}

// year reads two digits as spreadsheets do: 30 is 1930 and 29 is 2029.
func year(text string) int {
	switch y := smallNumber(text); {
	case len(text) == 4:
		return y
	case len(text) != 2:
		return -1
	case y < 30:
		return 2000 + y
	default:
		return 1900 + y
	}
}

// smallNumber returns the value of up to four digits, or -1.
func smallNumber(text string) int {
	n := 0
	for i := range len(text) {
		if !isDigit(text[i]) || i == 4 {
			return -1
		}
		n = n*10 + int(text[i]-'0')
	}
	return n
}

// midnight returns the start of a day, or the zero time if there is no such day.
func midnight(year, month, day int) time.Time {
	if year < 1000 || month < 1 || month > 12 || day < 1 {
		return time.Time{}
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if day > 28 && t.Day() != day {
		return time.Time{}
	}
	return t
}
