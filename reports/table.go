package reports

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/internal/terminal"
)

// These limits keep the summary to one screen.
const (
	defaultWidth  = 120
	shownFixes    = 5
	shownChecks   = 3
	shownProblems = 4
	// idWidth leaves most of a row to the sentence that says what to do.
	idWidth = 28
)

func printSummary(w io.Writer, o *overview) error {
	p := &terminal.Printer{W: w, Width: cmp.Or(o.Options.Width, defaultWidth)}
	if o.Totals.Flows == 0 {
		return nil // there is nothing to sum up, and the caller has an error to tell
	}
	if !o.Options.Diff {
		printFixes(p, o)
		printChecks(p, o)
	}
	printTotals(p, o)
	printProblems(p, o)
	p.Line("")
	for i, advice := range nextSteps(o) {
		p.Line("%-10s%s", label("Next", i), advice)
	}
	return p.Err
}

// label heads the first of several lines.
func label(text string, line int) string {
	if line > 0 {
		return ""
	}
	return text
}

func printFixes(p *terminal.Printer, o *overview) {
	// Suggestions often save more, yet must leave room for what can be had at once.
	var suggested []*fix
	if !o.Options.Optimized {
		suggested = head(o.Suggested, max(shownFixes/2, shownFixes-len(o.Ready)))
	}
	fixes := slices.Concat(head(o.Ready, shownFixes-len(suggested)), suggested)
	slices.SortStableFunc(fixes, byGain)
	var rows [][]string
	for _, f := range fixes {
		rule := f.Rule
		if f.Matches > 1 {
			rule += fmt.Sprintf(" ×%d", f.Matches)
		}
		rows = append(rows, []string{number(f.Saving), rule, statusWord(f.Status, o.Options), shortID(f.Flow), f.Summary})
	}
	if len(rows) > 0 {
		p.Table([]string{">SAVES", "REWRITE", "STATUS", "FLOW", "WHAT"}, rows)
		p.Line("")
	}
}

func shortID(s *flowSummary) string { return terminal.Cut(terminal.Clean(s.ID), idWidth) }

// statusWord keeps an audit from claiming to have applied anything.
func statusWord(status analysis.Status, options Options) string {
	if status == analysis.Applied && !options.Optimized {
		return "ready"
	}
	return string(status)
}

func printChecks(p *terminal.Printer, o *overview) {
	if printFresh(p, o); o.Options.Baseline || o.Options.Optimized || len(o.Checks) == 0 {
		return
	}
	var rows [][]string
	for _, t := range head(o.Checks, shownChecks) {
		rows = append(rows, []string{number(t.Count), t.Label, string(t.Severity), shortID(t.Flow), t.Example})
	}
	p.Table([]string{">FOUND", "CHECK", "SEVERITY", "FIRST IN", "WHAT"}, rows)
	last := "" // the screen has no line to spare
	if rest := o.Checks[len(rows):]; len(rest) > 0 {
		var counts []string
		for _, t := range rest {
			counts = append(counts, fmt.Sprint(number(t.Count), " ", t.Label))
		}
		last = fmt.Sprintf("  and %s: %s", plural(len(rest), "more check"), strings.Join(counts, ", "))
	}
	p.Line("%s", terminal.Cut(terminal.Clean(last), p.Width))
}

func printTotals(p *terminal.Printer, o *overview) {
	t := o.Totals
	p.Line("Flows     %s with %s; %s of the steps could be seen through",
		number(t.Flows), plural(t.Steps, "step"), percent(t.ReadSteps(), t.Steps))
	e := o.All.Elements
	p.Line("Elements  %s unused in %s; per flow %s unused, %s used, %s unknown", number(t.Elements.Unused),
		plural(o.All.Wasteful, "flow"), percent(e.Unused, 1), percent(e.Used, 1), percent(e.Unknown, 1))
	if saving := o.All.Saving; saving.Flows > 0 {
		p.Line("Cost      could fall in %s, by a median of %s (modelled, not measured)", plural(saving.Flows, "flow"), percent(saving.Median, 1))
	} else {
		p.Line("Cost      could fall in no flow (modelled, not measured)")
	}
	unproven := ""
	if t.Rewrites.Unproven > 0 {
		unproven = fmt.Sprintf(" (%s unproven)", number(t.Rewrites.Unproven))
	}
	p.Line("Rewrites  %s %s%s, %s; %s suggested", number(t.Rewrites.Applied), statusWord(analysis.Applied, o.Options),
		unproven, removing(t.StepsRemoved), number(t.Rewrites.Suggested))
	if skipped := o.Options.Skipped; len(skipped) == 1 {
		p.Line("Skipped   %s, which needs %s in a --stats file", skipped[0].Rule, strings.Join(skipped[0].Needs, " or "))
	} else if len(skipped) > 1 {
		p.Line("Skipped   %s that need figures in a --stats file; 'reco rules ID' says which", plural(len(skipped), "rule"))
	}
	p.Line("Findings  %s, %s, %s info%s", plural(t.Findings.Error, "error"), plural(t.Findings.Warning, "warning"), number(t.Findings.Info), accepted(o))
}

func printProblems(p *terminal.Printer, o *overview) {
	shown := o.Problems
	if len(shown) > shownProblems {
		shown = shown[:shownProblems-1]
	}
	for i, problem := range shown {
		// On a terminal each problem keeps to one line. The end of a path says most.
		source, room := []rune(problem.Source), o.Options.Width/3
		if room > 0 && len(source) > room && len(source)+len(problem.Message)+12 > o.Options.Width {
			source = append([]rune("…"), source[len(source)-room:]...)
		}
		p.Line("%s", terminal.Cut(terminal.Clean(fmt.Sprintf("%-10s%s: %s", label("Problems", i), string(source), problem.Message)), o.Options.Width))
	}
	if more := len(o.Problems) - len(shown); more > 0 {
		p.Line("%-10sand %s more, which the report and --format json list", "", number(more))
	}
}

func nextSteps(o *overview) []string {
	options, ready := o.Options, o.Totals.Rewrites.Applied
	if options.Optimized && ready > 0 {
		written := 0
		for _, s := range o.Flows {
			written += one(s.Output != "")
		}
		return []string{fmt.Sprintf("Import and test the %s in %s", plural(written, "improved flow"), options.Out)}
	}
	steps := []string{"For the full report: " + commandLine("audit", options.Inputs, "--out report")}
	switch {
	case options.Optimized:
		return append([]string{"No flow was changed, so nothing was written"}, steps...)
	case options.Folder != nil:
		steps[0] = "Open " + filepath.Join(options.Out, indexPage)
	}
	if ready > 0 {
		steps = append(steps, "To apply what is ready: "+optimizeCommand(options))
	}
	return steps
}
