package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newCheck) }

func newCheck(a *app) *cobra.Command {
	var until string
	c := &cobra.Command{
		Use:   "check SURVEY.yaml",
		Short: "List what is understood of each input, and every problem, before any work",
		Long: `Check reads a survey's inputs and writes nothing. It exits with 2 if it finds a
problem. A warning, such as a site that would fail alone, leaves the exit code 0.`,
		Example: `  headrace check survey.yaml
  headrace check survey.yaml --until flows --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			s, err := loadSurvey(args[0])
			if err != nil {
				return err
			}
			o := pipeline.RunOptions{Options: pipeline.Options{Workers: a.workers}, Until: until}
			f, err := pipeline.Check(c.Context(), s, o)
			if err != nil {
				return err
			}
			if err := a.printFindings(f); err != nil {
				return err
			}
			if len(f.Problems) > 0 {
				return badInput(errors.New(strings.Join(f.Problems, "\n")))
			}
			return nil
		},
	}
	a.workFlags(c)
	c.Flags().StringVar(&until, "until", "", "check only what a run needs as far as `STAGE`")
	completeFlag(c, "until", pipeline.Stages())
	return c
}

// printFindings prints all but the problems, which go where errors go.
func (a *app) printFindings(f *pipeline.Findings) error {
	if a.json {
		return a.printJSON(f)
	}
	var b strings.Builder
	for _, in := range f.Inputs {
		fmt.Fprintf(&b, "%s: %s\n", in.Setting, in.Path)
		for _, fact := range in.Facts {
			fmt.Fprintf(&b, "  %-10s %s\n", fact.Name, fact.Value)
		}
		b.WriteString("\n")
	}
	for _, text := range f.Notices {
		fmt.Fprintln(&b, "Note:", text)
	}
	for _, text := range f.Warnings {
		fmt.Fprintln(&b, "Warning:", text)
	}
	fmt.Fprintf(&b, "Problems: %d. Warnings: %d.\n", len(f.Problems), len(f.Warnings))
	_, err := fmt.Fprint(a.stdout, b.String())
	return err
}
