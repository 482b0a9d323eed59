package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newPlan) }

func newPlan(a *app) *cobra.Command {
	var o pipeline.PlanOptions
	c := &cobra.Command{
		Use:   "plan SURVEY.yaml --shards N --out DIR",
		Short: "Divide a survey into shards, and write the Slurm jobs that run and merge them",
		Example: `  headrace plan survey.yaml --shards 8 --out plan
  headrace plan survey.yaml --shards 64 --out plan --sbatch=--cpus-per-task=4 --sbatch=--mem=8G --submit`,
		Args: cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) (err error) {
			if o.Program, err = os.Executable(); err != nil {
				return err
			}
			o.Options = a.options()
			p, err := pipeline.Plan(c.Context(), args[0], o)
			return a.printResult(p, err, func() error { return a.printPlan(p) })
		},
	}
	a.outFlag(c, "")
	a.workFlags(c)
	a.cacheFlags(c)
	c.Flags().IntVar(&o.Shards, "shards", 0, "divide the work into `N` shards")
	_ = c.MarkFlagRequired("shards")
	c.Flags().StringArrayVar(&o.Sbatch, "sbatch", nil, "give the Slurm jobs an `OPTION`, such as --partition=long; may be repeated")
	c.Flags().BoolVar(&o.Submit, "submit", false, "submit the jobs to Slurm")
	return c
}

func (a *app) printPlan(p *pipeline.Planned) error {
	w := a.newTable()
	fmt.Fprintln(w, "shard\tlisted sites\tbasins\triver cells\t")
	for i, s := range p.Shards {
		fmt.Fprintf(w, "%d\t%d\t%d\t%d\t\n", i, s.Sites, s.Basins, s.RiverCells)
	}
	w.Flush()
	if p.MergeJob != "" {
		_, err := fmt.Fprintf(a.stdout, "\nSubmitted the shards as job %s and the merge as job %s, which will write %s\n",
			p.ShardsJob, p.MergeJob, filepath.Join(p.Dir, "result"))
		return err
	}
	_, err := fmt.Fprintf(a.stdout, "\nSubmit with %s, or run each \"headrace shard %s INDEX\" and then \"headrace merge %[2]s\"\n",
		filepath.Join(p.Dir, "slurm", "submit.sh"), p.Dir)
	return err
}
