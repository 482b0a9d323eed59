package pipeline

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"path/filepath"
	"strings"

	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/keys"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/parcel"
)

// identify hashes a survey's inputs into the job's manifest, gives it a
// fingerprint, and returns the keys of the stages.
func identify(ctx context.Context, j *job.Job, inputs []manifest.File) (*keys.Keys, error) {
	j.Manifest.Inputs = inputs
	advance := j.Progress("hash", len(inputs))
	if err := manifest.HashInputs(ctx, j.Workers, inputs); err != nil {
		return nil, job.BadInput(err)
	}
	advance(len(inputs))
	k, err := keys.New(j.Survey, inputs)
	if err != nil {
		return nil, err
	}
	// The result also shows what no stage reads, such as credits and file names.
	shown, err := json.Marshal([]any{j.Survey, inputs, j.Manifest.Until})
	id := k.Run().ID()
	j.Manifest.Fingerprint = cache.Sum(id[:], shown).String()
	return k, err
}

// holdsResult reports whether the published folder is, byte for byte, what the job would write.
func holdsResult(ctx context.Context, j *job.Job, dir string) bool {
	last := j.Previous
	if j.Cache == nil || last == nil || last.Kind != j.Manifest.Kind || last.Fingerprint != j.Manifest.Fingerprint {
		return false
	}
	if err := last.Verify(ctx, j.Workers, dir); err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		j.Log.Warn("the last result is not whole, so it is being written again", "cause", first)
		return false
	}
	j.Log.Info("reused", "stage", "all", "why", "no input or setting has changed")
	return true
}

// surveyName tells one survey's history in a cache from another's.
func surveyName(j *job.Job) string {
	path, _ := filepath.Abs(j.Survey.File())
	return path
}

// cached returns the value that the cache holds for a key, or builds and stores it.
func cached[T any](j *job.Job, k cache.Key, load func(io.Reader) (T, error), save func(T, io.Writer) error, build func() (T, error)) (value T, err error) {
	var notices []string
	if j.Cache.Get(k.ID(), func(r io.Reader) (err error) {
		if err = parcel.ReadValue(r, &notices); err == nil {
			value, err = load(r)
		}
		return err
	}) {
		j.Notices(notices)
		logReuse(j, k, 1, 0)
		return value, nil
	}
	since := j.Watch()
	if value, err = build(); err == nil {
		j.Cache.Put(k.ID(), func(w io.Writer) error { return cmp.Or(parcel.WriteValue(w, since()), save(value, w)) })
		logReuse(j, k, 0, 1)
	}
	return value, err
}

// logReuse says how much of a stage came from the cache, and why not the rest.
func logReuse(j *job.Job, k cache.Key, reused, computed int) {
	if j.Cache == nil {
		return
	}
	if why := j.Cache.Why(surveyName(j), k); computed == 0 {
		j.Log.Info("reused", "stage", k.Stage, "reused", reused)
	} else {
		why = cmp.Or(why, "new, edited, or not in the cache")
		j.Log.Info("computed", "stage", k.Stage, "computed", computed, "reused", reused, "why", why)
	}
}
