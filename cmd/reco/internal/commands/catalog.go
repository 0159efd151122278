package commands

import (
	"cmp"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/cmd/reco/internal/pipeline"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers/cpi"
	"github.com/reco/reco/ipcg"
	"github.com/reco/reco/reports"
)

// catalogRun is a command that takes a whole catalog through the pipeline and into a report.
type catalogRun struct {
	suiteFlags
	format  reports.Format
	out     folderName
	jobs    jobCount
	flows   selection
	gate    gate
	config  configFlags
	plugins pluginFlags
	suite   *builtin.Suite
	// optimize says that out gets improved artifacts instead of the report's files.
	optimize bool
	diff     bool
}

func (c *catalogRun) addFlags(cmd *cobra.Command, outUsage string) {
	cmd.Flags().VarP(&c.out, "out", "o", outUsage)
	c.jobs.add(cmd)
	c.addSwitches(cmd)
	c.addRewrites(cmd)
	addChoice(cmd, &c.format, "format", "what to print", reports.Table, reports.JSON, reports.CSV, reports.SARIF, reports.JUnit)
	c.flows.add(cmd)
	c.gate.addFlags(cmd)
	c.config.add(cmd)
	c.plugins.add(cmd)
}

// prepare reads what the flags name, so that a mistake in it shows before any work is done.
func (c *catalogRun) prepare(cmd *cobra.Command, paths []string) (err error) {
	if c.options.Config, err = c.config.load(cmd, paths); err != nil {
		return err
	}
	if err := c.readStatistics(cmd); err != nil {
		return err
	}
	if c.suite, err = c.plugins.suite(cmd, &c.options); err != nil {
		return err
	}
	return c.gate.open()
}

// runPaths reports on what the paths hold.
func (c *catalogRun) runPaths(cmd *cobra.Command, paths []string) error {
	if err := c.prepare(cmd, paths); err != nil {
		return err
	}
	catalog := corpus.Find(paths, c.jobs.workers())
	var output *corpus.Output
	// A mistyped path must not cost the user the report of an earlier run.
	if c.out != "" && len(catalog.Artifacts) > 0 {
		var err error
		if output, err = openOutput(cmd, string(c.out), paths); err != nil {
			return err
		}
	}
	return c.run(cmd, catalog, paths, output)
}

// pipeline imports iFlows lean, unless they are written or a rule of the user's may look at what that leaves out.
func (c *catalogRun) pipeline(catalog *corpus.Catalog) *pipeline.Pipeline {
	iflows := cpi.NewLean
	if c.optimize || c.plugins.host.NeedsSource() || c.options.Config != nil && len(c.options.Config.HouseRules) > 0 {
		iflows = cpi.New
	}
	return c.plugins.extend(pipelineOf(catalog, c.jobs.workers(), c.suite, iflows()), c.suite)
}

// encoded is what the command needs of a flow once a worker is done with it.
type encoded struct {
	entry   *reports.Entry
	warning string
	// flow is kept for the gate, which may have it encoded again.
	flow reports.Flow
}

func (c *catalogRun) run(cmd *cobra.Command, catalog *corpus.Catalog, paths []string, output *corpus.Output) error {
	p := c.pipeline(catalog)
	options := reports.Options{
		Format: c.format, Width: width(cmd.OutOrStdout()), Optimized: c.optimize && c.out != "", Diff: c.diff,
		Inputs: paths, Out: string(c.out), Version: version(),
	}
	options.Flags = c.choices()
	for _, s := range c.options.Skipped() {
		options.Skipped = append(options.Skipped, reports.Skipped(s))
	}
	c.addPolicy(&options)
	if c.optimize {
		p.Output, p.Diff = output, c.diff
	} else if output != nil {
		options.Folder = output
	}

	var flows int
	var skipped atomic.Int64
	var warnings []string
	var problems []reports.Problem
	p.Skips = func(f *ipcg.Flow) bool {
		if c.flows.skips(f) {
			return true
		}
		skips := c.suite.Skips(f)
		if skips && f.Nodes != nil { // and no stand-in for an unreadable input
			skipped.Add(1)
		}
		return skips
	}
	err := reports.Write(cmd.OutOrStdout(), options, func(report *reports.Report) (_ []reports.Problem, err error) {
		defer showProgress(cmd, p, c.format)()
		problems, err = pipeline.RunWithArtifacts(cmd.Context(), p,
			func(a *corpus.Artifact, f reports.Flow) (encoded, error) { return c.encode(report, a, f) },
			func(e encoded) error {
				if flows++; e.warning != "" {
					warnings = append(warnings, e.warning)
				}
				return c.emit(report, e)
			})
		report.Note(c.notes(skipped.Load())...)
		if missing := c.flows.check(); err == nil && missing != nil {
			warnOfProblems(cmd, problems)
			return nil, missing
		}
		return problems, err
	})
	if err != nil {
		return err
	}
	for _, warning := range append(warnings, c.options.Statistics.Unmatched()...) {
		warn(cmd, "warning: %s", warning)
	}
	for _, line := range c.notes(skipped.Load()) {
		warn(cmd, "%s", line)
	}
	if c.format != reports.Table || flows == 0 { // the summary names them otherwise
		warnOfProblems(cmd, problems)
	}
	if flows == 0 && skipped.Load() == 0 {
		return noFlows(paths, problems)
	}
	return cmp.Or(unsaved(output), c.gate.close(len(problems)))
}

// choices returns the flags that decide which rewrites are applied.
func (c *catalogRun) choices() []string {
	flags := c.flows.words()
	for _, id := range c.options.Rules {
		flags = append(flags, "--rule", id)
	}
	for _, id := range c.options.Assume {
		flags = append(flags, "--assume", id)
	}
	if c.stats != "" {
		flags = append(flags, "--stats", c.stats)
	}
	if c.options.Objective != builtin.Objectives()[0] {
		flags = append(flags, "--objective", c.options.Objective)
	}
	if c.config.file != "" {
		flags = append(flags, "--config", string(c.config.file))
	}
	for _, id := range c.options.Disable {
		flags = append(flags, "--disable", id)
	}
	return append(flags, c.plugins.words()...)
}

// addPolicy tells a report what the formats for CI need.
func (c *catalogRun) addPolicy(options *reports.Options) {
	options.Baseline, options.Place, options.Rules = c.gate.baseline != nil, place, map[string]reports.Rule{}
	if c.gate.failOn != never {
		options.FailOn = c.gate.failOn
	}
	for _, r := range c.suite.Rules() {
		options.Rules[r.ID] = reports.Rule{Doc: r.Doc, Fix: r.Fix}
	}
}

func (c *catalogRun) notes(skipped int64) []string {
	notes := slices.Concat(c.suite.Notes(), c.gate.notes())
	if skipped > 0 {
		notes = append(notes, fmt.Sprintf("%s: flows skipped: %d", c.options.Config.File, skipped))
	}
	return notes
}

func (c *catalogRun) encode(report *reports.Report, a *corpus.Artifact, f reports.Flow) (e encoded, err error) {
	f.Locate = a.Locate
	c.gate.mark(f)
	if f.Output != "" && f.Model.Engine.Protected != "" {
		e.warning = f.Output + ": " + f.Model.Engine.Protected
	}
	if e.flow = f; c.gate.baseline == nil { // the model need not wait in memory
		e.flow = reports.Flow{Model: &ipcg.Flow{ID: f.Model.ID}, Result: &analysis.Result{Findings: f.Result.Findings}}
	}
	e.entry, err = report.Encode(f)
	return e, err
}

func (c *catalogRun) emit(report *reports.Report, e encoded) (err error) {
	if c.gate.count(e.flow.Model.ID, e.flow.Result.Findings) {
		if e.entry, err = report.Encode(e.flow); err != nil {
			return err
		}
	}
	return report.Add(e.entry)
}
