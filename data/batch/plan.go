package batch

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"sync"

	"github.com/apache/arrow/go/v15/arrow"
)

// DocKey is the key of the field metadata that holds a column's description.
const DocKey = "doc"

// A column says where in a struct the values of one Arrow column lie.
type column struct {
	field    arrow.Field
	offset   uintptr
	kind     reflect.Kind // of the field, or of the element of an array or slice
	length   int          // elements of a fixed-size list
	omitZero bool
}

type plan struct {
	columns []column
	schema  *arrow.Schema
}

var plans sync.Map // reflect.Type to *plan

// Schema returns the schema of the records that [Encode] makes from T.
// It panics if T is not a struct or its tags are wrong, as that is a fault in
// the program and not in its input.
func Schema[T any]() *arrow.Schema { return planOf[T]().schema }

func planOf[T any]() *plan {
	t := reflect.TypeFor[T]()
	if p, ok := plans.Load(t); ok {
		return p.(*plan)
	}
	p := &plan{columns: structColumns(t, 0)}
	fields := make([]arrow.Field, len(p.columns))
	seen := map[string]bool{}
	for i, c := range p.columns {
		if seen[c.field.Name] {
			panic(fmt.Sprintf("batch: %v has two columns named %s", t, c.field.Name))
		}
		seen[c.field.Name] = true
		fields[i] = c.field
	}
	p.schema = arrow.NewSchema(fields, nil)
	stored, _ := plans.LoadOrStore(t, p)
	return stored.(*plan)
}

func structColumns(t reflect.Type, base uintptr) []column {
	var columns []column
	for i := range t.NumField() {
		f := t.Field(i)
		switch tag := f.Tag.Get("col"); {
		case tag == "" && f.Anonymous && f.Type.Kind() == reflect.Struct:
			columns = append(columns, structColumns(f.Type, base+f.Offset)...)
		case tag == "" || tag == "-":
		case f.Type.Kind() == reflect.Array:
			columns = append(columns, arrayColumns(f, tag, base+f.Offset)...)
		default:
			name, omitZero := strings.CutSuffix(tag, ",omitzero")
			c := newColumn(name, f.Tag.Get("doc"), f.Type, base+f.Offset)
			c.omitZero = omitZero
			columns = append(columns, c)
		}
	}
	return columns
}

func arrayColumns(f reflect.StructField, tag string, offset uintptr) []column {
	n := f.Type.Len()
	elem := f.Type.Elem()
	doc := f.Tag.Get("doc")
	if name, ok := strings.CutSuffix(tag, ",list"); ok {
		if elem.Kind() != reflect.Float64 && elem.Kind() != reflect.Float32 {
			panic(fmt.Sprintf("batch: list %s must hold floats", name))
		}
		c := newColumn(name, doc, elem, offset)
		c.field.Type = arrow.FixedSizeListOf(int32(n), c.field.Type)
		c.length = n
		return []column{c}
	}
	names := strings.Split(tag, ",")
	numbered := len(names) == 1 && strings.Contains(tag, "#")
	if !numbered && len(names) != n {
		panic(fmt.Sprintf("batch: field %s has %d elements and %d names", f.Name, n, len(names)))
	}
	columns := make([]column, n)
	for i := range columns {
		at := offset + uintptr(i)*elem.Size()
		if number := strconv.Itoa(i + 1); numbered {
			columns[i] = newColumn(strings.ReplaceAll(tag, "#", number), strings.ReplaceAll(doc, "#", number), elem, at)
		} else {
			columns[i] = newColumn(names[i], doc, elem, at)
		}
	}
	return columns
}

func newColumn(name, doc string, t reflect.Type, offset uintptr) column {
	c := column{field: arrow.Field{Name: name, Type: arrowType(t), Nullable: true}, offset: offset, kind: t.Kind()}
	if c.field.Type == nil {
		panic(fmt.Sprintf("batch: column %s has the unsupported type %v", name, t))
	}
	if c.kind == reflect.Slice {
		c.kind = t.Elem().Kind()
	}
	if doc != "" {
		c.field.Metadata = arrow.NewMetadata([]string{DocKey}, []string{doc})
	}
	return c
}

func arrowType(t reflect.Type) arrow.DataType {
	switch t.Kind() {
	case reflect.String:
		return arrow.BinaryTypes.String
	case reflect.Bool:
		return arrow.FixedWidthTypes.Boolean
	case reflect.Int8, reflect.Int16, reflect.Int32, reflect.Uint8, reflect.Uint16:
		return arrow.PrimitiveTypes.Int32
	case reflect.Int, reflect.Int64, reflect.Uint32:
		return arrow.PrimitiveTypes.Int64
	case reflect.Uint64:
		return arrow.PrimitiveTypes.Uint64
	case reflect.Float32:
		return arrow.PrimitiveTypes.Float32
	case reflect.Float64:
		return arrow.PrimitiveTypes.Float64
	case reflect.Slice:
		switch t.Elem().Kind() {
		case reflect.Uint8:
			return arrow.BinaryTypes.Binary
		case reflect.String, reflect.Float64:
			return arrow.ListOf(arrowType(t.Elem()))
		}
	}
	return nil
}
