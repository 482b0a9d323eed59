package scheme

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// fromRun appraises a scheme of the run folder dir, as the run designed it. A
// site that the run did not take is designed afresh.
func fromRun(ctx context.Context, dir string, pick Pick) (*Sheet, error) {
	m, err := runfolder.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	if m.Until != "" || m.Kind == runfolder.KindScenario {
		return nil, fmt.Errorf("%s: holds no designs with their schemes; give the folder of a whole headrace run", dir)
	}
	settings, err := m.Survey(dir)
	if err != nil {
		return nil, err
	}
	settings.Analysis.Visits = configs.Input{} // an input, which need not be at hand
	_, sc, err := openScenario(settings, pick.Scenario)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}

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
	at.Reopen()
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

// findScheme returns nil if the schemes table has no such row.
func findScheme(ctx context.Context, dir string, pick Pick) (found *tables.SchemeDesign, err error) {
	err = tables.SchemeDesigns.Scan(ctx, dir, func(r *tables.SchemeDesign) error {
		matches := r.SiteID == pick.SiteID
		if pick.SiteID == "" {
			matches = r.Rank == pick.Rank
		}
		if r.Scenario != pick.Scenario || !matches {
			return nil
		}
		found = r
		return tables.ErrEnough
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
		places, err := stored.Places(i)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		row := slices.IndexFunc(places, func(p store.Place) bool { return p.ID == id })
		if row < 0 {
			continue
		}
		sites, err := stored.Rows(i, []int{row})
		if err != nil {
			return nil, err
		}
		return &sites[0], nil
	}
	return nil, fmt.Errorf("%s: the run has no site %q; ids are in the site_id column of sites.csv", dir, id)
}
