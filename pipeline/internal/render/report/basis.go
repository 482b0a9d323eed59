package report

import (
	"context"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
)

// mostListed bounds each list of reasons or notes.
const mostListed = 40

// basis is the part of the page that no control changes.
type basis struct {
	Title, Standfirst, Caveat, Version string
	RejectionNote                      string
	Rejections                         []rejection
	Assumptions, Credits, Settings     []fact
	Accuracy                           []accuracy
	Notices                            []string
}

type fact struct{ Name, Value string }

type rejection struct {
	Reason, Sites string
	Percent       int // of the commonest reason
}

type accuracy struct {
	Name  string
	Facts []fact
}

func readBasis(ctx context.Context, r result, earnedPerMWh float64) (b basis, err error) {
	s := r.Survey
	files := s.Files() // slow where there are many scenarios
	settings, err := listSettings(s, files)
	if err != nil {
		return b, err
	}
	b = basis{
		Title:       clipped(s.Title, longestName),
		Version:     runfolder.ProgramVersion(),
		Assumptions: assumptions(s, settings, earnedPerMWh),
		Credits:     credits(settings),
		Settings:    settings.facts(),
	}
	b.RejectionNote, b.Rejections = rejections(r.summary)
	subject := counted(r.summary.Sites, "site")
	if s.Discover {
		subject = counted(r.summary.Sites, "possible site") + " found in the terrain"
		b.RejectionNote += " The search lists only the layouts that it found promising."
	}
	b.Standfirst = fmt.Sprintf("A desk study of %s. Money is in %s at %d prices, and returns are real.", subject, s.Money.Currency, s.Money.PriceYear)
	b.Caveat = sentences(design.CostCaveat(s), caveat(s))

	for _, text := range r.notices[:min(len(r.notices), mostListed)] {
		b.Notices = append(b.Notices, clipped(withoutFolders(text, files), longestNote))
	}
	if more := len(r.notices) - mostListed; more > 0 {
		b.Notices = append(b.Notices, fmt.Sprintf("%s has %s.", runfolder.ManifestName, counted(more, "more note")))
	}

	measured, err := tables.Accuracy.ReadIfPresent(ctx, r.dir)
	for _, row := range measured {
		b.Accuracy = append(b.Accuracy, newAccuracy(row))
	}
	return b, err
}

func newAccuracy(row tables.AccuracyRow) accuracy {
	a := accuracy{Name: sentences(fmt.Sprintf("Flows by the %s method, against %s", row.Method, counted(row.Gauges, "river gauge")), row.Validation)}
	add := func(name string, medianError float64) {
		if !math.IsNaN(medianError) {
			a.Facts = append(a.Facts, fact{Name: name, Value: fmt.Sprintf("within %.1f%% at half of the gauges", 100*medianError)})
		}
	}
	add("A scheme’s yearly energy", row.Energy)
	add("Mean flow", row.MeanFlow)
	add("Middle flow (Q50)", row.Q50)
	add("Low flow (Q95)", row.Q95)
	return a
}

// caveat says, beside the answer, what the totals count that a reader would not expect.
func caveat(s *configs.Survey) string {
	if !s.Discover {
		return "Each site is appraised alone, so two that share a stretch of river both count."
	}
	var included []string
	if !s.Inputs.Plants.Given() {
		included = append(included, "rivers that already have a hydropower plant")
	}
	if len(s.Inputs.Exclusions) == 0 {
		included = append(included, "protected areas")
	}
	if included == nil {
		return ""
	}
	return "The totals include " + strings.Join(included, ", and ") + ", as no layer of the survey rules them out."
}

func rejections(sum runfolder.Summary) (note string, list []rejection) {
	note = fmt.Sprintf("Of %s, %s passed, %s fell short of a limit and %s could not be appraised.",
		counted(sum.Sites, "site"), formatNumber(float64(sum.OK)), formatNumber(float64(sum.Rejected)), formatNumber(float64(sum.Failed)))
	if sum.OK == sum.Sites {
		note = "No site was ruled out."
	}
	reasons := slices.Clone(sum.Reasons)
	if len(reasons) > mostListed {
		rest := runfolder.Reason{Reason: counted(len(reasons)-mostListed, "other reason")}
		for _, r := range reasons[mostListed:] {
			rest.Sites += r.Sites
		}
		reasons = append(reasons[:mostListed], rest)
	}
	most := 1
	for _, r := range reasons {
		most = max(most, r.Sites)
	}
	for _, r := range reasons {
		text := capitalised(r.Reason)
		if r.Status == string(site.Failed) {
			text = "Not appraised: " + r.Reason
		}
		list = append(list, rejection{Reason: clipped(text, longestNote), Sites: formatNumber(float64(r.Sites)), Percent: 100 * r.Sites / most})
	}
	return note, list
}

// credits lists the inputs under their credits, and then the files that have none.
func credits(all settings) (list []fact) {
	var uncredited []string
	for _, setting := range slices.Sorted(maps.Keys(all)) {
		input, ok := strings.CutSuffix(setting, ".path")
		if !ok || !strings.HasPrefix(input, "inputs.") {
			continue
		}
		name, _, _ := strings.Cut(strings.TrimPrefix(input, "inputs."), ".")
		name = strings.ReplaceAll(name, "_", " ")
		if name == "dem" {
			name = "terrain"
		}
		credit := all[input+".credit"]
		i := slices.IndexFunc(list, func(f fact) bool { return f.Value == credit })
		switch {
		case i >= 0:
			list[i].Name += ", " + name
		case credit != "":
			list = append(list, fact{Name: capitalised(name), Value: credit})
		default:
			uncredited = append(uncredited, all[setting])
		}
	}
	if len(uncredited) > 0 {
		list = append(list, fact{Name: "Other inputs", Value: strings.Join(uncredited, ", ")})
	}
	if all["hydrology.method"] == "regional" && all["hydrology.model"] == "" {
		list = append(list, fact{Name: "Flow model", Value: "Fitted on CAMELS-GB (Coxon et al.), © UKCEH and University of Bristol, " +
			"Open Government Licence v3. Contains data supplied by the Natural Environment Research Council."})
	}
	return append(list, fact{Name: "Method", Value: "After I. D. Jones (1988), PhD thesis, University of Salford."})
}

// withoutFolders leaves only the base names of the survey's files in a text.
func withoutFolders(text string, files map[string]string) string {
	var folders []string
	for _, path := range files {
		if folder, _ := filepath.Split(path); len(folder) > 1 {
			folders = append(folders, folder)
		}
	}
	// Backwards, so that a folder goes before the one that holds it.
	slices.Sort(folders)
	for _, folder := range slices.Backward(folders) {
		text = strings.ReplaceAll(text, folder, "")
	}
	return text
}
