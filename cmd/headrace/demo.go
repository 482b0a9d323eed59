package main

import (
	"fmt"
	"os"
	"path/filepath"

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
			inputs, err := os.MkdirTemp("", "headrace-demo-")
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
			if err := a.report(pipeline.Run(c.Context(), s, pipeline.RunOptions{Options: a.options()})); err != nil || a.json {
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
