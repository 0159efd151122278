package commands

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/analysis/nets"
	"github.com/reco/reco/cmd/reco/internal/pipeline"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/internal/terminal"
	"github.com/reco/reco/ipcg"
	"github.com/reco/reco/reports"
)

// verification is what verify prints. Its own verdict is the worst of its flows'.
type verification struct {
	Schema int `json:"schema"`
	nets.Comparison
	Assumes  []string          `json:"assumes"`
	Flows    []comparedFlow    `json:"flows"`
	Problems []reports.Problem `json:"problems"`
}

type comparedFlow struct {
	ID string `json:"id"`
	// Before and After are the sources. One is empty for a flow that was added or removed.
	Before string `json:"before"`
	After  string `json:"after"`
	nets.Comparison

	models [2]*ipcg.Flow
}

func verifyCommand() *cobra.Command {
	var format reports.Format
	var assume []string
	var plugins pluginFlags
	cmd := &cobra.Command{
		Use:   "verify BEFORE AFTER",
		Short: "Prove that a change keeps behaviour, or show how it does not",
		Long: `Verify decides whether two flows make the same calls with the same data, change
stores alike, give the same reply and fail alike. Folders are compared flow by flow.
It exits with 0 for equivalent, 1 for different and 3 for unproven.`,
		Example: `  reco verify orders.zip improved/orders.zip
  reco verify main/flows branch/flows --assume valid-input --format json`,
		Args: twoPaths("give BEFORE and AFTER: each a flow, or a folder of flows"),
		RunE: action(func(cmd *cobra.Command, paths []string) error {
			v, err := verifyPaths(cmd, &plugins, paths, assume)
			if err != nil {
				return err
			}
			if err := v.print(cmd.OutOrStdout(), format); err != nil || v.Verdict == analysis.Equivalent {
				return err
			}
			if v.Verdict == analysis.Different {
				return failure{errors.New("the flows are different"), exitFindings}
			}
			return failure{errors.New("the flows could not be proved equivalent"), exitUnproven}
		}),
	}
	addAssume(cmd, &assume)
	addChoice(cmd, &format, "format", "what to print", reports.Table, reports.JSON)
	plugins.add(cmd)
	return cmd
}

func verifyPaths(cmd *cobra.Command, plugins *pluginFlags, paths, assume []string) (*verification, error) {
	v := &verification{Schema: 1, Assumes: append([]string{}, assume...), Problems: []reports.Problem{}}
	var flows [2][]*ipcg.Flow
	var unread [2]bool
	suite, err := plugins.suite(cmd, &builtin.Options{Assume: assume})
	if err != nil {
		return nil, err
	}
	for i := range flows {
		jobs := runtime.GOMAXPROCS(0)
		p := plugins.pipeline(corpus.Find(paths[i:i+1], jobs), jobs, suite)
		p.Survey, p.Analyzers = nil, nil
		problems, err := pipeline.Run(cmd.Context(), p,
			func(f reports.Flow) (*ipcg.Flow, error) {
				f.Model.Text = "" // both catalogs stay in memory
				return f.Model, nil
			},
			func(f *ipcg.Flow) error {
				flows[i] = append(flows[i], f)
				return nil
			})
		if err != nil {
			return nil, err
		}
		if warnOfProblems(cmd, problems); len(flows[i]) == 0 {
			return nil, noFlows(paths[i:i+1], problems)
		}
		v.Problems, unread[i] = append(v.Problems, problems...), len(problems) > 0
	}
	v.Flows = matchFlows(withoutParts(flows[0], flows[1]), withoutParts(flows[1], flows[0]), paths)
	for i := range v.Flows {
		if err := cmd.Context().Err(); err != nil {
			return nil, err
		}
		v.Flows[i].compare(assume, unread)
	}
	v.sumUp()
	return v, nil
}

// compare takes a flow without a partner for a difference, unless the partner may be among the unread inputs.
func (c *comparedFlow) compare(assume []string, unread [2]bool) {
	before, after := c.models[0], c.models[1]
	missing := 0
	switch {
	case before == nil:
		c.ID, c.After, c.Reason = after.ID, after.Source, "the flow was added"
	case after == nil:
		c.ID, c.Before, c.Reason, missing = before.ID, before.Source, "the flow was removed", 1
	default:
		c.ID, c.Before, c.After = after.ID, before.Source, after.Source
		err := pipeline.Guard(func() (err error) {
			c.Comparison, err = nets.Verify(before, after, assume...)
			return err
		})
		if err != nil {
			c.Comparison = nets.Comparison{Verdict: analysis.Unproven, Reason: err.Error()}
		}
		return
	}
	if c.Verdict = analysis.Different; unread[missing] {
		c.Verdict, c.Reason = analysis.Unproven, c.Reason+", or its other version could not be read"
	}
}

func (v *verification) sumUp() {
	v.Verdict = analysis.Equivalent
	for _, f := range v.Flows {
		switch {
		case f.Verdict == analysis.Equivalent && v.Verdict == analysis.Equivalent:
			v.Caveat = cmp.Or(v.Caveat, f.Caveat)
		case f.Verdict != analysis.Equivalent && f.Verdict != v.Verdict && v.Verdict != analysis.Different:
			if v.Comparison = f.Comparison; len(v.Flows) > 1 {
				v.Reason = f.ID + ": " + v.Reason
			}
		}
	}
	if v.Verdict == analysis.Equivalent && len(v.Problems) > 0 {
		v.Comparison = nets.Comparison{Verdict: analysis.Unproven, Reason: v.Problems[0].Source + " could not be read"}
	}
}

func (v *verification) print(w io.Writer, format reports.Format) error {
	if format == reports.JSON {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(v)
	}
	p := terminal.Printer{W: w, Width: width(w)}
	counts := map[analysis.Verdict]int{}
	for _, f := range v.Flows {
		if counts[f.Verdict]++; f.Verdict != analysis.Equivalent && len(v.Flows) > 1 {
			p.Paragraph(fmt.Sprintf("%s (%s) is %s: %s", f.ID, cmp.Or(f.After, f.Before), f.Verdict, f.Reason))
			p.Line("")
		}
	}
	switch {
	case len(v.Flows) > 1:
		p.Line("%s: %d flows equivalent, %d different, %d unproven", v.Verdict, counts[analysis.Equivalent], counts[analysis.Different], counts[analysis.Unproven])
	case v.Reason != "":
		p.Paragraph(fmt.Sprintf("%s: %s", v.Verdict, v.Reason))
	default:
		p.Line("%s", v.Verdict)
	}
	if len(v.Assumes) > 0 {
		p.Line("Assumed: %s.", strings.Join(v.Assumes, ", "))
	}
	if v.Caveat != "" {
		p.Paragraph("Note: " + v.Caveat + ".")
	}
	return p.Err
}
