package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newDemo) }

func newDemo(a *app) *cobra.Command {
	var example string
	c := &cobra.Command{
		Use:   "demo",
		Short: "Run a whole survey of the built-in synthetic island",
		Long:  "Run a whole survey of a built-in example.\n\n" + exampleList(),
		Example: `  headrace demo
  headrace demo --example jones --out jones`,
		Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			if holdsRealSurvey(a.out) {
				return badInput(fmt.Errorf("%s: holds a result that is not the demo's; choose another --out", a.out))
			}
			inputs, err := os.MkdirTemp("", demoInputs)
			if err != nil {
				return err
			}
			defer os.RemoveAll(inputs)
			if err := writeExample(inputs, example); err != nil {
				return err
			}
			s, err := loadSurvey(filepath.Join(inputs, demo.SurveyFile))
			if err != nil {
				return err
			}
			result, err := pipeline.Run(c.Context(), s, pipeline.RunOptions{Options: a.options()})
			if err := a.report(result, err); err != nil || a.json {
				return err
			}
			_, err = fmt.Fprintf(a.stdout, "That was %s.\nOpen %s in a browser. For the inputs as files to edit, run 'headrace init DIR'.\n",
				s.Title, filepath.Join(a.out, "report.html"))
			return err
		},
	}
	a.outFlag(c, "headrace-demo")
	a.workFlags(c)
	exampleFlag(c, &example)
	return c
}

// demoInputs starts the name of the folder that the demo's inputs are written to.
const demoInputs = "headrace-demo-"

// holdsRealSurvey reports whether dir holds a result made from any other inputs.
func holdsRealSurvey(dir string) bool {
	var m struct{ Inputs []struct{ Path string } }
	text, _ := os.ReadFile(filepath.Join(dir, "manifest.json"))
	if json.Unmarshal(text, &m) != nil || len(m.Inputs) == 0 {
		return false
	}
	inputFolder := filepath.Base(filepath.Dir(m.Inputs[0].Path))
	return !strings.HasPrefix(inputFolder, demoInputs)
}
