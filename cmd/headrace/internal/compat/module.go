package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"
)

// module is the code as it now stands.
type module struct {
	path   string
	byPath map[string]*types.Package // its packages, and all that they import
}

func loadModule(dir string) (*module, error) {
	config := &packages.Config{
		Dir:  dir,
		Mode: packages.NeedName | packages.NeedTypes | packages.NeedImports | packages.NeedDeps | packages.NeedModule,
	}
	roots, err := packages.Load(config, "./...")
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(roots) > 0 || len(roots) == 0 {
		return nil, errors.New("the module does not build")
	}
	m := &module{path: roots[0].Module.Path, byPath: map[string]*types.Package{}}
	for p := range packages.Postorder(roots) {
		m.byPath[p.PkgPath] = p.Types
	}
	return m, nil
}

func (m *module) owns(p *types.Package) bool {
	return strings.HasPrefix(p.Path()+"/", m.path+"/")
}

func (m *module) isInternal(p *types.Package) bool {
	return m.owns(p) && strings.Contains(p.Path()+"/", "/internal/")
}

// Import implements [types.Importer].
func (m *module) Import(path string) (*types.Package, error) {
	if p, found := m.byPath[path]; found {
		return p, nil
	}
	return nil, errors.New("the module no longer uses it")
}

// snapshot returns a txtar archive with the declarations of each public package.
func (m *module) snapshot() []byte {
	archive := &txtar.Archive{Comment: []byte("The exported Go names of a release, written by make snapshot. Do not edit.\n")}
	for _, path := range slices.Sorted(maps.Keys(m.byPath)) {
		p := m.byPath[path]
		if m.owns(p) && !m.isInternal(p) && p.Name() != "main" {
			archive.Files = append(archive.Files, txtar.File{Name: path, Data: declarations(m, p)})
		}
	}
	return txtar.Format(archive)
}

// breakingChanges lists what is incompatible with the snapshot of a release.
func (m *module) breakingChanges(released []byte) ([]string, error) {
	before, err := m.typeCheck(released)
	if err != nil {
		return nil, fmt.Errorf("the release's declarations no longer compile: %w", err)
	}
	after, err := m.typeCheck(m.snapshot())
	if err != nil {
		return nil, fmt.Errorf("the present declarations do not compile: %w", err)
	}
	var changes []string
	for _, change := range apidiff.ModuleChanges(before, after).Changes {
		if !change.Compatible {
			changes = append(changes, change.Message)
		}
	}
	return changes, nil
}

// typeCheck turns a snapshot into types. Each package imports the others as they
// now stand, since apidiff compares an imported type only by its name.
func (m *module) typeCheck(snapshot []byte) (*apidiff.Module, error) {
	checked := &apidiff.Module{Path: m.path}
	config := types.Config{Importer: m, IgnoreFuncBodies: true}
	positions := token.NewFileSet()
	for _, file := range txtar.Parse(snapshot).Files {
		syntax, err := parser.ParseFile(positions, file.Name, file.Data, 0)
		if err != nil {
			return nil, err
		}
		p, err := config.Check(file.Name, positions, []*ast.File{syntax}, nil)
		if err != nil {
			return nil, err
		}
		checked.Packages = append(checked.Packages, p)
	}
	if len(checked.Packages) == 0 {
		return nil, errors.New("there is no package")
	}
	return checked, nil
}
