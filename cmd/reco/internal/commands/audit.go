package commands

import "github.com/spf13/cobra"

func auditCommand() *cobra.Command {
	var c catalogRun
	cmd := &cobra.Command{
		Use:   "audit PATH...",
		Short: "Tell what flows do with their data, what is unused, and what can go",
		Long: `Audit analyses every flow at and below the paths, and changes nothing.
A PATH is ` + pathKinds + ".",
		Example: `  reco audit exports/ --out report
  reco audit orders.zip --format json
  reco audit . --fail-on error`,
		Args: somePaths,
		RunE: action(c.runPaths),
	}
	c.addFlags(cmd, "also write index.html, the CSV files and audit.json to this folder")
	return cmd
}
