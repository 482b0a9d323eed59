package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

// The table is that of docs/architecture.md.
func TestFoldersImportOnlyWhatTheyMay(t *testing.T) {
	const module = "github.com/headrace/headrace/"
	mayImport := map[string][]string{
		"gis": nil, "hydrology": nil, "econ": {"hydrology"}, "data": {"gis"}, "configs": {"hydrology", "econ"},
		"pipeline": {"gis", "hydrology", "econ", "data", "configs"}, "cmd": {"gis", "hydrology", "econ", "data", "configs", "pipeline"},
	}
	for folder, allowed := range mayImport {
		err := fs.WalkDir(os.DirFS("../.."), folder, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), "../../"+path, nil, parser.ImportsOnly)
			if err != nil {
				return err
			}
			for _, spec := range file.Imports {
				name := strings.Trim(spec.Path.Value, `"`)
				inside, ours := strings.CutPrefix(name, module)
				top, _, _ := strings.Cut(inside, "/")
				readsFiles := name == "os" && (folder == "hydrology" || folder == "econ")
				if ours && top != folder && !slices.Contains(allowed, top) || name == "C" || readsFiles {
					t.Errorf("%s imports %s", path, name)
				}
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	}
}
