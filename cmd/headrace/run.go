package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newRun) }

func newRun(a *app) *cobra.Command {
	var until string
	c := &cobra.Command{
		Use:   "run SURVEY.yaml --out DIR",
		Short: "Run a survey and publish its tables, charts and report",
		Example: `  headrace run survey.yaml --out result
  headrace run survey.yaml --out flows --until flows`,
		Args: cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			s, err := loadSurvey(args[0])
			if err != nil {
				return err
			}
			o := pipeline.RunOptions{Options: a.options(), Until: until}
			return a.report(pipeline.Run(c.Context(), s, o))
		},
	}
	a.outFlag(c, "")
	a.workFlags(c)
	a.cacheFlags(c)
	a.gateFlag(c)
	c.Flags().StringVar(&until, "until", "", "stop after `STAGE`: "+strings.Join(pipeline.Stages(), ", "))
	completeFlag(c, "until", pipeline.Stages())
	return c
}
