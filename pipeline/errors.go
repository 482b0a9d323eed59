package pipeline

import (
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// ErrInput matches, with [errors.Is], every error that the user can mend in the
// inputs, the settings or the usage.
var ErrInput = env.ErrInput

// ErrBusy matches the error of a command whose output folder another live
// process is writing.
var ErrBusy = runfolder.ErrBusy

// ErrGate matches the error of a result that a quality gate held back.
var ErrGate = survey.ErrGate
