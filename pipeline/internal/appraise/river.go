package appraise

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/pipeline/internal/site"
)

func reachOf(*site.Site) network.Reach { return network.Reach{} }
func regionOf(*site.Site) string       { return "" }
func excluded(*site.Site) bool         { return false }
func reachWKT(*site.Site) string       { return "" }
func spacingM(*configs.Survey) float64 { return 0 }
