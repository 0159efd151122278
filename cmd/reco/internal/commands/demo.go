package commands

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/reco/reco/corpus"
)

func demoCommand() *cobra.Command {
	c := catalogRun{out: "reco-demo"}
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Audit the built-in samples into a report",
		Long: `Demo audits three built-in iFlows. Beside the report it leaves their sources, in
the folder samples, for trying the other commands.`,
		Args: cobra.NoArgs,
		RunE: action(func(cmd *cobra.Command, _ []string) error {
			c.config.none = true // a team's rules are not meant for the samples
			if err := c.prepare(cmd, nil); err != nil {
				return err
			}
			dir := filepath.Join(string(c.out), "samples")
			if err := saveSamples(cmd, dir); err != nil {
				return err
			}
			output, err := openOutput(cmd, string(c.out), nil)
			if err != nil {
				return err
			}
			return c.run(cmd, corpus.Samples(), []string{dir}, output)
		}),
	}
	c.addFlags(cmd, "the folder for the report")
	cmd.Flag("config").Usage, cmd.Flag("no-config").Hidden = "the configuration (default none)", true
	return cmd
}

func saveSamples(cmd *cobra.Command, dir string) error {
	output, err := openOutput(cmd, dir, nil)
	if err != nil {
		return err
	}
	for _, a := range corpus.Samples().Artifacts {
		if _, err := output.Save(a, nil); err != nil {
			return err
		}
	}
	return nil
}
