// Package locate is the locate stage. It reads the listed sites and joins them to
// their catchments, routes the terrain model and traces sites on its rivers, and
// reads the layers that constrain a scheme. It also settles the CRS of the results.
package locate

import (
	"errors"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// Scope says how much of a survey the stage opens.
type Scope int

const (
	// TerrainOnly serves a command that places gauges, and no sites.
	TerrainOnly Scope = iota
	// Positions opens the sites and the constraint layers too.
	Positions
	// PositionsAndHeads also requires a head for the listed sites.
	PositionsAndHeads
)

// Stage holds what a survey's sites come from.
type Stage struct {
	// Inputs has the notices of the files that the stage opened, and closes them.
	Inputs *input.Reader
	// CRS is that of the results.
	CRS crs.CRS
	// Terrain is nil without inputs.dem.
	Terrain *Terrain
	// Sites and Weirs are the rows of those tables, not yet traced. They are
	// empty for a table that is not given or cannot be read.
	Sites, Weirs *site.Source
	Constraints  *Constraints

	listed *site.Source // the sites, and then the weirs
}

// Open reads and checks the inputs, and does no lengthy work. With the error,
// which holds every fault, it returns as much as could be read.
func Open(s *configs.Survey, m env.Machine, scope Scope) (*Stage, error) {
	r := input.NewReader(s)
	var faults []error
	check := func(err error) { faults = append(faults, err) }

	if scope != TerrainOnly {
		check(checkOrigin(s))
	}
	terrain, err := openTerrain(r, m)
	check(err)
	var sites, weirs *Table
	layers := &layerSet{}
	if scope != TerrainOnly {
		sites, err = readListed(r, sitesRequest(s))
		check(err)
		check(sites.checkHeads(scope))
		weirs, err = readListed(r, Request{Setting: weirsSetting, Input: s.Inputs.Weirs})
		check(err)
		check(weirs.checkHeads(scope))
		layers, err = readLayers(r)
		check(err)
	}

	results, err := resolveCRS(s, terrain.system(), sites.system(), weirs.system(), layers.system())
	check(err)

	st := &Stage{Inputs: r, CRS: results, Terrain: terrain}
	if terrain != nil {
		_, err = r.Transform(terrainSetting, terrain.system(), results)
		check(err)
	}
	st.Sites, err = sites.place(results)
	check(err)
	st.Weirs, err = weirs.place(results)
	check(err)
	st.Constraints, err = layers.place(r, results)
	check(err)
	if st.listed, err = site.Join(st.Sites, st.Weirs.With(asWeirs)); err != nil {
		check(s.Errorf(weirsSetting, "%w", err))
	}
	return st, env.BadInput(errors.Join(faults...))
}

const (
	sitesSetting      = "inputs.sites"
	catchmentsSetting = "inputs.catchments"
	weirsSetting      = "inputs.weirs"
)

// checkOrigin refuses a survey that has nowhere to get sites from.
func checkOrigin(s *configs.Survey) error {
	in := &s.Inputs
	listsSites := in.Sites.Given() || in.Catchments.Given() || in.Weirs.Given()
	switch {
	case s.Discover && !in.DEM.Given():
		return s.Errorf("discover", "needs a terrain model; set inputs.dem")
	case !s.Discover && !listsSites:
		return s.Errorf(sitesSetting, "is needed, unless discover is true")
	}
	return nil
}

// sitesRequest names the survey's table of sites. Without one, its catchments
// stand for the sites.
func sitesRequest(s *configs.Survey) Request {
	if !s.Inputs.Sites.Given() {
		return Request{Setting: catchmentsSetting, Input: s.Inputs.Catchments}
	}
	return Request{Setting: sitesSetting, Input: s.Inputs.Sites, Catchments: s.Inputs.Catchments}
}

// readListed returns nil for a table that is not given or cannot be read.
func readListed(r *input.Reader, req Request) (*Table, error) {
	if !req.Input.Given() {
		return nil, nil
	}
	return readTable(r, req)
}

// checkHeads refuses a table without heads, if the scope needs them and t is not nil.
func (t *Table) checkHeads(scope Scope) error {
	if t == nil || scope != PositionsAndHeads {
		return nil
	}
	_, err := t.table.Require("gross_head_m")
	return err
}

// asWeirs makes low-head sites on existing works.
func asWeirs(sites []site.Site) {
	for i := range sites {
		s := &sites[i]
		s.ExistingCivils = true
		s.PipelineM = site.Or(s.PipelineM, 0)
	}
}

// Listed returns the sites and then the weirs, as their tables give them.
func (st *Stage) Listed() *site.Source { return st.listed }

// Located returns the listed sites, traced on the rivers unless those are nil,
// with what some constraints say of them.
func (st *Stage) Located(rivers *Rivers, constraints *Constraints) *site.Source {
	src := st.listed
	if rivers != nil {
		src = src.With(rivers.Trace)
	}
	return src.With(constraints.Apply)
}
