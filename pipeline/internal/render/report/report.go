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
	"sync"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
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
	Deployment       deployment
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

// result is a folder of tables, and what its manifest will say of it.
type result struct {
	env.Env
	dir     string
	summary runfolder.Summary
	notices []string
}

// Write writes the report of the tables in the folder dir.
func Write(ctx context.Context, e env.Env, dir string, summary runfolder.Summary, notices notice.List) error {
	return write(ctx, result{Env: e, dir: dir, summary: summary, notices: notices.Texts()}, standardLimits)
}

func write(ctx context.Context, r result, l limits) error {
	p, err := build(ctx, r, l)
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
	return os.WriteFile(filepath.Join(r.dir, Name), out.Bytes(), 0o666)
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

func build(ctx context.Context, r result, l limits) (p *page, err error) {
	scenarios, rates, omitted, err := readScenarios(ctx, r.dir, l)
	if err != nil {
		return nil, err
	}
	p = &page{ScenariosOmitted: omitted}
	p.Survey = survey{
		Currency:    currencyPrefix(r.Survey.Money.Currency),
		Rates:       rates,
		Scenarios:   scenarios,
		Components:  componentNames(),
		Exceedances: flow.Exceedances[:],
	}
	p.Headlines = headlines(p.Survey)
	if p.Deployment, err = readDeployment(ctx, r); err != nil {
		return nil, err
	}

	var details []*detail
	var land *landscape
	readers := []func() error{
		func() (err error) {
			details, err = readDetails(ctx, r.dir, p.Survey, l)
			return err
		},
		func() (err error) {
			land, err = readLandscape(ctx, r.dir, l)
			return err
		},
	}
	if err := parallel.Each(ctx, r.Workers, len(readers), func(i int) error { return readers[i]() }); err != nil {
		return nil, err
	}
	base := details[0]
	if p.basis, err = readBasis(ctx, r, base.revenue/base.energyMWh); err != nil {
		return nil, err
	}
	p.Survey.Map, p.Relief, err = layOutMap(land, details, r.CRS)
	if err != nil {
		return nil, err
	}
	return p, packDetails(p.Survey.Scenarios, details, l.detailBytes)
}
