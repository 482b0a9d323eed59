package scheme

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
)

// MarshalJSON writes each figure under the name of its column in a survey's
// tables, where it has one. A figure that does not exist is null.
func (sh *Sheet) MarshalJSON() ([]byte, error) { return json.Marshal(jsonValue(reflect.ValueOf(*sh))) }

// jsonValue returns v as maps, slices and scalars, with nil for NaN and infinity.
func jsonValue(v reflect.Value) any {
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() {
			return nil
		}
		return jsonValue(v.Elem())
	case reflect.Struct:
		fields := map[string]any{}
		addFields(fields, v)
		return fields
	case reflect.Slice, reflect.Array:
		items := make([]any, v.Len())
		for i := range items {
			items[i] = jsonValue(v.Index(i))
		}
		return items
	case reflect.Float64:
		if x := v.Float(); math.IsNaN(x) || math.IsInf(x, 0) {
			return nil
		}
	}
	return v.Interface()
}

func addFields(fields map[string]any, v reflect.Value) {
	for i := range v.NumField() {
		f := v.Type().Field(i)
		name, ok := f.Tag.Lookup("col")
		if !ok || strings.Contains(name, "#") { // numbered columns are one list here
			name = f.Tag.Get("json")
		}
		name, _, _ = strings.Cut(name, ",")
		if name != "" {
			fields[name] = jsonValue(v.Field(i))
			continue
		}
		embedded := reflect.Indirect(v.Field(i))
		if f.Anonymous && embedded.IsValid() {
			addFields(fields, embedded)
		}
	}
}
