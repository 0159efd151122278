package commands

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/cmd/reco/internal/pipeline"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/exporters"
	"github.com/reco/reco/reports"
)

type exportRun struct {
	suiteFlags
	to        string
	out       folderName
	optimized bool
	format    reports.Format
	jobs      jobCount
	flows     selection
	plugins   pluginFlags

	exporter exporters.Exporter
	pipeline *pipeline.Pipeline
	output   *corpus.Output
	summary  exportSummary
}

func exportCommand() *cobra.Command {
	var e exportRun
	cmd := &cobra.Command{
		Use:   "export PATH... --to FORMAT --out DIR",
		Short: "Write flows in another format, or as pictures",
		Long: `Export writes every flow at and below the paths in one format, each under its id.
A flow that the format cannot hold is named, and the others are still written.`,
		Example: `  reco export exports/ --to bpmn --out diagrams
  reco export orders.zip --to svg --out pictures --optimized`,
		Args: somePaths,
		RunE: action(e.run),
	}
	names := slices.Sorted(maps.Keys(formats))
	cmd.Flags().StringVar(&e.to, "to", "", "the `FORMAT` to write (required): "+strings.Join(names, ", ")+", or that of a plugin")
	_ = cmd.RegisterFlagCompletionFunc("to", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	e.flows.add(cmd)
	e.plugins.add(cmd)
	cmd.Flags().VarP(&e.out, "out", "o", "the folder for the files (required)")
	cmd.Flags().BoolVar(&e.optimized, "optimized", false, "apply the rewrites that an audit calls ready first")
	e.addRewrites(cmd)
	e.jobs.add(cmd)
	addChoice(cmd, &e.format, "format", "what to print", reports.Table, reports.JSON)
	_, _ = cmd.MarkFlagRequired("to"), cmd.MarkFlagRequired("out") // the flags exist
	return cmd
}

func (e *exportRun) run(cmd *cobra.Command, paths []string) (err error) {
	jobs := e.jobs.workers()
	suite, err := e.suite(cmd)
	if err != nil {
		return err
	}
	catalog := corpus.Find(paths, jobs)
	p := e.plugins.pipeline(catalog, jobs, suite)
	if err := e.choose(cmd); err != nil {
		return err
	}
	e.pipeline, p.Skips = p, e.flows.skips
	if !e.optimized {
		p.Survey, p.Analyzers = nil, nil
	}
	if len(catalog.Artifacts) > 0 {
		if e.output, err = openOutput(cmd, string(e.out), paths); err != nil {
			return err
		}
	}
	e.summary = exportSummary{Schema: 1, To: e.to, Flows: []exportedFlow{}}
	clearBar := showProgress(cmd, e.pipeline, reports.Table)
	problems, err := pipeline.RunWithArtifacts(cmd.Context(), e.pipeline, e.export, e.save)
	clearBar()
	if err != nil {
		return err
	}
	refused := len(e.summary.Problems)
	e.summary.Problems = append(append([]reports.Problem{}, problems...), e.summary.Problems...)
	warnOfProblems(cmd, e.summary.Problems)
	if err := e.summary.print(cmd.OutOrStdout(), e.format, string(e.out)); err != nil {
		return err
	}
	if err := e.flows.check(); err != nil {
		return err
	}
	switch {
	case len(e.summary.Flows) > 0:
		return unsaved(e.output)
	case refused > 0:
		return errors.New("no flow could be written")
	}
	return noFlows(paths, problems)
}

func (e *exportRun) suite(cmd *cobra.Command) (*builtin.Suite, error) {
	for _, name := range []string{"assume", "rule", "stats", "objective"} {
		if cmd.Flags().Changed(name) && !e.optimized {
			return nil, fmt.Errorf("--%s needs --optimized", name)
		}
	}
	if err := e.readStatistics(cmd); err != nil {
		return nil, err
	}
	return e.plugins.suite(cmd, &e.options)
}

// choose finds the exporter for --to, which is known only once the plugins run.
func (e *exportRun) choose(cmd *cobra.Command) error {
	all := e.plugins.host.Exporters()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if formats[name] != nil {
			warn(cmd, "warning: the format %s of a plugin is not used, since Reco has one of that name", name)
		}
	}
	maps.Copy(all, formats)
	e.to = strings.ToLower(e.to)
	if e.exporter = all[e.to]; e.exporter != nil {
		return nil
	}
	warnOfProblems(cmd, e.plugins.host.Problems())
	return fmt.Errorf("--to %q: it must be one of %s", e.to, strings.Join(slices.Sorted(maps.Keys(all)), ", "))
}

// pendingExport is a flow on its way from a worker to the disk.
type pendingExport struct {
	exportedFlow
	files []exporters.File
	err   error
}

func (e *exportRun) export(a *corpus.Artifact, f reports.Flow) (pendingExport, error) {
	result, err := e.exporter.Export(exporters.Input{Flow: f.Result.Optimized, Edits: f.Result.Edits, Original: f.Model, Artifact: a, Catalog: e.pipeline.Catalog})
	p := pendingExport{err: err, exportedFlow: exportedFlow{
		ID: f.Model.ID, Source: f.Model.Source, Edits: len(f.Result.Edits), Notes: append([]exporters.Note{}, result.Notes...),
	}}
	if err != nil || !result.InArtifact {
		p.files = result.Files
		return p, nil //nolint:nilerr // save reports it, in the order of the flows
	}
	changed := map[string][]byte{}
	for _, file := range result.Files {
		changed[file.Path] = file.Data
	}
	if len(changed) > 0 {
		if p.err = e.pipeline.Vet(a, changed, f); f.Model.Engine.Protected != "" {
			p.Notes = append(p.Notes, exporters.Note{Kind: exporters.Omission, Message: f.Model.Engine.Protected})
		}
	}
	if p.err == nil {
		var saved string
		saved, p.err = e.output.Save(a, changed)
		p.Files = []string{saved}
	}
	return p, nil
}

// save runs in the order of the flows, so that of two with one id the same one always gets a number.
func (e *exportRun) save(p pendingExport) error {
	folder := ""
	for _, file := range p.files {
		if p.err != nil {
			break
		}
		var name string
		if file.Path == "" {
			name = e.output.Reserve(p.ID, file.Extension)
		} else {
			if folder == "" {
				folder = e.output.Reserve(p.ID, "")
			}
			name = folder + "/" + file.Path // the output refuses a path that is not clean
		}
		p.err = e.output.WriteFile(name, file.Data)
		p.Files = append(p.Files, filepath.Join(string(e.out), filepath.FromSlash(name)))
	}
	if p.err == nil {
		e.summary.Flows = append(e.summary.Flows, p.exportedFlow)
		return nil
	}
	message := fmt.Sprintf("flow %s was not written as %s: %v", p.ID, e.to, p.err)
	e.summary.Problems = append(e.summary.Problems, reports.Problem{Source: p.Source, Message: message})
	return nil
}
