package commands

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/cmd/reco/internal/baseline"
	"github.com/reco/reco/cmd/reco/internal/pipeline"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/reports"
)

func compareCommand() *cobra.Command {
	var c catalogRun
	c.options.Objective = builtin.Objectives()[0]
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Set two catalogs, or two saved audits, side by side",
		Long: `Compare tells which flows were added, removed and changed, which findings are new
and which are mended, and how each measure has moved, by category.
OLD and NEW are each a path with flows, a saved audit.json, or a report's folder.
The flags that choose checks and rewrites apply to flows, not to a saved audit.`,
		Example: `  reco compare exports-2025/ exports-2026/
  reco compare last-month/audit.json exports/ --out comparison`,
		Args: twoPaths("give OLD and NEW: each a path with flows, or a saved audit.json"),
		RunE: action(c.compare),
	}
	cmd.Flags().VarP(&c.out, "out", "o", "also write comparison.html, .json and .csv to this folder")
	c.jobs.add(cmd)
	c.addSwitches(cmd)
	c.addFacts(cmd)
	addChoice(cmd, &c.format, "format", "what to print", reports.Table, reports.JSON, reports.CSV, reports.HTML)
	c.config.add(cmd)
	c.plugins.add(cmd)
	return cmd
}

func (c *catalogRun) compare(cmd *cobra.Command, paths []string) error {
	if err := c.prepare(cmd, paths); err != nil {
		return err
	}
	var sides [2]*reports.Audit
	for i, path := range paths {
		var err error
		if sides[i], err = savedAudit(cmd, path); errors.Is(err, reports.ErrNoAudit) {
			sides[i], err = c.freshAudit(cmd, path)
		}
		if err != nil {
			return err
		}
	}
	options := reports.Options{
		Format: c.format, Width: width(cmd.OutOrStdout()), Inputs: paths, Out: string(c.out), Flags: c.choices(), Version: version(),
	}
	if c.out != "" {
		output, err := openOutput(cmd, string(c.out), paths)
		if err != nil {
			return err
		}
		options.Folder = output
	}
	return reports.Compare(cmd.OutOrStdout(), sides[0], sides[1], options)
}

// savedAudit reads a JSON file, or the one in a report's folder.
func savedAudit(cmd *cobra.Command, path string) (*reports.Audit, error) {
	isFile := func(name string) bool {
		info, err := os.Stat(name)
		return err == nil && info.Mode().IsRegular()
	}
	name := filepath.Join(path, "audit.json")
	switch {
	case isFile(name) && isFile(filepath.Join(path, "index.html")):
		warn(cmd, "%s is a report, so its audit.json is compared", path)
	case isFile(path) && strings.EqualFold(filepath.Ext(path), ".json"):
		name = path
	default:
		return nil, reports.ErrNoAudit
	}
	data, err := readLimited(name, baseline.MaxSize)
	if err != nil {
		return nil, err
	}
	text, _, err := corpus.Decode(data)
	if err != nil {
		return nil, fileError(name, err)
	}
	audit, err := reports.ParseAudit(path, text)
	return audit, fileError(name, err)
}

// freshAudit gives each catalog a suite of its own, so that no flow is linked to one of the other.
func (c *catalogRun) freshAudit(cmd *cobra.Command, path string) (*reports.Audit, error) {
	suite, err := builtin.New(c.options)
	if err != nil {
		return nil, err
	}
	p, audit := c.plugins.pipeline(corpus.Find([]string{path}, c.jobs.workers()), c.jobs.workers(), suite), &reports.Audit{Name: path}
	clearProgress := showProgress(cmd, p, c.format)
	audit.Problems, err = pipeline.Run(cmd.Context(), p,
		func(f reports.Flow) (reports.Flow, error) { return f, nil },
		func(f reports.Flow) error { audit.Add(f); return nil })
	clearProgress()
	if err != nil {
		return nil, err
	}
	warnOfProblems(cmd, audit.Problems)
	if audit.Flows() == 0 {
		return nil, noFlows([]string{path}, audit.Problems)
	}
	return audit, nil
}
