package settings

import (
	"math"
	"reflect"
	"slices"
	"strings"
)

// Schema returns a JSON Schema (draft 2020-12) of the struct type t. The keys
// that a [Rest] gathers are taken to be those of t itself.
func Schema(t reflect.Type) map[string]any {
	s := schemaBuilder{root: t, definitions: map[string]any{}}
	schema := s.of(t, "")
	schema["$schema"] = "https://json-schema.org/draft/2020-12/schema"
	schema["$defs"] = s.definitions
	return schema
}

type schemaBuilder struct {
	root        reflect.Type
	definitions map[string]any
}

func (s *schemaBuilder) of(t reflect.Type, tag reflect.StructTag) map[string]any {
	switch t.Kind() {
	case reflect.Pointer:
		return anyOf(s.of(t.Elem(), tag), map[string]any{"type": "null"})
	case reflect.Struct:
		name := t.String()
		if _, defined := s.definitions[name]; !defined {
			s.definitions[name] = nil // a type may hold itself
			s.definitions[name] = s.structure(t)
		}
		return map[string]any{"$ref": "#/$defs/" + name}
	case reflect.Map:
		return map[string]any{"type": []string{"object", "null"}, "additionalProperties": s.of(t.Elem(), tag)}
	case reflect.Array:
		return map[string]any{"type": "array", "items": s.of(t.Elem(), tag), "minItems": t.Len(), "maxItems": t.Len()}
	case reflect.Slice:
		list := map[string]any{"type": []string{"array", "null"}, "items": s.of(t.Elem(), tag)}
		if t.Elem().Kind() == reflect.Struct {
			return list
		}
		return anyOf(list, s.of(t.Elem(), tag))
	case reflect.Bool:
		return map[string]any{"type": "boolean"}
	case reflect.String:
		if enum := tag.Get("enum"); enum != "" {
			return map[string]any{"enum": strings.Split(enum, ",")}
		}
		return map[string]any{"type": []string{"string", "number", "null"}}
	case reflect.Float32, reflect.Float64:
		return numberSchema("number", RangeOf(tag))
	}
	return numberSchema("integer", RangeOf(tag))
}

func (s *schemaBuilder) structure(t reflect.Type) map[string]any {
	properties := map[string]any{}
	fields := Fields(t)
	if _, gathers := fieldNamed(t, ""); gathers {
		fields = slices.Concat(Fields(s.root), fields)
	}
	for _, f := range fields {
		if f.Type != restType {
			property := s.of(f.Type, f.Tag)
			property["description"] = f.Tag.Get("doc")
			properties[f.Name] = property
		}
	}
	object := map[string]any{"type": []string{"object", "null"}, "properties": properties, "additionalProperties": false}
	if i := slices.IndexFunc(fields, Field.Shorthand); i >= 0 {
		return anyOf(object, s.of(fields[i].Type, fields[i].Tag))
	}
	return object
}

func anyOf(schemas ...map[string]any) map[string]any { return map[string]any{"anyOf": schemas} }

func numberSchema(kind string, r Range) map[string]any {
	schema := map[string]any{"type": kind}
	switch {
	case math.IsInf(r.Low, 0):
	case r.AboveLow:
		schema["exclusiveMinimum"] = r.Low
	default:
		schema["minimum"] = r.Low
	}
	switch {
	case math.IsInf(r.High, 0):
	case r.BelowHigh:
		schema["exclusiveMaximum"] = r.High
	default:
		schema["maximum"] = r.High
	}
	return schema
}
