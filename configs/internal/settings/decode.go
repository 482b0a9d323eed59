package settings

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Places records where each setting was last written, by its dotted path.
type Places map[string]Place

// Of returns the place of path, or of the nearest setting that holds it.
func (p Places) Of(path string) Place {
	for {
		if place, ok := p[path]; ok || path == "" {
			return place
		}
		path = path[:max(strings.LastIndexAny(path, ".["), 0)]
	}
}

// forget drops the places of everything under path.
func (p Places) forget(path string) {
	for known := range p {
		below, isUnder := strings.CutPrefix(known, path)
		if isUnder && (strings.HasPrefix(below, ".") || strings.HasPrefix(below, "[")) {
			delete(p, known)
		}
	}
}

// Decode lays n over the struct that target points to, and returns every fault.
func Decode(n *Node, target any, places Places) error {
	d := decoder{places: places}
	d.value(n, reflect.ValueOf(target).Elem(), "", "")
	return errors.Join(d.faults...)
}

// Restore is Decode for the output of [Plain]. That names every key of every
// map, so maps are replaced whole; and it writes absent values as zeros, which
// stay absent.
func Restore(n *Node, target any, places Places) error {
	d := decoder{places: places, restoring: true}
	d.value(n, reflect.ValueOf(target).Elem(), "", "")
	return errors.Join(d.faults...)
}

type decoder struct {
	restoring bool
	places    Places
	faults    []error
}

func (d *decoder) fault(n *Node, path, format string, args ...any) {
	d.faults = append(d.faults, n.Place.Errorf(path, format, args...))
}

func (d *decoder) wants(n *Node, path string, kind Kind) bool {
	if n.Kind != kind {
		d.fault(n, path, "needs %v, not %v", kind, n.Kind)
	}
	return n.Kind == kind
}

func (d *decoder) value(n *Node, v reflect.Value, path string, tag reflect.StructTag) {
	d.places[path] = n.Place
	replace := tag.Get("merge") == "replace" || (d.restoring && v.Kind() == reflect.Map)
	if n.Kind == Null {
		d.null(n, v, path, replace)
		return
	}
	if (replace || v.Kind() == reflect.Slice) && !v.IsZero() {
		v.SetZero()
		d.places.forget(path)
	}
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		d.value(n, v.Elem(), path, tag)
	case reflect.Struct:
		d.structure(n, v, path)
	case reflect.Map:
		d.mapping(n, v, path, tag)
	case reflect.Slice, reflect.Array:
		d.list(n, v, path, tag)
	default:
		if d.wants(n, path, Scalar) {
			if err := setScalar(n, v, tag); err != nil {
				d.fault(n, path, "%w", err)
			}
			if d.restoring && v.IsZero() {
				delete(d.places, path)
			}
		}
	}
}

// null clears what may be absent. An empty section changes nothing, and an
// empty number is a fault, since zero would be a silent default.
func (d *decoder) null(n *Node, v reflect.Value, path string, replace bool) {
	switch kind := v.Kind(); {
	case replace, kind == reflect.Pointer, kind == reflect.Slice, kind == reflect.String:
		v.SetZero()
		d.places.forget(path)
	case kind != reflect.Struct && kind != reflect.Map:
		d.fault(n, path, "has no value; give one or remove the line")
	}
}

func (d *decoder) structure(n *Node, v reflect.Value, path string) {
	fields := Fields(v.Type())
	if i := slices.IndexFunc(fields, Field.Shorthand); i >= 0 && n.Kind != Map {
		d.value(n, fields[i].Of(v), join(path, fields[i].Name), fields[i].Tag)
		return
	}
	if !d.wants(n, path, Map) {
		return
	}
	rest := &Node{Kind: Map, Place: n.Place, Dir: n.Dir}
	gatherer, gathers := fieldNamed(v.Type(), "")
	for i, key := range n.Keys {
		if f, ok := fieldNamed(v.Type(), key); ok && key != "" {
			d.value(n.Items[i], f.Of(v), join(path, key), f.Tag)
			if !d.restoring {
				f.setImplied(v)
			}
		} else if gathers {
			rest.add(key, n.Items[i])
		} else {
			d.fault(n.Items[i], join(path, key), "%s", unknownKey(v.Type(), key))
		}
	}
	if gathers {
		gatherer.Of(v).Set(reflect.ValueOf(Rest{rest}))
	}
}

func (d *decoder) mapping(n *Node, v reflect.Value, path string, tag reflect.StructTag) {
	if !d.wants(n, path, Map) {
		return
	}
	if v.IsNil() {
		v.Set(reflect.MakeMap(v.Type()))
	}
	for i, text := range n.Keys {
		key := reflect.New(v.Type().Key()).Elem()
		item := reflect.New(v.Type().Elem()).Elem()
		if err := setScalar(&Node{Text: text}, key, ""); err != nil {
			d.fault(n.Items[i], join(path, text), "%w", err)
			continue
		}
		if n.Items[i].Kind == Null {
			v.SetMapIndex(key, reflect.Value{})
			continue
		}
		if old := v.MapIndex(key); old.IsValid() {
			item.Set(old)
		}
		d.value(n.Items[i], item, join(path, text), tag)
		v.SetMapIndex(key, item)
	}
}

func (d *decoder) list(n *Node, v reflect.Value, path string, tag reflect.StructTag) {
	items := n.Items
	if n.Kind == Scalar && v.Kind() == reflect.Slice {
		items = []*Node{n} // one value stands for a list of one
	} else if !d.wants(n, path, List) {
		return
	}
	if v.Kind() == reflect.Slice {
		v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	} else if len(items) != v.Len() {
		d.fault(n, path, "needs %d values, not %d", v.Len(), len(items))
		return
	}
	for i, item := range items {
		d.value(item, v.Index(i), fmt.Sprintf("%s[%d]", path, i), tag)
	}
}

// maxExactInteger is the largest up to which a float64 holds every whole number.
const maxExactInteger = 1 << 53

var plainNumber = regexp.MustCompile(`^[-+]?(\d[\d_]*\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

func setScalar(n *Node, v reflect.Value, tag reflect.StructTag) error {
	text := strings.TrimSpace(n.Text)
	switch {
	case v.Kind() == reflect.String:
		return setText(n, v, tag)
	case v.Kind() == reflect.Bool:
		switch strings.ToLower(text) {
		case "true", "yes", "on", "y":
			v.SetBool(true)
		case "false", "no", "off", "n":
			v.SetBool(false)
		default:
			return fmt.Errorf("%q is not true or false", text)
		}
		return nil
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	switch {
	case strings.HasSuffix(text, "%"):
		return fmt.Errorf("%q is not a plain number; write a rate or a share as a fraction, such as 0.08 for 8%%", text)
	case err != nil || !plainNumber.MatchString(text):
		return fmt.Errorf("%q is not a number; write it with a decimal point and no unit or thousands separator", text)
	case v.CanFloat():
		v.SetFloat(x)
	case x != math.Trunc(x) || math.Abs(x) > maxExactInteger:
		return fmt.Errorf("%s is not a whole number of at most 15 digits", text)
	case v.CanInt() && !v.OverflowInt(int64(x)):
		v.SetInt(int64(x))
	case v.CanUint() && x >= 0 && !v.OverflowUint(uint64(x)):
		v.SetUint(uint64(x))
	default:
		return fmt.Errorf("%s is out of range", text)
	}
	return nil
}

func setText(n *Node, v reflect.Value, tag reflect.StructTag) error {
	text := n.Text
	for _, allowed := range strings.Split(tag.Get("enum"), ",") {
		if allowed != "" && strings.EqualFold(allowed, strings.TrimSpace(text)) {
			text = allowed
		}
	}
	if tag.Get("path") != "" && text != "" {
		if strings.ContainsFunc(text, unicode.IsControl) {
			return fmt.Errorf("%q holds a control character; write a Windows path with / or in single quotes", text)
		}
		text = filepath.FromSlash(strings.ReplaceAll(text, `\`, "/"))
		if !filepath.IsAbs(text) {
			text = filepath.Join(n.Dir, text)
		}
	}
	v.SetString(text)
	return nil
}
