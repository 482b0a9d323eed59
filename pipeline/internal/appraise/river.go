package appraise

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/pipeline/internal/site"
)

func reachOf(s *site.Site) network.Reach { return s.Reach() }
func regionOf(s *site.Site) string       { return s.Region }
func excluded(s *site.Site) bool         { return s.Excluded != "" }
func reachWKT(s *site.Site) string       { return s.ReachWKT() }
func spacingM(s *configs.Survey) float64 { return s.Search.MinSpacingM }
