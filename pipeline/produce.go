package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/folder"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/pool"
)

// ErrBusy matches the error of a command whose output folder another live
// process is writing.
var ErrBusy = folder.ErrBusy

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
	j.Dir, j.Manifest.Kind = out.Staging, kind

	err = pool.Guard(func() error { return work(j) })
	j.Close()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, err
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
	return resultOf(o.OutDir, j.Manifest), nil
}

// writeManifest brings the job's manifest up to date and writes it to j.Dir.
func writeManifest(j *job.Job) (err error) {
	m := j.Manifest
	m.Finished, m.Notices = time.Now().UTC(), j.Noticed()
	if j.CRS.Known() {
		m.CRS, m.Geographic = j.CRS.String(), j.CRS.Geographic()
	}
	if j.Survey != nil {
		if m.Settings, err = json.Marshal(j.Survey); err != nil {
			return err
		}
	}
	return m.Write(j.Dir)
}
