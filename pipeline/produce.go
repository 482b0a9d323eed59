package pipeline

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/compare"
	"github.com/headrace/headrace/pipeline/internal/folder"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/pool"
)

// ErrBusy matches the error of a command whose output folder another live
// process is writing.
var ErrBusy = folder.ErrBusy

// errUnchanged is how work tells produce that the published folder already holds its result.
var errUnchanged = errors.New("nothing has changed")

// produce lets work fill a staging folder, j.Dir, and then publishes it as
// o.OutDir with a manifest of the given kind. After any error, o.OutDir is as it was.
func produce(ctx context.Context, s *configs.Survey, o Options, kind string, work func(j *job.Job) error) (*Result, error) {
	j, err := newJob(s, o)
	if err != nil {
		return nil, err
	}
	defer j.Close()
	out, err := folder.Claim(o.OutDir)
	if errors.Is(err, ErrBusy) {
		return nil, err
	} else if err != nil {
		return nil, job.BadInput(err)
	}
	defer out.Release()
	if err := checkReplaceable(out, s, kind); err != nil {
		return nil, job.BadInput(fmt.Errorf("%s: %w; choose another --out", o.OutDir, err))
	}
	j.Dir = out.Staging
	j.Previous = out.Previous
	j.Manifest.Kind = kind

	err = pool.Guard(func() error { return work(j) })
	j.Close()
	if changed := manifest.CheckUntouched(j.Manifest.Inputs); changed != nil {
		j.Cache.Retract()
		return nil, changed
	}
	unchanged := errors.Is(err, errUnchanged)
	if unchanged {
		j.Manifest = j.Previous
		err = nil
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	if !o.IgnoreGates {
		if err := checkGates(j); err != nil {
			return nil, err
		}
	}
	if unchanged {
		r := resultOf(o.OutDir, j.Manifest)
		r.Unchanged = true
		return r, nil
	}
	if err := j.Manifest.ListOutputs(ctx, j.Workers, j.Dir); err != nil {
		return nil, err
	}
	if err := writeManifest(j); err != nil {
		return nil, err
	}
	edited, err := out.Publish()
	if err != nil {
		return nil, err
	}
	for _, name := range edited {
		j.Log.Warn("an output had been changed since the last run, and is kept", "as", name)
	}
	r := resultOf(o.OutDir, j.Manifest)
	if j.Previous != nil {
		if j.Previous.Until == "" && j.Manifest.Until != "" {
			j.Log.Warn("a whole result was replaced by one that stops early", "until", j.Manifest.Until)
		}
		r.Replaced = &Replaced{
			Summary:  j.Previous.Summary,
			Inputs:   compare.Inputs(j.Previous, j.Manifest),
			Settings: compare.Settings(j.Previous, j.Manifest),
		}
	}
	return r, nil
}

// checkReplaceable refuses to replace the work of another command, or a file
// that the survey itself reads.
func checkReplaceable(out *folder.Folder, s *configs.Survey, kind string) error {
	if out.Previous == nil {
		return nil
	}
	if out.Previous.Kind != kind {
		return fmt.Errorf("holds a %s, which a %s may not replace", out.Previous.Kind, kind)
	}
	inputs, _ := manifest.FindInputs(s) // the command reports those that are missing
	for _, in := range inputs {
		path, _ := filepath.EvalSymlinks(in.Path)
		for _, f := range out.Previous.Outputs {
			if path == filepath.Join(out.Path, f.Path) {
				return fmt.Errorf("its %s is the survey's own %s, and would be replaced", f.Path, in.Setting)
			}
		}
	}
	return nil
}

// writeManifest brings the job's manifest up to date and writes it to j.Dir.
func writeManifest(j *job.Job) (err error) {
	m := j.Manifest
	m.Finished = time.Now().UTC()
	m.Notices = j.Noticed()
	if j.CRS.Known() {
		m.CRS = j.CRS.Definition()
		m.Geographic = j.CRS.Geographic()
	}
	if j.Survey != nil {
		if m.Settings, err = json.Marshal(j.Survey); err != nil {
			return err
		}
	}
	return m.Write(j.Dir)
}
