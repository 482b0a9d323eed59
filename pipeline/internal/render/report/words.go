package report

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"
)

// The most characters of a user's text that the page shows.
const (
	longestName = 120
	longestNote = 600
)

// rounded keeps some significant digits of v, so that it is short in JSON. It
// gives 0 for NaN, which JSON cannot hold.
func rounded(v float64, digits int) float64 {
	if !(math.Abs(v) > 1e-20) || math.IsInf(v, 0) {
		return 0
	}
	power := digits - 1 - int(math.Floor(math.Log10(math.Abs(v))))
	if power < 0 {
		return math.Round(v/math.Pow10(-power)) * math.Pow10(-power)
	}
	return math.Round(v*math.Pow10(power)) / math.Pow10(power)
}

// roundedOrNil is rounded for a value that may be absent.
func roundedOrNil(v float64, digits int) *float64 {
	if math.IsNaN(v) {
		return nil
	}
	return new(rounded(v, digits))
}

// formatNumber writes a number to three digits, or in full from a thousand up.
func formatNumber(v float64) string {
	if math.Abs(v) < 1000 {
		v = rounded(v, 3)
	} else {
		v = math.Round(v)
	}
	return message.NewPrinter(language.BritishEnglish).Sprint(number.Decimal(v, number.MaxFractionDigits(9)))
}

func percent(share float64) string { return formatNumber(100*share) + "%" }

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return formatNumber(float64(n)) + " " + noun
}

// currencyPrefix returns what goes before an amount. The standfirst gives the code.
func currencyPrefix(code string) string {
	symbols := map[string]string{"GBP": "£", "EUR": "€", "USD": "$"}
	if symbol, ok := symbols[code]; ok {
		return symbol
	}
	return code + "\u00a0"
}

func clipped(text string, most int) string {
	if len(text) <= most || utf8.RuneCountInString(text) <= most {
		return text
	}
	return string([]rune(text)[:most-1]) + "…"
}

func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// label turns a key such as "access_road" into words.
func label(key string) string { return capitalised(strings.ReplaceAll(key, "_", " ")) }

// sentences joins the parts that are not empty, each ending in a stop.
func sentences(parts ...string) string {
	var all []string
	for _, part := range parts {
		part = strings.TrimSpace(part)
		if part != "" {
			if !strings.ContainsAny(part[len(part)-1:], ".?!") {
				part += "."
			}
			all = append(all, capitalised(part))
		}
	}
	return strings.Join(all, " ")
}
