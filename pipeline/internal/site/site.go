// Package site holds the record that every stage reads and adds to.
//
// A tagged field is a column of the run folder's store, and of the sites table
// unless its name starts with an underscore. A float that is not known is NaN,
// so a stage computes only what the user left blank. A user's table may give a
// field that is tagged in, within the limits of its min, above and max tags.
package site

import (
	"fmt"
	"math"
	"strings"

	"github.com/headrace/headrace/data/batch"
)

// Status is what became of a site.
type Status string

// The statuses of the sites table.
const (
	OK       Status = "ok"
	Rejected Status = "rejected" // appraised as far as was useful, and not a scheme
	Failed   Status = "failed"   // its inputs do not allow an answer
)

// Site is one candidate for a scheme.
type Site struct {
	ID       string `col:"site_id" doc:"The site's id, as text."`
	Name     string `col:"name" doc:"The site's name."`
	Status   Status `col:"status" doc:"ok, rejected or failed."`
	Reason   string `col:"reason" doc:"Why the site was rejected or failed, in words shared by all such sites."`
	Detail   string `col:"detail" doc:"The site's own figures behind the reason."`
	Warnings string `col:"warnings" doc:"What to check before relying on the site's figures."`
	// Screened marks a rejection by the screening limits, which a scenario may lift.
	Screened bool `col:"_screened"`

	Location
	Catchment
	Flows
	Layout
	Terrain

	// Carried holds the cells of the user's other columns.
	Carried []string `col:"_carried"`
	// Options are the designs that could win under some tariff.
	Options []Option
}

var blank = batch.Blank[Site]()

// New returns a site of which only the id is known.
func New(id string) Site {
	s := blank
	s.ID = id
	s.Status = OK
	return s
}

// Known reports whether a float field has a value.
func Known(x float64) bool { return !math.IsNaN(x) }

// Or returns x, or otherwise where x is not known.
func Or(x, otherwise float64) float64 {
	if Known(x) {
		return x
	}
	return otherwise
}

// Live reports whether later stages should work on the site: it is either ok or
// held back only by screening.
func (s *Site) Live() bool { return s.Status == OK || s.Screened }

// Fail marks the site as failed. The summary counts sites by reason, so the
// site's own figures belong in the detail. The first failure stands.
func (s *Site) Fail(reason, detail string, args ...any) {
	if s.Status != Failed {
		s.setStatus(Failed, reason, fmt.Sprintf(detail, args...))
	}
}

// Reject rules the site out under any screening limits.
func (s *Site) Reject(reason, detail string, args ...any) {
	if s.Live() {
		s.setStatus(Rejected, reason, fmt.Sprintf(detail, args...))
	}
}

// ScreenOut rejects the site under the present limits. It is still designed, so
// that a scenario with other limits can take it back.
func (s *Site) ScreenOut(reason, detail string, args ...any) {
	if s.Live() {
		s.Reject(reason, detail, args...)
		s.Screened = true
	}
}

// Reopen lifts the rejection of a site that has flows, so that it can be
// designed again under other settings.
func (s *Site) Reopen() {
	if s.Status == Rejected && s.Seasons != nil {
		s.Accept()
	}
}

// Accept makes the site ok.
func (s *Site) Accept() { s.setStatus(OK, "", "") }

func (s *Site) setStatus(status Status, reason, detail string) {
	s.Status = status
	s.Screened = false
	s.Reason = reason
	s.Detail = detail
}

// Warn adds a warning, once.
func (s *Site) Warn(format string, args ...any) {
	switch text := fmt.Sprintf(format, args...); {
	case s.Warnings == "":
		s.Warnings = text
	case !strings.Contains(s.Warnings, text):
		s.Warnings += "; " + text
	}
}
