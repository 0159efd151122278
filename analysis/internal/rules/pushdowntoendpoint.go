package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/analysis/internal/usage"
	"github.com/reco/reco/analysis/internal/verify"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/internal/projection"
	"github.com/reco/reco/ipcg"
)

var pushdownToEndpoint = &rewrite.Rule{
	ID: "pushdown-to-endpoint",
	Doc: "Asks an endpoint for less. It writes the properties that are used into the $select of an OData query. " +
		"It suggests a $filter, a JMS selector or a list of SQL columns where the flow drops what those would leave out.",
	Requires: []string{
		"The request may change, which endpoint-change grants.",
		"The call only reads, its metadata is packed with the flow, and its reply replaces the body.",
		"Nothing reads the property, not even perhaps, and it is not expanded.",
		"The query is written in the flow, and not in a parameter.",
	},
	Before:  "query Products → map ID and Name → send",
	After:   "query Products with $select=ID,Name → map ID and Name → send",
	Measure: rewrite.Cost,
	Find: func(f *facts.Facts) (matches []rewrite.Match) {
		for _, message := range f.Messages() {
			endpoints := f.Endpoints(message.Origin)
			if len(endpoints) != 1 || f.Bill().Runs[message.Origin] == 0 || len(f.Out(message.Origin)) != 1 {
				continue
			}
			for _, find := range []func(*facts.Facts, *usage.Message, *ipcg.Endpoint) []rewrite.Match{selectProperties, filterEntities, selectMessages} {
				matches = append(matches, find(f, message, endpoints[0])...)
			}
		}
		for _, n := range f.Flow.Nodes {
			for _, e := range f.Endpoints(n) {
				matches = append(matches, selectColumns(f, n, e)...)
			}
		}
		for i := range matches {
			matches[i].Assumes = []string{verify.EndpointChange}
		}
		return matches
	},
}

func queriesOData(n *ipcg.Node, e *ipcg.Endpoint) bool {
	return n.Pattern == ipcg.PatternRequestReply && e.ReadOnly && (strings.Contains(strings.ToLower(e.Adapter), "odata") || n.Body.Output != nil && nodes.Argument(n, "resource") != "")
}

func selectProperties(f *facts.Facts, message *usage.Message, e *ipcg.Endpoint) []rewrite.Match {
	call := message.Origin
	if !queriesOData(call, e) || !message.Declared || message.Unused == message.Leaves {
		return nil
	}
	query := nodes.Argument(call, "query")
	old, rest := projection.Option(query, "$select")
	expanded, _ := projection.Option(query, "$expand")
	set, entity, properties := projection.Entities(message.Shape)
	m := rewrite.Match{Steps: []string{call.ID}, Risk: "the service must take the changed query"}
	var entries []string
	kept := slices.DeleteFunc(slices.Clone(properties), func(p ipcg.Field) bool {
		path := "/" + set + "/" + entity + "/" + p.Name
		unused := func(e analysis.Element) bool { return e.Path == path && e.Usage == analysis.Unused }
		if slices.ContainsFunc(message.Elements, unused) && len(projection.Under(expanded, p.Name)) == 0 {
			m.Elements = append(m.Elements, path)
			return true
		}
		if entries = append(entries, projection.Under(old, p.Name)...); len(old) == 0 {
			entries = append(entries, p.Name)
		}
		return false
	})
	if len(m.Elements) == 0 || len(entries) == 0 || slices.Contains(old, "*") {
		return nil
	}
	option := "$select=" + strings.Join(entries, ",")
	m.Summary = fmt.Sprintf("Let %s ask for %d of its %d properties: %s.", facts.Label(call), len(kept), len(properties), option)
	step, setting := *call, ipcg.Setting{Key: "query", Value: strings.TrimSuffix(option+"&"+rest, "&")}
	step.Program, step.Body.Output = call.Program+" "+option, shapeOf(set, shapeOf(entity, ipcg.NewShape(func() ipcg.Content { return ipcg.Content{Fields: kept} })))
	step.Arguments = withArgument(call.Arguments, setting)
	edit := ipcg.Edit{Op: ipcg.Configure, Node: call.ID, Target: e.ID, Step: &step, Settings: []ipcg.Setting{setting}}
	if flow, err := f.Flow.Apply(edit); err == nil {
		m.Saving = f.Bill().Total - f.Next(flow.Index()).Bill().Total
	}
	switch {
	case strings.Contains(nodes.Argument(call, "custom-query"), "$select"):
		m.Obstacle = "the custom query options have a $select too; change it there"
	case query != "" && !slices.ContainsFunc(e.Origin.Config, func(s ipcg.Setting) bool { return s.Value == query }),
		query == "" && slices.ContainsFunc(e.Origin.Config, func(s ipcg.Setting) bool { return strings.HasPrefix(s.Key, "query") && s.Value != "" }):
		m.Obstacle = "the query comes from a parameter; change it there"
	default:
		m.Edits = []ipcg.Edit{edit}
	}
	return []rewrite.Match{m}
}

func shapeOf(name string, content *ipcg.Shape) *ipcg.Shape {
	return ipcg.NewShape(func() ipcg.Content { return ipcg.Content{Fields: []ipcg.Field{{Name: name, Shape: content}}} })
}
