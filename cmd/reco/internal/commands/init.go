package commands

import (
	"cmp"
	"os"

	"github.com/spf13/cobra"

	"github.com/reco/reco/internal/config"
)

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a " + configName + " to start from",
		Long: `Init writes a configuration that changes no default and shows each section in a
comment. It never replaces a file.`,
		Args: cobra.MaximumNArgs(1),
		RunE: action(func(cmd *cobra.Command, args []string) error {
			name := append(args, configName)[0]
			file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
			if err != nil {
				return fileError(name, err)
			}
			_, err = file.WriteString(config.Starter)
			if err = cmp.Or(err, file.Close()); err != nil {
				_ = os.Remove(name) // half a file would stand in the way of the next try
				return fileError(name, err)
			}
			warn(cmd, "wrote %s", name)
			return nil
		}),
	}
}
