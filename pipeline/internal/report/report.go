package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/pool"
)

// Name is the report's file name.
const Name = "report.html"

//go:embed web
var web embed.FS

// scripts share one scope, so each follows those that it needs while loading.
var scripts = []string{"dom", "data", "format", "plot", "answer", "breakdown", "table", "scheme", "map", "main"}

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.ParseFS(web, "web/page.html"))
})

// limits keep the page small and quick, whatever the size of the result.
type limits struct {
	scenarios   int // in the picker
	rowsRead    int // a scenario that starts later in the schemes table is not listed
	rowsListed  int // over all scenarios
	firstListed int // of the first scenario, where there are others
	regions     int
	detailBytes int
	riverPoints int
}

var standardLimits = limits{
	scenarios:   200,
	rowsRead:    75_000,
	rowsListed:  48_000,
	firstListed: 32_000,
	regions:     400,
	detailBytes: 9_500_000,
	riverPoints: 700_000,
}

// page is what the template shows.
type page struct {
	basis
	Survey           survey
	Headlines        []headline
	ScenariosOmitted int
	Relief           template.URL
	Style            template.CSS
	Script           template.JS
	ScriptHash       string
}

// survey is the Survey of web/data.js.
type survey struct {
	Currency    string      `json:"currency"`
	Rates       []float64   `json:"rates"`
	Scenarios   []*scenario `json:"scenarios"`
	Components  []string    `json:"components"`
	Exceedances []float64   `json:"exceedances"`
	Map         *backdrop   `json:"map"`
}

// Write writes the report of the result folder dir, which must hold its manifest.
func Write(ctx context.Context, dir string) error { return write(ctx, dir, standardLimits) }

func write(ctx context.Context, dir string, l limits) error {
	p, err := build(ctx, dir, l)
	if err != nil {
		return err
	}
	var script []byte
	for _, name := range scripts {
		script = append(script, asset(name+".js")...)
	}
	hash := sha256.Sum256(script)
	p.Script = template.JS(script)
	p.ScriptHash = "sha256-" + base64.StdEncoding.EncodeToString(hash[:])
	p.Style = template.CSS(asset("style.css"))

	var out bytes.Buffer
	if err := pageTemplate().Execute(&out, p); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, Name), out.Bytes(), 0o666)
}

// asset returns an embedded file with the line ends that a browser will hash,
// whatever a checkout on Windows made of them.
func asset(name string) []byte {
	content, err := web.ReadFile("web/" + name)
	if err != nil {
		panic(err)
	}
	return bytes.ReplaceAll(content, []byte("\r"), nil)
}

func build(ctx context.Context, dir string, l limits) (*page, error) {
	m, err := manifest.Read(dir)
	if err != nil {
		return nil, err
	}
	settings, err := m.Survey(dir)
	if err != nil {
		return nil, err
	}
	p := &page{Survey: survey{
		Currency:    currencyPrefix(settings.Money.Currency),
		Components:  componentNames(),
		Exceedances: flow.Exceedances[:],
	}}
	if p.Survey.Scenarios, p.Survey.Rates, p.ScenariosOmitted, err = readScenarios(ctx, dir, l); err != nil {
		return nil, err
	}
	p.Headlines = headlines(p.Survey)

	var lists []*detail
	var ground *ground
	if err := pool.Each(ctx, runtime.GOMAXPROCS(0), 2, func(part int) (err error) {
		if part == 0 {
			lists, err = readDetails(ctx, dir, p.Survey, l)
		} else {
			ground, err = readGround(ctx, dir, l)
		}
		return err
	}); err != nil {
		return nil, err
	}
	if p.basis, err = readBasis(ctx, dir, m, settings, lists[0].revenue/lists[0].energyMWh); err != nil {
		return nil, err
	}
	if p.Survey.Map, p.Relief, err = layOutMap(ground, lists, m.CRS); err != nil {
		return nil, err
	}
	return p, packDetails(p.Survey.Scenarios, lists, l.detailBytes)
}
