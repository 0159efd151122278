package commands

import (
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/reports"
)

func showCommand() *cobra.Command {
	var format reports.Format
	var wanted string
	var plugins pluginFlags
	cmd := &cobra.Command{
		Use:   "show PATH",
		Short: "Print one flow's steps, contracts, costs and elements",
		Example: `  reco show orders.zip
  reco show exports/ --flow Replicate_Material --format json`,
		Args: cobra.MatchAll(somePaths, cobra.ExactArgs(1)),
		RunE: action(func(cmd *cobra.Command, paths []string) error {
			jobs := runtime.GOMAXPROCS(0)
			p, err := plugins.open(cmd, corpus.Find(paths, jobs), jobs)
			if err != nil {
				return err
			}
			model, _, err := chooseFlow(cmd, *p, paths, wanted)
			if err != nil {
				return err
			}
			named := plugins.host.Problems()
			flow, err := p.Analyze(model)
			for _, problem := range plugins.host.Problems() {
				if !slices.Contains(named, problem) {
					warn(cmd, "%s: %s", problem.Source, problem.Message)
				}
			}
			if err != nil {
				return fmt.Errorf("%s: %w", model.Source, err)
			}
			return reports.Show(cmd.OutOrStdout(), flow, format)
		}),
	}
	cmd.Flags().StringVar(&wanted, "flow", "", "the `ID`, name or source of the flow, if PATH holds several")
	addChoice(cmd, &format, "format", "what to print", reports.Table, reports.JSON)
	plugins.add(cmd)
	return cmd
}
