package runfolder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
)

// ManifestName is the manifest's file name.
const ManifestName = "manifest.json"

// FormatVersion is the version of the result folders that this build writes,
// and the newest that it reads.
const FormatVersion = 1

// The kinds of result folder, by the command that writes them.
const (
	KindRun         = "run"
	KindScenario    = "scenario"
	KindCalibration = "calibration"
	KindPlan        = "plan"
	KindShard       = "shard"
)

// program marks a manifest as Headrace's own.
const program = "headrace"

// Manifest describes a result folder.
type Manifest struct {
	Program        string    `json:"program"`
	ProgramVersion string    `json:"program_version"`
	FormatVersion  int       `json:"format_version"`
	Kind           string    `json:"kind"`
	Until          string    `json:"until,omitempty"` // the last stage of a run that stopped early
	Started        time.Time `json:"started"`
	Finished       time.Time `json:"finished"`
	CRS            string    `json:"crs,omitempty"`
	Geographic     bool      `json:"crs_geographic"`
	Currency       string    `json:"currency,omitempty"`
	PriceYear      int       `json:"price_year,omitempty"`
	// Fingerprint is a hash of all that the result depends on.
	Fingerprint string          `json:"fingerprint,omitempty"`
	Summary     Summary         `json:"summary"`
	Notices     []string        `json:"notices"`
	Inputs      []File          `json:"inputs"`
	Outputs     []File          `json:"outputs"`
	Settings    json.RawMessage `json:"settings,omitempty"`
}

// NewManifest starts the manifest of a folder that the named command writes.
func NewManifest(kind string) *Manifest {
	return &Manifest{
		Program:        program,
		ProgramVersion: ProgramVersion(),
		FormatVersion:  FormatVersion,
		Kind:           kind,
		Started:        time.Now().UTC(),
	}
}

// ReadManifest reads the manifest of the folder dir.
func ReadManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, ManifestName)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: not a finished result folder: it has no %s", dir, ManifestName)
	}
	if err != nil {
		return nil, err
	}
	// The version comes first, since a newer format may not fit the struct.
	var head struct {
		Program       string `json:"program"`
		FormatVersion int    `json:"format_version"`
	}
	if err := json.Unmarshal(text, &head); err != nil {
		return nil, fmt.Errorf("%s: damaged, or not written by headrace: %w", path, err)
	}
	if head.Program != program || head.FormatVersion < 1 {
		return nil, fmt.Errorf("%s: not written by headrace", path)
	}
	if head.FormatVersion > FormatVersion {
		return nil, fmt.Errorf("%s: format %d is newer than this program, which reads up to %d; upgrade headrace", path, head.FormatVersion, FormatVersion)
	}
	m := new(Manifest)
	if err := json.Unmarshal(text, m); err != nil {
		return nil, fmt.Errorf("%s: damaged: %w", path, err)
	}
	for _, f := range m.Outputs {
		if !filepath.IsLocal(filepath.FromSlash(f.Path)) {
			return nil, fmt.Errorf("%s: damaged: the output %q is outside the folder", path, f.Path)
		}
	}
	return m, nil
}

// Write writes the manifest into the folder dir and flushes it to the disk.
func (m *Manifest) Write(dir string) error {
	text, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	f, err := os.Create(filepath.Join(dir, ManifestName))
	if err != nil {
		return err
	}
	_, err = f.Write(append(text, '\n'))
	return errors.Join(err, f.Sync(), f.Close())
}

// Survey returns the settings that the folder dir was made with.
func (m *Manifest) Survey(dir string) (*configs.Survey, error) {
	return configs.FromJSON(filepath.Join(dir, ManifestName), m.Settings)
}

// System returns the CRS of the results in the folder dir.
func (m *Manifest) System(dir string) (crs.CRS, error) {
	if m.CRS == "" {
		return crs.CRS{}, nil
	}
	system, err := crs.Parse(m.CRS)
	if err != nil {
		return crs.CRS{}, fmt.Errorf("%s: %w", filepath.Join(dir, ManifestName), err)
	}
	return system, nil
}

// Output returns the record of the output at a path, and whether there is one.
func (m *Manifest) Output(path string) (File, bool) {
	i := slices.IndexFunc(m.Outputs, func(f File) bool { return f.Path == path })
	if i < 0 {
		return File{}, false
	}
	return m.Outputs[i], true
}
