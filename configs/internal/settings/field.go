package settings

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/hbollon/go-edlib"
)

// Field is one key of a settings struct.
type Field struct {
	Name  string
	Type  reflect.Type
	Tag   reflect.StructTag
	index []int
}

var (
	restType   = reflect.TypeFor[Rest]()
	fieldCache sync.Map
)

// Fields lists the keys of a struct type, with inline structs flattened. A
// field that gathers the other keys has an empty name.
func Fields(t reflect.Type) []Field {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.([]Field)
	}
	var fields []Field
	for i := range t.NumField() {
		f := t.Field(i)
		name, option, _ := strings.Cut(f.Tag.Get("yaml"), ",")
		switch {
		case option == "inline":
			for _, inner := range Fields(f.Type) {
				inner.index = slices.Concat([]int{i}, inner.index)
				fields = append(fields, inner)
			}
		case option == "rest" || (name != "" && name != "-"):
			fields = append(fields, Field{Name: name, Type: f.Type, Tag: f.Tag, index: []int{i}})
		}
	}
	fieldCache.Store(t, fields)
	return fields
}

// Of returns the field's value in the struct v.
func (f Field) Of(v reflect.Value) reflect.Value { return v.FieldByIndex(f.index) }

// Shorthand reports whether a plain value given for the struct fills this field.
func (f Field) Shorthand() bool { return f.Tag.Get("shorthand") != "" }

// setImplied turns on the flag of the struct v that the field's implies tag names, if any.
func (f Field) setImplied(v reflect.Value) {
	if name := f.Tag.Get("implies"); name != "" {
		flag, _ := fieldNamed(v.Type(), name)
		flag.Of(v).SetBool(true)
	}
}

func fieldNamed(t reflect.Type, name string) (Field, bool) {
	fields := Fields(t)
	if i := slices.IndexFunc(fields, func(f Field) bool { return f.Name == name }); i >= 0 {
		return fields[i], true
	}
	return Field{}, false
}

func join(path, key string) string {
	if path == "" || key == "" {
		return path + key
	}
	return path + "." + key
}

// unknownKey words the fault of a key that struct type t lacks.
func unknownKey(t reflect.Type, key string) string {
	var names []string
	best := ""
	bestDistance := len(key)/3 + 2 // a slip changes at most one letter, and one more in every three
	for _, f := range Fields(t) {
		if f.Name == "" {
			continue
		}
		names = append(names, f.Name)
		d := edlib.OSADamerauLevenshteinDistance(strings.ToLower(key), f.Name)
		if strings.HasPrefix(f.Name, key+"_") { // the unit left off
			d = 1
		}
		if d < bestDistance {
			best = f.Name
			bestDistance = d
		}
	}
	if best != "" {
		return "unknown setting; did you mean " + best + "?"
	}
	return "unknown setting; the settings here are " + strings.Join(names, ", ")
}
