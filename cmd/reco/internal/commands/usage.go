package commands

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/cmd/reco/internal/pipeline"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/reports"
)

type usageRun struct {
	plugins pluginFlags
	element string
	format  reports.Format
	jobs    jobCount
}

func usageCommand() *cobra.Command {
	var u usageRun
	cmd := &cobra.Command{
		Use:   "usage PATH... --element NAME",
		Short: "Tell who writes and reads an element, and which receivers it reaches",
		Long: `Usage follows a header, property, variable, store or payload field forwards: through
assignments, mappings, stylesheets and scripts, and into the other flows at the paths.
Names match in any letter case, and * stands for any text.`,
		Example: `  reco usage exports/ --element Email
  reco usage exports/ --element 'header:SAP_*'
  reco usage exports/ --element /Order/Customer/Email --format csv`,
		Args: somePaths,
		RunE: action(u.run),
	}
	cmd.Flags().StringVarP(&u.element, "element", "e", "", "a `NAME`, KIND:NAME or payload path such as //Customer/Email (required)")
	u.jobs.add(cmd)
	addChoice(cmd, &u.format, "format", "what to print", reports.Table, reports.JSON, reports.CSV)
	_ = cmd.MarkFlagRequired("element") // the flag exists
	u.plugins.add(cmd)
	return cmd
}

func (u *usageRun) run(cmd *cobra.Command, paths []string) error {
	suite, err := builtin.New(builtin.Options{})
	if err != nil {
		return err
	}
	tracer, result, err := suite.Trace(u.element)
	if err != nil {
		return fmt.Errorf("--element %q: %w", u.element, err)
	}
	jobs := u.jobs.workers()
	p, err := u.plugins.open(cmd, corpus.Find(paths, jobs), jobs)
	if err != nil {
		return err
	}
	p.Survey, p.Analyzers = suite.Survey, []*analysis.Analyzer{tracer}
	clearProgress := showProgress(cmd, p, reports.Table)
	problems, err := pipeline.Run(cmd.Context(), p,
		func(reports.Flow) (struct{}, error) { return struct{}{}, nil }, func(struct{}) error { return nil })
	clearProgress()
	if err != nil {
		return err
	}
	warnOfProblems(cmd, problems)
	trace := result()
	if trace.Flows == 0 {
		return noFlows(paths, problems)
	}
	if len(trace.Hits) == 0 && u.format == reports.CSV {
		warn(cmd, "no flow names %s", u.element)
	}
	return reports.Usage(cmd.OutOrStdout(), trace, problems, reports.Options{Format: u.format, Width: width(cmd.OutOrStdout())})
}
