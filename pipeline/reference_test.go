package pipeline_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

const columnsHead = `# Output columns

[outputs.md](outputs.md) says which tables a folder holds. Rates and shares are fractions, money is in the survey's
currency and price year, and a value that does not exist is null, or blank in CSV. A column of ` + "`sites`" + ` marked *in* may
also be given in the table of sites, where it replaces the computed value. ` + "`make docs`" + ` writes this page from the code.
`

func columnsPage(t *testing.T) string {
	var page strings.Builder
	page.WriteString(columnsHead)
	for _, table := range tables.All() {
		name := table.Name()
		fmt.Fprintf(&page, "\n## %s\n\n| Column | Meaning |\n|---|---|\n", name)
		fields := table.Schema().Fields()
		doc := func(i int) string { text, _ := fields[i].Metadata.GetValue(batch.DocKey); return text }
		var names []string // of neighbours that share a description
		for i, f := range fields {
			if doc(i) == "" {
				t.Errorf("%s.%s has no doc tag", name, f.Name)
			}
			label := "`" + f.Name + "`"
			if name == "sites" && slices.Contains(locate.KnownColumns(), f.Name) {
				label += " *in*"
			}
			if names = append(names, label); i+1 == len(fields) || doc(i+1) != doc(i) {
				fmt.Fprintf(&page, "| %s | %s |\n", strings.Join(names, ", "), doc(i))
				names = nil
			}
		}
	}
	return page.String()
}

// With HEADRACE_WRITE_DOCS set, as by make docs, this writes the page instead.
func TestDocsMatchTheColumns(t *testing.T) {
	const path = "../docs/reference/columns.md"
	want := columnsPage(t)
	if os.Getenv("HEADRACE_WRITE_DOCS") != "" {
		envtest.Check(t, os.WriteFile(path, []byte(want), 0o666))
	}
	if got, _ := os.ReadFile(path); strings.ReplaceAll(string(got), "\r", "") != want {
		t.Errorf("%s is out of date; run make docs", path)
	}
}
