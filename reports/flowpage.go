package reports

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/exporters/picture"
	"github.com/reco/reco/ipcg"
)

// flowView is what the template of a flow's page shows. It is flat and ready spelled, since a template
// is slow to find an embedded field and to call a function.
type flowView struct {
	Title, ID, Version, Package, Category, Parallel, Source, Protected string

	Options    *Options
	Cards      cards
	Findings   []findingRow
	Suppressed []analysis.Finding
	Parameters int
	// Linked is set when the flow can call others, or be called.
	Linked, Rewrites, Endpoints bool
}

// cards are the figures at the top of the page, each with its remark.
type cards struct {
	Ready, ReadyRemark, Avoidable, CostRemark string
	Unused, Elements, ElementsRemark          string
	Findings, FindingsRemark                  string
	Read, Steps, StepsRemark                  string
}

type findingRow struct {
	Severity, Rule, Message, Fix, Step, StepName, File string

	Line  int
	Known bool
}

func cardsOf(t totals) cards {
	c := cards{
		Ready: number(t.Rewrites.Applied), ReadyRemark: number(t.Rewrites.Suggested) + " suggested",
		Avoidable:  percent(t.Saving(), t.Cost.Before),
		CostRemark: number(t.Cost.Before) + " now, " + number(t.Cost.Applied) + " after rewrites, " + number(t.Cost.After) + " without unused data",
		Unused:     number(t.Elements.Unused), Elements: number(t.Elements.All()),
		ElementsRemark: number(t.Elements.Used) + " used, " + number(t.Elements.Unknown) + " unknown",
		Findings:       number(t.Findings.All()), FindingsRemark: t.Findings.Text(),
		Read: number(t.ReadSteps()), Steps: number(t.Steps), StepsRemark: "none is opaque",
	}
	if t.StepsRemoved > 0 {
		c.ReadyRemark = plural(t.StepsRemoved, "step") + " fewer; " + c.ReadyRemark
	}
	if t.OpaqueSteps != 0 {
		c.StepsRemark = number(t.OpaqueSteps) + " opaque, which may do anything"
	}
	return c
}

func flowPage(r *record, model *ipcg.Flow) (page, error) {
	findings := slices.Clone(r.Findings)
	slices.SortStableFunc(findings, func(a, b analysis.Finding) int { return bySeverity(a.Severity, b.Severity) })
	d := newDetail(r, model)
	view := &flowView{
		Title: r.Title(), ID: r.ID, Version: r.Version, Package: r.Package, Category: r.Category, Parallel: r.Parallel, Source: r.Source,
		Protected: model.Engine.Protected, Options: r.options, Cards: cardsOf(r.totals), Suppressed: r.Suppressed,
		Parameters: len(model.Parameters), Rewrites: len(r.Rewrites) > 0, Endpoints: len(d.Endpoints) > 0,
		Linked: slices.ContainsFunc(model.Endpoints, func(e *ipcg.Endpoint) bool { return e.Channel != "" }),
	}
	for _, f := range findings {
		view.Findings = append(view.Findings, findingRow{
			Severity: string(f.Severity), Rule: f.Rule, Message: f.Message, Fix: f.Fix,
			Step: f.Step, StepName: d.NameOf(f.Step), File: f.File, Line: f.Line, Known: f.Known,
		})
	}
	p, err := render("flow", view, newFlowData(d))
	if err != nil {
		return nil, err
	}
	// The diagram is the largest piece, which the template would copy several times.
	const canvas = `<div id="canvas">`
	at := bytes.Index(p[1], []byte(canvas)) + len(canvas)
	return slices.Replace(p, 1, 2, p[1][:at], diagram(model, findings), p[1][at:]), nil
}

func diagram(model *ipcg.Flow, findings []analysis.Finding) []byte {
	marks := make([]picture.Mark, len(findings))
	for i, f := range findings {
		marks[i] = picture.Mark{Step: f.Step, Level: string(f.Severity), Text: string(f.Severity) + ": " + f.Message}
	}
	return picture.SVG(model, marks...)
}

// rewriteView is a rewrite for the page's script.
type rewriteView struct {
	analysis.Rewrite
	Word    string   `json:"word"` // for the status
	Figures []string `json:"figures"`
	Command string   `json:"command"`
	Change  *change  `json:"change,omitempty"`
}

// mostChanges bounds the rewrites of one flow that are drawn.
const mostChanges = 200

func rewriteViews(r *record) []rewriteView {
	views := make([]rewriteView, len(r.Rewrites))
	var earlier []string
	for i, w := range r.Rewrites {
		views[i] = rewriteView{Rewrite: w, Word: statusWord(w.Status, *r.options), Figures: figures(w, r.Cost.Before)}
		// A match may have come about only through the rewrites before it.
		rules := earlier
		if !slices.Contains(rules, w.Rule) {
			rules = append(slices.Clip(rules), w.Rule)
		}
		if w.Status == analysis.Applied {
			earlier = rules
		}
		if w.Status == analysis.Applied || w.Grantable {
			views[i].Command = ruleCommand(r.options, rules, w.Assumes)
		}
	}
	order := []analysis.Status{analysis.Applied, analysis.Suggested, analysis.Rejected}
	slices.SortStableFunc(views, func(a, b rewriteView) int {
		return cmp.Or(slices.Index(order, a.Status)-slices.Index(order, b.Status), byWorth(a.Rewrite, b.Rewrite))
	})
	for i := range head(views, mostChanges) {
		views[i].Change = changeOf(views[i].Rewrite)
	}
	return views
}

// ruleCommand is the audit's command to optimize, narrowed to some rules.
func ruleCommand(options *Options, rules, assumes []string) string {
	narrowed := Options{Inputs: options.Inputs}
	for _, rule := range rules {
		narrowed.Flags = append(narrowed.Flags, "--rule", rule)
	}
	for flag := range slices.Chunk(options.Flags, 2) {
		if flag[0] != "--rule" {
			narrowed.Flags = append(narrowed.Flags, flag...)
		}
	}
	for _, assumption := range assumes {
		if !slices.Contains(narrowed.Flags, assumption) {
			narrowed.Flags = append(narrowed.Flags, "--assume", assumption)
		}
	}
	return optimizeCommand(narrowed)
}

// figures spells what a rewrite changes, each with what it rests on.
func figures(w analysis.Rewrite, cost float64) []string {
	lines := []string{}
	if w.Saving > 0 {
		lines = append(lines, fmt.Sprintf("Cost: saves %s of %s, or %s (modelled)", number(w.Saving), number(cost), percent(min(w.Saving, cost), cost)))
	} else if w.Saving < 0 {
		lines = append(lines, fmt.Sprintf("Cost: %s more (modelled)", number(-w.Saving)))
	}
	for _, f := range []struct {
		name, unit string
		analysis.Change
	}{{"Nodes", "", w.Nodes}, {"Latency", " s", w.Latency}, {"Throughput", " messages a second", w.Throughput}} {
		if from, to := significant(f.Before), significant(f.After); from != to && f.Before > 0 && f.After > 0 {
			lines = append(lines, fmt.Sprintf("%s: %s → %s%s (%s)", f.name, from, to, f.unit, f.Basis))
		}
	}
	return lines
}
