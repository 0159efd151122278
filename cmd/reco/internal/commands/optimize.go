package commands

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/reco/reco/reports"
)

func optimizeCommand() *cobra.Command {
	c := catalogRun{optimize: true}
	cmd := &cobra.Command{
		Use:   "optimize PATH... [--out DIR] [--diff]",
		Short: "Write improved copies of flows",
		Long: `Optimize applies the rewrites that an audit calls ready, and writes each improved
artifact in the form that it came in; a package's flows become iFlow zips. Each is
read back and checked first. Flows with nothing to improve are not written.`,
		Example: `  reco optimize exports/ --out improved
  reco optimize routes/ --diff --rule dead-write`,
		Args: somePaths,
		RunE: action(c.runPaths),
	}
	c.addFlags(cmd, "the folder for the improved artifacts (required without --diff)")
	cmd.Flags().BoolVar(&c.diff, "diff", false, "print each change as a unified diff")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		switch {
		case c.out == "" && !c.diff:
			return errors.New("give --out DIR for the improved flows, or --diff to see the changes")
		case c.diff && c.format != reports.Table && c.format != reports.JSON:
			return errors.New("--diff needs the format table or json")
		}
		return nil
	}
	return cmd
}
