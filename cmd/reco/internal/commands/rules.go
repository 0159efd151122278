package commands

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/internal/spelling"
	"github.com/reco/reco/internal/terminal"
	"github.com/reco/reco/reports"
)

type rule struct {
	ID       string            `json:"id"`
	Kind     string            `json:"kind"`
	Doc      string            `json:"doc"`
	On       bool              `json:"on"`
	Severity analysis.Severity `json:"severity,omitempty"`
	Fix      string            `json:"fix,omitempty"`
	// The preconditions and the example of a rewrite rule.
	Requires []string `json:"requires,omitempty"`
	Before   string   `json:"before,omitempty"`
	After    string   `json:"after,omitempty"`
}

func rulesCommand() *cobra.Command {
	var format reports.Format
	var configuration configFlags
	var plugins pluginFlags
	cmd := &cobra.Command{
		Use:               "rules [ID]",
		Short:             "List the checks and rewrites, or explain one",
		Example:           "  reco rules dead-write",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeRules(func(builtin.Rule) bool { return true }),
		RunE: action(func(cmd *cobra.Command, ids []string) error {
			loaded, err := configuration.load(cmd, nil)
			if err != nil {
				return err
			}
			suite, err := plugins.suite(cmd, &builtin.Options{Config: loaded})
			if err != nil {
				return err
			}
			warnOfProblems(cmd, plugins.host.Problems())
			var rules []rule
			var known []string
			for _, r := range suite.Rules() {
				known = append(known, r.ID)
				if len(ids) == 0 || slices.Contains(ids, r.ID) {
					rules = append(rules, rule{r.ID, r.Kind, r.Doc, !r.Optional, r.Severity, r.Fix, r.Requires, r.Before, r.After})
				}
			}
			if len(rules) == 0 {
				return fmt.Errorf("there is no rule %q; %s", ids[0], spelling.Hint(ids[0], known, "'reco rules' lists them"))
			}
			if format == reports.JSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(struct {
					Schema int    `json:"schema"`
					Rules  []rule `json:"rules"`
				}{1, rules})
			}
			p := &terminal.Printer{W: cmd.OutOrStdout(), Width: width(cmd.OutOrStdout())}
			if len(ids) == 0 {
				listRules(p, rules)
			} else {
				explainRule(p, rules[0])
			}
			return p.Err
		}),
	}
	addChoice(cmd, &format, "format", "what to print", reports.Table, reports.JSON)
	configuration.add(cmd)
	plugins.add(cmd)
	return cmd
}

func listRules(p *terminal.Printer, rules []rule) {
	var rows [][]string
	for _, r := range rules {
		rows = append(rows, []string{r.ID, r.Kind, r.state(), summary(r.Doc)})
	}
	p.Table([]string{"RULE", "KIND", "RUNS", "WHAT"}, rows)
}

func (r rule) state() string {
	if r.On {
		return "on"
	}
	return "off"
}

// summary returns the first sentence of a rule's documentation.
func summary(doc string) string {
	paragraph, _, _ := strings.Cut(doc, "\n\n")
	sentence, _, _ := strings.Cut(strings.Join(strings.Fields(paragraph), " "), ". ")
	return strings.TrimSuffix(sentence, ".")
}

func explainRule(p *terminal.Printer, r rule) {
	p.Line("%s (%s)", r.ID, r.Kind)
	p.Line("")
	for line := range strings.SplitSeq(strings.TrimSpace(r.Doc), "\n") {
		p.Paragraph(line)
	}
	if r.Fix != "" {
		p.Line("")
		p.Paragraph("Fix: " + r.Fix)
	}
	if r.Severity != "" {
		p.Line("Severity: %s", r.Severity)
	}
	if !r.On {
		p.Line("It is off; --enable %s runs it.", r.ID)
	}
	if len(r.Requires) > 0 {
		p.Line("")
		p.Line("It applies when:")
	}
	for _, condition := range r.Requires {
		p.Paragraph("- " + condition)
	}
	sketch(p, "Before", r.Before)
	sketch(p, "After", r.After)
}

func sketch(p *terminal.Printer, title, lines string) {
	if lines == "" {
		return
	}
	p.Line("")
	p.Line("%s:", title)
	for line := range strings.SplitSeq(lines, "\n") {
		p.Line("  %s", line)
	}
}
