package rules

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/analysis/internal/usage"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// These are the matches of [pushdownToEndpoint] that no proof covers.

// dropsAtOnce returns the condition of n, if n is a filter after which a dropped message meets no step.
func dropsAtOnce(f *facts.Facts, n *ipcg.Node) *ipcg.Expression {
	pass, drop := filterEdges(f, n)
	if pass == nil || pass.Condition == nil {
		return nil
	}
	if end := pastMerges(f, f.Node(drop.To)); end.Type != ipcg.End || end.Ending == ipcg.EndFail || len(end.Endpoints) > 0 {
		return nil
	}
	return pass.Condition
}

// unfetched is what the steps up to a filter cost for the messages that it drops.
func unfetched(f *facts.Facts, filter *ipcg.Node, before ...*ipcg.Node) (saving float64) {
	pass, _ := filterEdges(f, filter)
	for _, n := range append(before, filter) {
		saving += f.Bill().Steps[n]
	}
	return saving * max(1-f.Bill().Runs[f.Node(pass.To)]/f.Bill().Runs[filter], 0)
}

func filterEntities(f *facts.Facts, message *usage.Message, e *ipcg.Endpoint) []rewrite.Match {
	call := message.Origin
	splitter := f.Node(f.Out(call)[0].To)
	if !queriesOData(call, e) || splitter.Pattern != ipcg.PatternSplitter || len(f.Out(splitter)) != 1 {
		return nil
	}
	filter := f.Node(f.Out(splitter)[0].To)
	condition := dropsAtOnce(f, filter)
	if condition == nil || condition.Language != "xpath" {
		return nil
	}
	return []rewrite.Match{{
		Steps: []string{call.ID, filter.ID}, Saving: unfetched(f, filter, call, splitter),
		Summary:  fmt.Sprintf("Let %s ask only for the entities with %s, by a $filter: %s drops the others.", facts.Label(call), condition.Text, facts.Label(filter)),
		Obstacle: "a service compares by type and collation, and XPath by text, so the two may disagree; write the $filter by hand",
	}}
}

var selectorAdapters = []string{"jms", "activemq", "activemq6", "amq", "amqp", "sjms", "sjms2"}

func selectMessages(f *facts.Facts, message *usage.Message, e *ipcg.Endpoint) []rewrite.Match {
	start := message.Origin
	filter := f.Node(f.Out(start)[0].To)
	condition := dropsAtOnce(f, filter)
	if start.Type != ipcg.Start || !slices.Contains(selectorAdapters, e.Adapter) || nodes.Argument(start, "selector") != "" || condition == nil {
		return nil
	}
	t := condition.Tree
	if t == nil || t.Op != ipcg.OpCompare || t.Text != "==" || len(t.Args) != 2 || t.Args[0].Op != ipcg.OpHeader || t.Args[1].Op != ipcg.OpText {
		return nil
	}
	selector := t.Args[0].Text + " = '" + strings.ReplaceAll(t.Args[1].Text, "'", "''") + "'"
	return []rewrite.Match{{
		Steps: []string{start.ID, filter.ID}, Saving: unfetched(f, filter, start),
		Summary:  fmt.Sprintf("Give the consumer the selector %s: %s drops all other messages.", selector, facts.Label(filter)),
		Obstacle: "a selector heeds the letter case and type of the header, and on a queue the other messages would stay; add it if the broker expires them or it is a topic",
	}}
}

// selectColumns finds a "select *" whose rows are read only by the names of their columns.
func selectColumns(f *facts.Facts, call *ipcg.Node, e *ipcg.Endpoint) []rewrite.Match {
	if e.Adapter != "sql" || !e.ReadOnly || !selectsAll.MatchString(e.Address) {
		return nil
	}
	var columns []string
	for _, n := range f.Flow.Nodes {
		if !f.Effects(n).Reads.Overlaps(wholePayload) || n.Fan != nil || !readsRowsOf(f, n, call) {
			continue
		}
		named := columnsIn(f, n)
		if named == nil {
			return nil
		}
		columns = append(columns, named...)
	}
	if columns = slices.Compact(slices.Sorted(slices.Values(columns))); columns == nil {
		return nil
	}
	return []rewrite.Match{{
		Steps: []string{call.ID}, Elements: columns,
		Summary:  fmt.Sprintf("Let %s select only the columns %s.", facts.Label(call), strings.Join(columns, ", ")),
		Obstacle: "the table is not known, so neither the names nor the saving can be checked; change the statement by hand",
	}}
}

var (
	selectsAll = regexp.MustCompile(`(?i)^sql:(//)?\s*select\s+\*\s+from\b`)
	column     = regexp.MustCompile(`\$\{(?:in\.)?body(?:\[\d+\])?\['?([A-Za-z_]\w*)'?\]\}`)
)

func readsRowsOf(f *facts.Facts, n, call *ipcg.Node) bool {
	return slices.ContainsFunc(f.PayloadWriters(n), func(w *ipcg.Node) bool {
		return w == call || w.Fan != nil && slices.Contains(f.PayloadWriters(w), call)
	})
}

// columnsIn returns the columns that a step names, or nil if it may read a row in any other way.
func columnsIn(f *facts.Facts, n *ipcg.Node) (columns []string) {
	expressions := expressionsOf(n)
	for _, e := range f.Out(n) {
		expressions = append(expressions, e.Condition)
	}
	for _, e := range expressions {
		if e == nil || !e.Effects.Reads.Overlaps(wholePayload) {
			continue
		}
		for _, m := range column.FindAllStringSubmatch(e.Text, -1) {
			columns = append(columns, m[1])
		}
		if e.Language != "simple" || strings.Contains(column.ReplaceAllString(e.Text, ""), "body") {
			return nil
		}
	}
	if n.Own.Reads.Overlaps(wholePayload) {
		return nil
	}
	return columns
}
