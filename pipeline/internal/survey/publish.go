package survey

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Options say where and how a command works. None changes a result's numbers.
type Options struct {
	env.Machine
	OutDir string
	// CacheDir is empty where no cache is used.
	CacheDir      string
	CacheMaxBytes int64
	IgnoreGates   bool
}

// Request says what a result folder is made from.
type Request struct {
	// Kind is one of those of package runfolder.
	Kind   string
	Survey *configs.Survey
	// Until names the last stage of a run that stops early.
	Until  string
	Inputs []runfolder.File
	// Fingerprint is given where a plan has hashed the inputs. Without it they are hashed.
	Fingerprint string
	// Reusable lets a folder that already holds this very result stand.
	Reusable bool
}

// Workspace is what a command works with while its folder is being made.
type Workspace struct {
	env.Machine
	// Dir is the empty folder to fill.
	Dir string
	// Inputs have been hashed.
	Inputs []runfolder.File
	// Cache is nil where none is used.
	Cache *cache.Cache
}

// Outcome is what a command says of the folder that it has filled.
type Outcome struct {
	Env     env.Env
	Summary runfolder.Summary
	Notices notice.List
	// Comparison is empty where nothing was appraised.
	Comparison []tables.ScenarioTotal
}

// Published describes a folder that is in place.
type Published struct {
	Dir      string
	Manifest *runfolder.Manifest
	// Replaced describes what the folder held before, if that was another result.
	Replaced *runfolder.Manifest
	// Unchanged reports that the folder already held this result.
	Unchanged bool
}

// Publish lets work fill a staging folder, and then puts that in place of
// o.OutDir with its manifest. After any error, o.OutDir is as it was.
func Publish(ctx context.Context, o Options, req Request, work func(Workspace) (*Outcome, error)) (*Published, error) {
	m := runfolder.NewManifest(req.Kind)
	folder, err := claim(o.OutDir, req)
	if err != nil {
		return nil, err
	}
	defer folder.Release()
	w := Workspace{Machine: o.Machine, Dir: folder.Staging, Inputs: req.Inputs, Cache: cache.Open(o.CacheDir, o.Log)}
	defer pruneCache(o)

	m.Until = req.Until
	m.Inputs = req.Inputs
	m.Fingerprint = req.Fingerprint
	if m.Fingerprint == "" {
		if m.Fingerprint, err = identify(ctx, o.Machine, req); err != nil {
			return nil, err
		}
	}
	if req.Reusable && w.Cache != nil && holdsResult(ctx, o.Machine, folder, m) {
		m = folder.Previous
		err := cmp.Or(runfolder.CheckUntouched(req.Inputs), ctx.Err(), checkGates(o, req, m, folder.Previous))
		if err != nil {
			return nil, err
		}
		return &Published{Dir: o.OutDir, Manifest: m, Unchanged: true}, nil
	}

	var outcome *Outcome
	err = parallel.Guard(func() (err error) {
		outcome, err = work(w)
		return err
	})
	if changed := runfolder.CheckUntouched(req.Inputs); changed != nil {
		w.Cache.Retract()
		return nil, changed
	}
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	if err := record(m, outcome); err != nil {
		return nil, err
	}
	if err := checkGates(o, req, m, folder.Previous); err != nil {
		return nil, err
	}
	if err := commit(ctx, o.Machine, folder, m); err != nil {
		return nil, err
	}
	return &Published{Dir: o.OutDir, Manifest: m, Replaced: folder.Previous}, nil
}

func claim(outDir string, req Request) (*runfolder.Folder, error) {
	folder, err := runfolder.Claim(outDir)
	if errors.Is(err, runfolder.ErrBusy) {
		return nil, err
	}
	if err != nil {
		return nil, env.BadInput(err)
	}
	if err := checkReplaceable(folder, req); err != nil {
		folder.Release()
		return nil, env.BadInput(fmt.Errorf("%s: %w; choose another --out", outDir, err))
	}
	return folder, nil
}

// checkReplaceable refuses to replace the work of another command, or a file
// that the survey itself reads.
func checkReplaceable(folder *runfolder.Folder, req Request) error {
	if folder.Previous == nil {
		return nil
	}
	if folder.Previous.Kind != req.Kind {
		return fmt.Errorf("holds a %s, which a %s may not replace", folder.Previous.Kind, req.Kind)
	}
	inputs, _ := runfolder.FindInputs(req.Survey) // The command reports those that are missing.
	for _, in := range inputs {
		path, _ := filepath.EvalSymlinks(in.Path)
		for _, f := range folder.Previous.Outputs {
			if path == filepath.Join(folder.Path, f.Path) {
				return fmt.Errorf("its %s is the survey's own %s, and would be replaced", f.Path, in.Setting)
			}
		}
	}
	return nil
}

func pruneCache(o Options) {
	if o.CacheDir == "" {
		return
	}
	if _, _, err := cache.Prune(o.CacheDir, o.CacheMaxBytes); err != nil {
		o.Log.Warn("the cache could not be pruned", "cause", err.Error())
	}
}

// identify hashes the inputs, and returns a hash of all that the result depends
// on. That includes what no stage reads, such as credits and file names.
func identify(ctx context.Context, m env.Machine, req Request) (fingerprint string, err error) {
	advance := m.Progress("hash", len(req.Inputs))
	if err := runfolder.HashInputs(ctx, m.Workers, req.Inputs); err != nil {
		return "", cmp.Or(ctx.Err(), env.BadInput(err))
	}
	advance(len(req.Inputs))
	text, err := json.Marshal([]any{runfolder.Build(), req.Survey, req.Inputs, req.Until})
	return cache.Sum(text).String(), err
}

// holdsResult reports whether the published folder is, byte for byte, the one
// that the manifest would describe.
func holdsResult(ctx context.Context, m env.Machine, folder *runfolder.Folder, wanted *runfolder.Manifest) bool {
	last := folder.Previous
	if last == nil || last.Fingerprint != wanted.Fingerprint {
		return false
	}
	if err := runfolder.Verify(ctx, m.Workers, folder.Path, last.Outputs); err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		m.Log.Warn("the last result is not whole, so it is being written again", "cause", first)
		return false
	}
	m.Log.Info("reused", "stage", "all", "why", "no input or setting has changed")
	return true
}

// record puts the outcome of a command in its manifest.
func record(m *runfolder.Manifest, o *Outcome) (err error) {
	s := o.Env.Survey
	m.Currency = s.Money.Currency
	m.PriceYear = s.Money.PriceYear
	if o.Env.CRS.Known() {
		m.CRS = o.Env.CRS.Definition()
		m.Geographic = o.Env.CRS.Geographic()
	}
	m.Summary = o.Summary
	// In JSON an empty list is [], and never null.
	m.Summary.Reasons = append([]runfolder.Reason{}, o.Summary.Reasons...)
	m.Summary.Scenarios = append([]runfolder.Scenario{}, o.Summary.Scenarios...)
	m.Notices = notice.Merge(s.Notices(), o.Notices).Texts()
	m.Settings, err = json.Marshal(s)
	return err
}

// commit writes the manifest of the staged folder, and puts the folder in place.
func commit(ctx context.Context, machine env.Machine, folder *runfolder.Folder, m *runfolder.Manifest) error {
	if err := m.ListOutputs(ctx, machine.Workers, folder.Staging); err != nil {
		return err
	}
	m.Finished = time.Now().UTC()
	if err := m.Write(folder.Staging); err != nil {
		return err
	}
	edited, err := folder.Publish()
	if err != nil {
		return err
	}
	for _, name := range edited {
		machine.Log.Warn("an output had been changed since the last run, and is kept", "as", name)
	}
	if last := folder.Previous; last != nil && last.Until == "" && m.Until != "" {
		machine.Log.Warn("a whole result was replaced by one that stops early", "until", m.Until)
	}
	return nil
}
