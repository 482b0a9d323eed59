package configs

import (
	"embed"
	"fmt"
	"os"
	"strings"

	"github.com/headrace/headrace/configs/internal/settings"
)

//go:embed scenarios
var readyFiles embed.FS

// ReadyScenarios returns the names of the scenario files that are built in.
func ReadyScenarios() []string {
	entries, _ := readyFiles.ReadDir("scenarios")
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".yaml")
	}
	return names
}

// ReadyScenarioFile returns the text of one of the [ReadyScenarios].
func ReadyScenarioFile(name string) ([]byte, error) {
	text, err := readyFiles.ReadFile("scenarios/" + name + ".yaml")
	if err != nil {
		return nil, fmt.Errorf("%q is not one of the ready scenario files: %s", name, strings.Join(ReadyScenarios(), ", "))
	}
	return text, nil
}

// WithScenarioFile returns a copy of s whose scenarios are those of a file that
// holds the key scenarios and no other. Where there is no file at path, it may
// name one of the [ReadyScenarios].
func (s *Survey) WithScenarioFile(path string) (*Survey, error) {
	root, notices, err := parseScenarioFile(path)
	if err != nil {
		return nil, err
	}
	for i, key := range root.Keys {
		if key != "scenarios" {
			return nil, root.Items[i].Place.Errorf(key, "unknown key; a scenario file holds only scenarios, so put other settings inside one, or inside a scenario named base to share them")
		}
	}
	if list := root.Get("scenarios"); list == nil || list.Kind != settings.List || len(list.Items) == 0 {
		return nil, root.Place.Errorf("scenarios", "there are none; the file needs a list such as scenarios: [{name: flat-90, tariff: {price_per_mwh: 90}}]")
	}
	c, err := s.with(settings.Rest{Node: root})
	if err != nil {
		return nil, err
	}
	c.file = path
	c.notices = notices
	return c, nil
}

func parseScenarioFile(path string) (*settings.Node, []string, error) {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		if text, err := ReadyScenarioFile(path); err == nil {
			return parseText(path, text)
		}
	}
	return parseFile(path)
}
