package sheet

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/store"
)

// Pick names a scheme of a run, by its site or else by its rank.
type Pick struct {
	Scenario string
	SiteID   string
	Rank     int
}

// published is what the schemes table says of a scheme's design.
type published struct {
	SiteID        string  `col:"site_id"`
	Scenario      string  `col:"scenario"`
	Rank          int     `col:"rank"`
	Turbine       string  `col:"turbine"`
	Units         int     `col:"units"`
	Pipes         int     `col:"pipes"`
	DesignFlowM3S float64 `col:"design_flow_m3s"`
	PipeDiameterM float64 `col:"pipe_diameter_m"`
	HeadLossM     float64 `col:"head_loss_m"`
}

// FromRun appraises a scheme of the run folder dir, as the run designed it. A
// site that the run did not take is designed afresh.
func FromRun(ctx context.Context, dir string, pick Pick) (*Sheet, error) {
	m, err := manifest.Read(dir)
	if err != nil {
		return nil, err
	}
	if m.Until != "" || m.Kind == "scenario" {
		return nil, fmt.Errorf("%s: holds no designs with their schemes; give the folder of a whole headrace run", dir)
	}
	settings, err := m.Survey(dir)
	if err != nil {
		return nil, err
	}
	settings.Analysis.Visits = configs.Input{} // an input, which need not be at hand
	j, sc, err := open(settings, pick.Scenario)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	defer j.Close()
	pick.Scenario = sc.Name
	row, err := findScheme(ctx, dir, pick)
	if err != nil {
		return nil, err
	}
	if row != nil {
		pick.SiteID = row.SiteID
	} else if pick.SiteID == "" {
		return nil, fmt.Errorf("%s: scenario %s lists no scheme of rank %d", dir, sc.Name, pick.Rank)
	}
	at, err := findSite(ctx, dir, pick.SiteID)
	if err != nil {
		return nil, err
	}

	sh := newSheet(cmp.Or(at.Name, at.ID), sc)
	sh.Notices = m.Notices
	if at.Status == site.Rejected && at.Seasons != nil {
		at.Status = site.OK
		at.Screened = false
	}
	var option site.Option
	if row != nil {
		option, err = sc.Designer().Hold(at, &site.Option{
			Turbine:       row.Turbine,
			Units:         int32(row.Units),
			Pipes:         int32(row.Pipes),
			DesignFlowM3S: row.DesignFlowM3S,
			PipeDiameterM: row.PipeDiameterM,
			HeadLossM:     row.HeadLossM,
		})
	} else {
		sh.warn(fmt.Sprintf("scenario %s does not list this site among its schemes", sc.Name))
		option, err = sh.develop(sc, at)
	}
	if err == nil {
		err = sh.appraise(sc, at, &option, nil)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: site %s: %w", dir, at.ID, err)
	}
	return sh, nil
}

func findScheme(ctx context.Context, dir string, pick Pick) (found *published, err error) {
	var columns []string
	for _, f := range batch.Schema[published]().Fields() {
		columns = append(columns, f.Name)
	}
	_, err = output.ScanParquet(filepath.Join(dir, "schemes.parquet"), columns, func(rec arrow.Record) error {
		rows, err := batch.Decode[published](rec)
		for _, r := range rows {
			if r.Scenario == pick.Scenario && (r.SiteID == pick.SiteID || pick.SiteID == "" && r.Rank == pick.Rank) {
				found = &r
			}
		}
		return cmp.Or(err, ctx.Err())
	})
	return found, err
}

func findSite(ctx context.Context, dir, id string) (*site.Site, error) {
	stored, err := store.Open(dir)
	if err != nil {
		return nil, err
	}
	defer stored.Close()
	for i := range stored.Batches() {
		records, err := stored.Batch(i, false)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		sites, err := records.Decode()
		if err != nil {
			return nil, err
		}
		for k := range sites {
			if sites[k].ID == id {
				return &sites[k], nil
			}
		}
	}
	return nil, fmt.Errorf("%s: the run has no site %q; ids are in the site_id column of sites.csv", dir, id)
}
