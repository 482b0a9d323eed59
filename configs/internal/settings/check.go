package settings

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Range is the content of a range tag.
type Range struct {
	Low, High           float64 // infinite where open
	AboveLow, BelowHigh bool    // the end itself is excluded
}

// RangeOf reads a field's range tag.
func RangeOf(tag reflect.StructTag) Range {
	low, high, _ := strings.Cut(tag.Get("range"), ",")
	r := Range{
		Low:       math.Inf(-1),
		High:      math.Inf(1),
		AboveLow:  strings.HasPrefix(low, "("),
		BelowHigh: strings.HasSuffix(high, ")"),
	}
	if x, err := strconv.ParseFloat(strings.Trim(low, "([ "), 64); err == nil {
		r.Low = x
	}
	if x, err := strconv.ParseFloat(strings.Trim(high, ")] "), 64); err == nil {
		r.High = x
	}
	return r
}

func (r Range) holds(x float64) bool {
	meetsLow := x > r.Low || (x == r.Low && !r.AboveLow)
	meetsHigh := x < r.High || (x == r.High && !r.BelowHigh)
	return meetsLow && meetsHigh
}

// String words the range, and is empty where any number will do.
func (r Range) String() string {
	var parts []string
	addEnd := func(words string, x float64) {
		if !math.IsInf(x, 0) {
			parts = append(parts, words+" "+strconv.FormatFloat(x, 'f', -1, 64))
		}
	}
	if r.AboveLow {
		addEnd("above", r.Low)
	} else {
		addEnd("at least", r.Low)
	}
	if r.BelowHigh {
		addEnd("below", r.High)
	} else {
		addEnd("at most", r.High)
	}
	return strings.Join(parts, " and ")
}

// Check returns every value of the struct that target points to that is
// outside its range or enum, and every error of a Validate method. A zero that
// nobody wrote counts as absent, and is left for Validate to judge.
func Check(target any, places Places) error {
	c := checker{places: places}
	c.value(reflect.ValueOf(target).Elem(), "", "")
	return errors.Join(c.faults...)
}

type checker struct {
	places Places
	faults []error
}

func (c *checker) value(v reflect.Value, path string, tag reflect.StructTag) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			c.value(v.Elem(), path, tag)
		}
	case reflect.Struct:
		before := len(c.faults)
		for _, f := range Fields(v.Type()) {
			if f.Type != restType {
				c.value(f.Of(v), join(path, f.Name), f.Tag)
			}
		}
		if len(c.faults) == before {
			c.validate(v, path)
		}
	case reflect.Map:
		for _, key := range sortedKeys(v) {
			c.value(v.MapIndex(key), join(path, fmt.Sprint(key)), tag)
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			c.value(v.Index(i), fmt.Sprintf("%s[%d]", path, i), tag)
		}
	default:
		if _, written := c.places[path]; written || !v.IsZero() {
			if err := checkScalar(v, tag); err != nil {
				c.faults = append(c.faults, c.places.Of(path).Errorf(path, "%w", err))
			}
		}
	}
}

func checkScalar(v reflect.Value, tag reflect.StructTag) error {
	if v.Kind() == reflect.String {
		if enum := tag.Get("enum"); enum != "" && !slices.Contains(strings.Split(enum, ","), v.String()) {
			return fmt.Errorf("%q is not one of %s", v.String(), strings.ReplaceAll(strings.Trim(enum, ","), ",", ", "))
		}
		return nil
	}
	if v.Kind() == reflect.Bool || tag.Get("range") == "" {
		return nil
	}
	x := v.Convert(reflect.TypeFor[float64]()).Float()
	r := RangeOf(tag)
	if r.holds(x) {
		return nil
	}
	if isPercentage := r.High <= 1 && x >= 1 && v.CanFloat() && r.holds(x/100); isPercentage {
		return fmt.Errorf("%g must be %v; it is a fraction, so write %g for %g%%", x, r, x/100, x)
	}
	return fmt.Errorf("%g must be %v", x, r)
}

// leadingKey finds the setting that a Validate error starts with, as in "bands[1]: ...".
var leadingKey = regexp.MustCompile(`^([a-z][a-z0-9_.\[\]]*): `)

// validate calls Validate on v and on the structs inlined in it.
func (c *checker) validate(v reflect.Value, path string) {
	for i := range v.NumField() {
		if strings.HasSuffix(v.Type().Field(i).Tag.Get("yaml"), ",inline") {
			c.validate(v.Field(i), path)
		}
	}
	if !v.CanInterface() {
		return
	}
	p := reflect.New(v.Type())
	p.Elem().Set(v)
	validator, ok := p.Interface().(interface{ Validate() error })
	if !ok {
		return
	}
	errs := []error{validator.Validate()}
	if joined, ok := errs[0].(interface{ Unwrap() []error }); ok {
		errs = joined.Unwrap()
	}
	for _, err := range errs {
		if err == nil {
			continue
		}
		at := path
		text := err.Error()
		if m := leadingKey.FindStringSubmatch(text); m != nil {
			at = join(path, m[1])
			text = text[len(m[0]):]
		}
		fault := c.places.Of(at).Errorf(at, "%s", text)
		// An embedded struct's method is met twice, once promoted.
		if !slices.ContainsFunc(c.faults, func(e error) bool { return e.Error() == fault.Error() }) {
			c.faults = append(c.faults, fault)
		}
	}
}

func sortedKeys(m reflect.Value) []reflect.Value {
	keys := m.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	return keys
}
