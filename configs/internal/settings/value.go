package settings

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// Plain returns v as maps, lists and scalars that JSON can hold, such that
// Decode of that JSON gives v again.
func Plain(v reflect.Value) any {
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() {
			return nil
		}
		return Plain(v.Elem())
	case reflect.Struct:
		m := map[string]any{}
		for _, f := range Fields(v.Type()) {
			if f.Type != restType {
				m[f.Name] = Plain(f.Of(v))
			} else if n := f.Of(v).Interface().(Rest).Node; n != nil {
				for i, key := range n.Keys {
					m[key] = n.Items[i].plain()
				}
			}
		}
		return m
	case reflect.Map:
		if v.IsNil() {
			return nil
		}
		m := map[string]any{}
		for _, key := range v.MapKeys() {
			m[fmt.Sprint(key)] = Plain(v.MapIndex(key))
		}
		return m
	case reflect.Slice, reflect.Array:
		if v.Kind() == reflect.Slice && v.IsNil() {
			return nil
		}
		list := make([]any, v.Len())
		for i := range list {
			list[i] = Plain(v.Index(i))
		}
		return list
	case reflect.String:
		return v.String()
	}
	return v.Interface()
}

func (n *Node) plain() any {
	switch n.Kind {
	case Scalar:
		// A number stays one only where that keeps its text.
		x, err := strconv.ParseFloat(n.Text, 64)
		if err == nil && plainNumber.MatchString(n.Text) && strconv.FormatFloat(x, 'f', -1, 64) == n.Text {
			return x
		}
		return n.Text
	case List:
		list := make([]any, len(n.Items))
		for i, item := range n.Items {
			list[i] = item.plain()
		}
		return list
	case Map:
		m := map[string]any{}
		for i, key := range n.Keys {
			m[key] = n.Items[i].plain()
		}
		return m
	}
	return nil
}

// FromPlain turns decoded JSON, with numbers as json.Number, into a Node.
func FromPlain(value any, place Place) *Node {
	n := &Node{Place: place}
	switch value := value.(type) {
	case nil:
	case map[string]any:
		n.Kind = Map
		for _, key := range sortedKeys(reflect.ValueOf(value)) {
			n.add(key.String(), FromPlain(value[key.String()], place))
		}
	case []any:
		n.Kind = List
		for _, item := range value {
			n.Items = append(n.Items, FromPlain(item, place))
		}
	default:
		n.Kind = Scalar
		n.Text = fmt.Sprint(value)
	}
	return n
}

// Unshare gives every setting under v its own copy of what it points to, so
// that a change to v leaves the value it was copied from alone.
func Unshare(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			p := reflect.New(v.Type().Elem())
			p.Elem().Set(v.Elem())
			Unshare(p.Elem())
			v.Set(p)
		}
	case reflect.Struct:
		for _, f := range Fields(v.Type()) {
			Unshare(f.Of(v))
		}
	case reflect.Map:
		if !v.IsNil() {
			m := reflect.MakeMap(v.Type())
			for _, key := range v.MapKeys() {
				item := reflect.New(v.Type().Elem()).Elem()
				item.Set(v.MapIndex(key))
				Unshare(item)
				m.SetMapIndex(key, item)
			}
			v.Set(m)
		}
	case reflect.Slice, reflect.Array:
		if v.Kind() == reflect.Slice && !v.IsNil() {
			v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		}
		for i := range v.Len() {
			Unshare(v.Index(i))
		}
	}
}

// SetNumber sets the number at a dotted path under the struct v, such as
// tariff.bands[1].price_per_mwh.
func SetNumber(v reflect.Value, path string, x float64) error {
	steps := strings.FieldsFunc(path, func(r rune) bool { return strings.ContainsRune(".[]", r) })
	return setNumber(v, steps, x)
}

func setNumber(v reflect.Value, steps []string, x float64) error {
	if v.Kind() == reflect.Pointer {
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		return setNumber(v.Elem(), steps, x)
	}
	if len(steps) == 0 {
		if !v.CanFloat() && !v.CanInt() && !v.CanUint() {
			return fmt.Errorf("not a numeric setting")
		}
		return setScalar(&Node{Text: strconv.FormatFloat(x, 'f', -1, 64)}, v, "")
	}
	switch step := steps[0]; v.Kind() {
	case reflect.Struct:
		f, ok := fieldNamed(v.Type(), step)
		if !ok {
			return fmt.Errorf("%s: %s", step, unknownKey(v.Type(), step))
		}
		f.setImplied(v)
		return setNumber(f.Of(v), steps[1:], x)
	case reflect.Slice, reflect.Array:
		i, err := strconv.Atoi(step)
		if err != nil || i < 0 || i >= v.Len() {
			return fmt.Errorf("the list has %d items, counted from 0, and no item %s", v.Len(), step)
		}
		return setNumber(v.Index(i), steps[1:], x)
	case reflect.Map:
		key := reflect.New(v.Type().Key()).Elem()
		item := reflect.New(v.Type().Elem()).Elem()
		if err := setScalar(&Node{Text: step}, key, ""); err != nil {
			return err
		}
		if v.IsNil() {
			v.Set(reflect.MakeMap(v.Type()))
		} else if old := v.MapIndex(key); old.IsValid() {
			item.Set(old)
		}
		err := setNumber(item, steps[1:], x)
		v.SetMapIndex(key, item)
		return err
	}
	return fmt.Errorf("%s: the setting before it has no parts", steps[0])
}

// Paths calls visit for each field under v that is tagged as a path and set.
func Paths(v reflect.Value, at string, visit func(setting, path string)) {
	paths(v, at, "", visit)
}

func paths(v reflect.Value, at string, tag reflect.StructTag, visit func(setting, path string)) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			paths(v.Elem(), at, tag, visit)
		}
	case reflect.Struct:
		for _, f := range Fields(v.Type()) {
			paths(f.Of(v), join(at, f.Name), f.Tag, visit)
		}
	case reflect.Map:
		for _, key := range sortedKeys(v) {
			paths(v.MapIndex(key), join(at, fmt.Sprint(key)), tag, visit)
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			paths(v.Index(i), fmt.Sprintf("%s[%d]", at, i), tag, visit)
		}
	case reflect.String:
		if tag.Get("path") != "" && v.String() != "" {
			visit(at, v.String())
		}
	}
}
