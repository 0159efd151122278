package rewrite

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/analysis/internal/cost"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/speed"
	"github.com/reco/reco/analysis/internal/stats"
	"github.com/reco/reco/ipcg"
)

// Measure is what a rewrite is to improve.
type Measure string

// The measures. The user can make one of the first three the objective of all rules.
const (
	Complexity Measure = "complexity" // fewer steps, or as many with fewer assignments
	Latency    Measure = "latency"
	Throughput Measure = "throughput"
	Cost       Measure = "cost"      // a [Match.Saving] above zero
	Stability  Measure = "stability" // no figure shows it, so the rule's word counts
)

// price is a flow after the edits of a match.
type price struct {
	*ipcg.Index
	speed        *speed.Estimate
	steps, nodes int
	// graph is built when a bill is needed.
	graph *cfg.Graph
}

func newPrice(x *ipcg.Index, estimate *speed.Estimate, graph *cfg.Graph) *price {
	return &price{x, estimate, sizeOf(x.Flow).steps, nodes(x.Flow), graph}
}

func priceOf(f *facts.Facts) *price { return newPrice(f.Index, f.Speed(), f.Graph) }

// priced works out what a match leads to, unless it has no edits that can be made.
func (o *Outcome) priced(c candidate) candidate {
	if c.after == nil && len(c.Edits) > 0 {
		if flow, err := o.Final.Flow.Apply(c.Edits...); err == nil {
			x := flow.Index()
			c.after = newPrice(x, speed.Of(x, o.Final.Stats), nil)
		}
	}
	return c
}

// weighed objects to a match that does not improve its measure. That a simplification leaves a smaller
// flow is checked when it is made.
func (o *Outcome) weighed(c candidate) candidate {
	measure := cmp.Or(o.Objective, c.rule.measure())
	if c.Objection != "" || measure == Stability || measure == Complexity && c.rule.measure() == Complexity {
		return c
	}
	if c = o.priced(c); c.after == nil {
		return c
	}
	const noise = 1e-9 // of sums in another order
	before, after := o.Final.Speed(), c.after.speed
	switch {
	case measure == Complexity && !sizeOf(c.after.Flow).less(sizeOf(o.Final.Flow)):
		c.Objection = fmt.Sprintf("it does not make the flow simpler: %d nodes, against %d now", nodes(c.after.Flow), nodes(o.Final.Flow))
	case measure == Latency && after.Latency.Value >= before.Latency.Value*(1-noise):
		c.Objection = fmt.Sprintf("it does not lower the latency: %s s, against %s s now", Number(after.Latency.Value), Number(before.Latency.Value))
	case measure == Throughput && !before.Throughput.Known:
		c.Objection = "it does not raise the throughput, which no step is known to limit"
	case measure == Throughput && after.Throughput.Known && after.Throughput.Value <= before.Throughput.Value*(1+noise):
		c.Objection = fmt.Sprintf("it does not raise the throughput: %s messages a second, against %s now", Number(after.Throughput.Value), Number(before.Throughput.Value))
	case measure == Cost && o.saving(c) <= 0:
		c.Objection = "it does not lower the abstract cost"
	}
	if c.Objection != "" && measure != c.rule.measure() {
		c.Objection += fmt.Sprintf("; the objective is %s", measure)
	}
	return c
}

// saving is the rule's own figure or else, for a priced match, the difference of the bills.
func (o *Outcome) saving(c candidate) float64 {
	if c.Saving != 0 || c.after == nil {
		return c.Saving
	}
	if c.after.graph == nil {
		c.after.graph = cfg.Build(c.after.Index)
	}
	return o.Final.Bill().Total - o.Final.BillOf(c.after.graph).Total
}

// fill gives a rewrite its price. A match without edits leaves the figures as they are.
func (o *Outcome) fill(r *analysis.Rewrite, c candidate) {
	c = o.priced(c)
	if o.now == nil || o.now.Index != o.Final.Index {
		o.now = priceOf(o.Final)
	}
	before := o.now
	after := cmp.Or(c.after, before)
	r.Before, r.After = before.Flow, after.Flow
	r.Grantable = r.Status == analysis.Suggested && r.Verdict == analysis.Equivalent && c.lacksOnlyConsent()
	r.Saving, r.StepsRemoved = cost.Round(o.saving(c)), before.steps-after.steps
	r.Nodes = analysis.Change{Before: float64(before.nodes), After: float64(after.nodes), Basis: analysis.Counted}
	r.Latency, r.Throughput = change(before.speed.Latency, after.speed.Latency), change(before.speed.Throughput, after.speed.Throughput)
}

func change(before, after stats.Figure) analysis.Change {
	c := analysis.Change{Before: round(before.Value), After: round(after.Value), Basis: analysis.Modelled}
	if before.Measured && after.Measured {
		c.Basis = analysis.Measured
	}
	return c
}

// nodes is the paper's model complexity. It counts the joins and gathers that a source leaves implicit.
func nodes(flow *ipcg.Flow) (count int) {
	for _, n := range flow.Nodes {
		if !n.Implicit || n.Type != ipcg.Start && n.Type != ipcg.End {
			count++
		}
	}
	return count
}

func round(figure float64) float64 {
	const digits = 6
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(figure, 'g', digits, 64), 64) // it is a number
	return rounded
}

// Number spells a latency or a throughput.
func Number(figure float64) string {
	const digits = 4
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(figure, 'g', digits, 64), 64) // it is a number
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
