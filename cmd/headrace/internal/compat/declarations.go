package main

import (
	"bytes"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A declarer writes what one public package exposes as Go source, without bodies.
//
// An internal type takes the name of its public alias. If it has none, it takes
// an unexported name, so that apidiff matches it by where it is used.
type declarer struct {
	module  *module
	public  *types.Package
	names   map[*types.TypeName]string // the name in the source of each type that it declares
	pending []*types.TypeName          // named, and not yet declared
	imports map[string]bool
	body    bytes.Buffer
}

func declarations(m *module, public *types.Package) []byte {
	d := &declarer{module: m, public: public, names: map[*types.TypeName]string{}, imports: map[string]bool{}}
	var exported []types.Object
	for _, name := range public.Scope().Names() {
		if object := public.Scope().Lookup(name); object.Exported() {
			exported = append(exported, object)
			d.nameAfterAlias(object)
		}
	}
	for _, object := range exported {
		d.declare(object)
	}
	for i := 0; i < len(d.pending); i++ { // declaring one may add others
		d.declareType(d.names[d.pending[i]], d.pending[i])
	}

	var source bytes.Buffer
	fmt.Fprintf(&source, "package %s\n", public.Name())
	for _, path := range slices.Sorted(maps.Keys(d.imports)) {
		fmt.Fprintf(&source, "import %q\n", path)
	}
	return append(source.Bytes(), d.body.Bytes()...)
}

func (d *declarer) line(format string, args ...any) {
	fmt.Fprintf(&d.body, format+"\n", args...)
}

// aliasedInternal returns the internal type of which object is an alias, or nil.
func (d *declarer) aliasedInternal(object types.Object) *types.TypeName {
	if name, isType := object.(*types.TypeName); !isType || !name.IsAlias() {
		return nil
	}
	named, isNamed := types.Unalias(object.Type()).(*types.Named)
	if !isNamed || named.TypeArgs().Len() > 0 {
		return nil
	}
	if home := named.Obj().Pkg(); home == nil || !d.module.isInternal(home) {
		return nil
	}
	return named.Obj()
}

// nameAfterAlias gives an internal type the name of its first public alias.
func (d *declarer) nameAfterAlias(object types.Object) {
	if internal := d.aliasedInternal(object); internal != nil && d.names[internal] == "" {
		d.names[internal] = object.Name()
	}
}

func (d *declarer) declare(object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		d.declareConstant(object)
	case *types.Var:
		d.line("var %s %s", object.Name(), d.typeText(object.Type()))
	case *types.Func:
		body := ""
		if object.Signature().TypeParams().Len() > 0 {
			body = " {}" // a generic function must have one
		}
		d.line("func %s%s%s", object.Name(), d.signatureText(object), body)
	case *types.TypeName:
		if internal := d.aliasedInternal(object); d.names[internal] == object.Name() {
			d.declareType(object.Name(), internal)
		} else {
			d.declareType(object.Name(), object)
		}
	}
}

func (d *declarer) declareConstant(c *types.Const) {
	value := c.Val().ExactString()
	if c.Val().Kind() == constant.Float || c.Type() == types.Typ[types.UntypedFloat] {
		value = "1.0 * " + value // it may be a fraction, which must not divide as integers
	}
	if basic, isBasic := c.Type().(*types.Basic); isBasic && basic.Info()&types.IsUntyped != 0 {
		d.line("const %s = %s", c.Name(), value)
		return
	}
	d.line("const %s %s = %s", c.Name(), d.typeText(c.Type()), value)
}

func (d *declarer) declareType(name string, object *types.TypeName) {
	if alias, isAlias := object.Type().(*types.Alias); isAlias {
		parameters, _ := d.typeParameters(alias.TypeParams())
		d.line("type %s%s = %s", name, parameters, d.typeText(alias.Rhs()))
		return
	}
	named := object.Type().(*types.Named)
	parameters, _ := d.typeParameters(named.TypeParams())
	if structure, isStruct := named.Underlying().(*types.Struct); isStruct {
		d.line("type %s%s struct {", name, parameters)
		d.declareFields(structure)
		d.line("}")
	} else {
		d.line("type %s%s %s", name, parameters, d.typeText(named.Underlying()))
	}
	d.declareMethods(name, named)
}

func (d *declarer) declareFields(structure *types.Struct) {
	hiddenFieldsCompare := true
	for field := range structure.Fields() {
		switch {
		case field.Embedded():
			d.declareEmbedded(field)
		case field.Exported():
			d.line("\t%s %s", field.Name(), d.typeText(field.Type()))
		case !types.Comparable(field.Type()):
			hiddenFieldsCompare = false
		}
	}
	if !hiddenFieldsCompare {
		d.line("\t_ func()") // keeps the struct from being compared with ==
	}
}

// declareEmbedded keeps both the name of an embedded field and what it promotes,
// though its type may have another name in the source.
func (d *declarer) declareEmbedded(field *types.Var) {
	text := d.typeText(field.Type())
	withoutArguments, _, _ := strings.Cut(text, "[")
	nameHere := withoutArguments[strings.LastIndexAny(withoutArguments, "*.")+1:]
	if nameHere == field.Name() {
		d.line("\t%s", text)
		return
	}
	if !token.IsExported(nameHere) { // or it would add a field that the real struct lacks
		d.line("\t%s", text)
	}
	if field.Exported() {
		d.line("\t%s %s", field.Name(), text)
	}
}

func (d *declarer) declareMethods(name string, named *types.Named) {
	methods := slices.SortedFunc(named.Methods(), func(a, b *types.Func) int { return strings.Compare(a.Name(), b.Name()) })
	for _, method := range methods {
		if !method.Exported() {
			continue
		}
		_, arguments := d.typeParameters(method.Signature().RecvTypeParams())
		receiver := name + arguments
		if _, isPointer := method.Signature().Recv().Type().(*types.Pointer); isPointer {
			receiver = "*" + receiver
		}
		d.line("func (%s) %s%s", receiver, method.Name(), d.signatureText(method))
	}
}

// typeParameters returns "[T any]" and "[T]", or nothing for an empty list.
func (d *declarer) typeParameters(list *types.TypeParamList) (declared, used string) {
	if list.Len() == 0 {
		return "", ""
	}
	var names, constrained []string
	for parameter := range list.TypeParams() {
		names = append(names, parameter.Obj().Name())
		constrained = append(constrained, parameter.Obj().Name()+" "+d.typeText(parameter.Constraint()))
	}
	return "[" + strings.Join(constrained, ", ") + "]", "[" + strings.Join(names, ", ") + "]"
}

func (d *declarer) signatureText(f *types.Func) string {
	return strings.TrimPrefix(d.typeText(f.Type()), "func")
}

// markedType matches a type that typeText must rename: «import/path».Name.
var markedType = regexp.MustCompile(`«([^»]+)»\.([\pL\pN_]+)`)

// typeText writes a type with the names that it has in the source.
func (d *declarer) typeText(t types.Type) string {
	text := types.TypeString(t, func(p *types.Package) string {
		if p == d.public || d.module.isInternal(p) {
			return "«" + p.Path() + "»"
		}
		d.imports[p.Path()] = true
		return p.Name()
	})
	return markedType.ReplaceAllStringFunc(text, func(marked string) string {
		parts := markedType.FindStringSubmatch(marked)
		scope := d.module.byPath[parts[1]].Scope()
		return d.nameOf(scope.Lookup(parts[2]).(*types.TypeName))
	})
}

// nameOf returns the name of a type in the source, and sees that it is declared.
func (d *declarer) nameOf(object *types.TypeName) string {
	if object.Pkg() == d.public && object.Exported() {
		return object.Name()
	}
	if d.names[object] == "" {
		d.names[object] = object.Pkg().Name() + "_" + object.Name()
		d.pending = append(d.pending, object)
	}
	return d.names[object]
}
