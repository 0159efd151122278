package commands

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/cmd/reco/internal/pipeline"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers/cpi"
	"github.com/reco/reco/internal/config"
	"github.com/reco/reco/plugins/host"
)

const pluginTimeout = 20 * time.Second

// programList is the value of --plugin.
type programList []host.Program

func (*programList) String() string { return "" }
func (*programList) Type() string   { return "FILE" }

const pinMark = "@sha256:"

func (l *programList) Set(text string) error {
	path, sum, pinned := strings.Cut(text, pinMark)
	switch {
	case path == "":
		return errors.New("it must name a program")
	case pinned && !config.IsSHA256(sum):
		return errors.New("a checksum is 64 hexadecimal digits")
	}
	*l = append(*l, host.Program{Path: path, SHA256: sum})
	return nil
}

// pluginFlags choose the plugins of a command, and hold them while it runs.
type pluginFlags struct {
	programs programList
	timeout  time.Duration
	host     host.Host
}

// add also has the command end its plugins, so it must have its RunE by now.
func (f *pluginFlags) add(cmd *cobra.Command) {
	cmd.Flags().Var(&f.programs, "plugin", "run this plugin, pinned if given as FILE"+pinMark+"HEX; may be repeated")
	cmd.Flags().DurationVar(&f.timeout, "plugin-timeout", pluginTimeout, "stop a plugin that takes longer for one answer")
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if f.timeout <= 0 {
			return errors.New("--plugin-timeout must be positive, as in 30s")
		}
		defer f.host.Close()
		return run(cmd, args)
	}
}

// suite starts the plugins, and returns the suite that knows their rules. Call it once.
func (f *pluginFlags) suite(cmd *cobra.Command, options *builtin.Options) (*builtin.Suite, error) {
	var programs []host.Program
	switch c := options.Config; {
	case c == nil || len(c.Plugins) == 0:
	case !c.Named:
		warn(cmd, "the plugins of %s are not run; pass --config %[1]s to run them", c.File)
	default:
		for _, p := range c.Plugins {
			if !filepath.IsAbs(p.Path) {
				p.Path = filepath.Join(filepath.Dir(c.File), p.Path)
			}
			programs = append(programs, host.Program(p))
		}
	}
	if err := f.host.Start(cmd.Context(), append(programs, f.programs...), f.timeout, options); err != nil {
		return nil, err
	}
	// The settings may name the rules of a plugin that does not run, which must not cost the other results.
	options.Lenient = len(f.host.Problems()) > 0 || options.Config != nil && len(options.Config.Plugins) > len(programs)
	return builtin.New(*options)
}

// pipeline is [pipelineOf] with the parts that the plugins supply.
func (f *pluginFlags) pipeline(catalog *corpus.Catalog, jobs int, suite *builtin.Suite) *pipeline.Pipeline {
	return f.extend(pipelineOf(catalog, jobs, suite, cpi.New()), suite)
}

func (f *pluginFlags) extend(p *pipeline.Pipeline, suite *builtin.Suite) *pipeline.Pipeline {
	p.Importers, p.Analyzers = f.host.Importers(p.Importers), append(p.Analyzers, f.host.Analyzers(suite)...)
	p.Faults = f.host.Problems
	return p
}

// open starts the plugins, and returns a pipeline with the default settings.
func (f *pluginFlags) open(cmd *cobra.Command, catalog *corpus.Catalog, jobs int) (*pipeline.Pipeline, error) {
	suite, err := f.suite(cmd, &builtin.Options{})
	if err != nil {
		return nil, err
	}
	return f.pipeline(catalog, jobs, suite), nil
}

// words returns the flags that name the same plugins again.
func (f *pluginFlags) words() (flags []string) {
	for _, p := range f.programs {
		if p.SHA256 != "" {
			p.Path = fmt.Sprint(p.Path, pinMark, p.SHA256)
		}
		flags = append(flags, "--plugin", p.Path)
	}
	return flags
}
