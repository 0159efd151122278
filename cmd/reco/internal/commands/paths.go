package commands

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"
)

const pathKinds = `an iFlow zip, a package export, an .iflw, a Camel route in XML, YAML
or Java, a BPMN or IPCG JSON file, or a folder or zip that holds them`

func somePaths(_ *cobra.Command, args []string) error {
	if len(args) == 0 || slices.Contains(args, "") {
		return errors.New("give a PATH: " + pathKinds)
	}
	return nil
}

func twoPaths(complaint string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != 2 || slices.Contains(args, "") {
			return errors.New(complaint)
		}
		return nil
	}
}
