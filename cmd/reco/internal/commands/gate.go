package commands

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/cmd/reco/internal/baseline"
	"github.com/reco/reco/reports"
)

// never is the value of --fail-on that no finding reaches.
const never analysis.Severity = "none"

// gate decides whether the findings of a run fail it.
type gate struct {
	failOn                 analysis.Severity
	baselineFile, saveFile fileName

	baseline *baseline.Baseline
	draft    baseline.Draft
	failing  int
}

func (g *gate) addFlags(cmd *cobra.Command) {
	addChoice(cmd, &g.failOn, "fail-on", "exit with 1 on a finding this severe; an unreadable input is an error",
		never, analysis.Error, analysis.Warning, analysis.Info)
	cmd.Flags().Var(&g.baselineFile, "baseline", "findings in this baseline or saved audit.json do not fail")
	cmd.Flags().Var(&g.saveFile, "write-baseline", "save the findings as a baseline")
}

// open reads the baseline, and sees early whether the new one may be written.
func (g *gate) open() error {
	if name := string(g.baselineFile); name != "" {
		data, err := readLimited(name, baseline.MaxSize)
		if err != nil {
			return err
		}
		if g.baseline, err = baseline.Parse(data); err != nil {
			return fileError(name, err)
		}
	}
	if name := string(g.saveFile); name != "" {
		g.draft = baseline.Draft{}
		return fileError(name, replaceable(name))
	}
	return nil
}

// replaceable refuses all but an earlier baseline, be it one with the marks of a failed merge.
func replaceable(name string) error {
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		_, err = os.Stat(filepath.Dir(name))
		return err
	case err != nil:
		return err
	case info.Mode().IsRegular():
		data, err := readLimited(name, baseline.MaxSize)
		head := bytes.ReplaceAll(data[:min(len(data), 200)], []byte{0}, nil)
		if err == nil && (len(data) == 0 || bytes.Contains(head, []byte(`"baseline"`))) {
			return nil
		}
	}
	return errors.New("it exists and is no baseline, so it is not replaced")
}

// mark is called by any worker, before its flow is encoded.
func (g *gate) mark(f reports.Flow) {
	if g.baseline != nil {
		g.baseline.Mark(f.Result.Findings)
	}
}

// count takes the flows in order. It reports whether it has corrected the marks of this one.
func (g *gate) count(id string, findings []analysis.Finding) (corrected bool) {
	corrected = g.baseline != nil && g.baseline.Take(findings)
	if g.draft != nil {
		g.draft.Add(id, findings)
	}
	for _, f := range findings {
		if !f.Known && g.failOn != never && f.Severity.Reaches(g.failOn) {
			g.failing++
		}
	}
	return corrected
}

func (g *gate) notes() []string {
	if g.baseline == nil || g.baseline.Gone() == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s: findings that are gone: %d; --write-baseline keeps them from coming back", g.baselineFile, g.baseline.Gone())}
}

// close saves the new baseline and gives the verdict.
func (g *gate) close(problems int) error {
	if g.draft != nil {
		if err := replaceFile(string(g.saveFile), g.draft.Encode()); err != nil {
			return fileError(string(g.saveFile), err)
		}
	}
	if g.failOn == never || g.failing+problems == 0 {
		return nil
	}
	findings := "findings"
	if g.baseline != nil {
		findings = "new findings"
	}
	return failure{fmt.Errorf("--fail-on %s: %s at or above it: %d, problems with inputs: %d", g.failOn, findings, g.failing, problems), exitFindings}
}
