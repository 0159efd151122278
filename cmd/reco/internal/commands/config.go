package commands

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/reco/reco/importers"
	"github.com/reco/reco/internal/config"
)

// configName is the file that is picked up from the current folder.
const configName = "reco.yaml"

// configFlags choose the configuration of a command.
type configFlags struct {
	file fileName
	none bool
}

func (c *configFlags) add(cmd *cobra.Command) {
	cmd.Flags().Var(&c.file, "config", "the configuration (default "+configName+" in the current folder, unless that is audited)")
	cmd.Flags().BoolVar(&c.none, "no-config", false, "do not pick up "+configName)
	cmd.MarkFlagsMutuallyExclusive("config", "no-config")
}

// load returns nil if there is no configuration. One that lies among the inputs counts only if the
// user names it, since whoever wrote those could switch off the checks on them.
func (c *configFlags) load(cmd *cobra.Command, inputs []string) (*config.Config, error) {
	if c.file == "" {
		// A pipe of that name would be waited for.
		if info, err := os.Stat(configName); c.none || errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
			return nil, nil
		}
		if holdsCurrentFolder(inputs) {
			warn(cmd, "%s lies among the inputs, so it is not used; pass --config %[1]s to use it", configName)
			return nil, nil
		}
		warn(cmd, "using %s from the current folder", configName)
	}
	name := cmp.Or(string(c.file), configName)
	data, err := readLimited(name, config.MaxSize)
	if err != nil {
		return nil, err
	}
	loaded, err := config.Parse(name, data, importers.CheckXPath)
	if err != nil {
		return nil, err
	}
	if loaded.Named = c.file != ""; loaded.Warning != "" {
		warn(cmd, "warning: %s", loaded.Warning)
	}
	return loaded, nil
}

// holdsCurrentFolder reports whether one of the paths is the current folder or one above it, by any name.
func holdsCurrentFolder(paths []string) bool {
	var folders []fs.FileInfo
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folders = append(folders, info)
		}
	}
	var below fs.FileInfo
	for dir := "."; ; dir = filepath.Join(dir, "..") {
		info, err := os.Stat(dir)
		if err != nil || below != nil && os.SameFile(info, below) {
			return false
		}
		for _, folder := range folders {
			if os.SameFile(info, folder) {
				return true
			}
		}
		below = info
	}
}
