package calibrate

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strconv"
)

var (
	// A string is matched too, so that digits within it are passed over.
	token      = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`)
	numberList = regexp.MustCompile(`\[\n[-+\deE.,\s]+\]`)
)

// MarshalCoefficients returns a fitted model as JSON that people can read, and that
// a refit changes only where the fit has changed: fractions are cut to six
// significant figures, and each list of numbers is on one line.
func MarshalCoefficients(v any) ([]byte, error) {
	text, err := json.MarshalIndent(v, "", " ")
	if err != nil {
		return nil, err
	}
	text = token.ReplaceAllFunc(text, func(t []byte) []byte {
		x, err := strconv.ParseFloat(string(t), 64)
		if err != nil || !bytes.ContainsAny(t, ".eE") {
			return t
		}
		return strconv.AppendFloat(nil, x, 'g', 6, 64)
	})
	text = numberList.ReplaceAllFunc(text, func(list []byte) []byte {
		return bytes.Join(bytes.Fields(list), nil)
	})
	return append(text, '\n'), nil
}
