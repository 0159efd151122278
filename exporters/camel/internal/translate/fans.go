package translate

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// fan translates a splitter or multicast with its gather, and returns the node that follows.
func (t *translator) fan(n *ipcg.Node) (built steps, next *ipcg.Node) {
	gathers := t.graph.facts[n].gathers
	block := el("multicast")
	built, ok := t.attempt(n, func() steps {
		switch {
		case len(gathers) > 1:
			return t.refuse("its copies reach several gathers")
		case n.Pattern == ipcg.PatternMulticast:
			return steps{block}
		case n.Pattern != ipcg.PatternSplitter || len(t.index.Out(n)) > 1:
			return t.refuse("%s has no counterpart", describe(n))
		}
		block.Name = "split"
		before, cut := t.invocation("Parts", "cut", t.cuts(n)...)
		cut.Name = "method"
		if block.Add(cut); n.Fan.Parallel && nodes.Argument(n, "timeout") != "" {
			t.differs("the splitter waits for all parts, and has no timeout after which it drops them")
		}
		return append(before, block)
	})
	if !ok { // what follows stays, for whoever writes the step
		block = el("multicast")
		built = append(built, block)
	}
	if n.Fan.Parallel {
		block.Set("parallelProcessing", "true")
	}
	if n.Fan.StopOnError {
		block.Set("stopOnException", "true")
	}
	var branches steps
	for _, e := range t.index.Out(n) {
		branch := filled(t.guardCopy(t.chain(t.index.Node(e.To), nil, false), n))
		if block.Name == "multicast" {
			branch = steps{el("pipeline").Add(branch...)}
		}
		branches = append(branches, branch...)
	}
	if block.Add(filled(branches)...); len(gathers) != 1 {
		return built, nil
	}
	gather := gathers[0]
	block.Set("aggregationStrategy", "#class:"+Package+".Gather")
	combined, _ := t.attempt(gather, func() steps { return append(t.gather(gather), t.assignments(gather)...) })
	return append(built, combined...), t.next(gather)
}

// cuts returns the settings that tell where a splitter cuts.
func (t *translator) cuts(n *ipcg.Node) []string {
	settings := []string{"by", n.Operation, "group", t.raw(n, "group")}
	switch n.Operation {
	case "lines":
		if nodes.Argument(n, "envelope") == "true" {
			t.refuse("a general splitter by lines has no counterpart")
		}
		return settings
	case "zip":
		return append(settings, "files", t.raw(n, "files"))
	case "xpath", "":
		path := t.path(nodes.Expression(n, "split"), nodes.Argument(n, "path"))
		return append([]string{"by", "xpath", "group", t.raw(n, "group"), "envelope", nodes.Argument(n, "envelope")}, path...)
	}
	t.refuse("%s has no counterpart", describe(n))
	return nil
}

// offer ends a copy at a gather. Copies that end elsewhere are not gathered.
func (t *translator) offer(gather *ipcg.Node) steps {
	opens := func(n *ipcg.Node) bool {
		f := t.graph.facts[n]
		return f != nil && slices.Contains(f.gathers, gather)
	}
	if slices.ContainsFunc(t.index.Members(gather.Scope), opens) {
		return steps{el("setVariable", "name", "gathered").Add(text("constant", "true"))}
	}
	built, _ := t.attempt(gather, func() steps { return t.refuse("no splitter or multicast precedes the gather") })
	return append(built, t.chain(t.next(gather), nil, false)...)
}

func (t *translator) gather(n *ipcg.Node) steps {
	how := n.Operation
	if n.Gather.Payload == ipcg.SurvivorOriginal || n.Gather.Payload == ipcg.SurvivorLatest {
		how = string(n.Gather.Payload)
	}
	settings := []string{"body", how, "state", string(n.Gather.State)}
	switch how {
	case "combine", "combine-numbered", "concatenate", "original", "latest", "merge":
	case "zip":
		settings = append(settings, "files", verbatim+t.template(t.raw(n, "files")).Text)
	case "combine-at":
		target := strings.TrimSpace(nodes.Argument(n, "target"))
		if target != "" && !plainPath.MatchString(target) {
			return t.refuse("the target of the gather is no plain path")
		}
		settings = slices.Concat(settings, []string{"target", target}, t.path(nodes.Expression(n, "gather"), nodes.Argument(n, "path"), target))
	default:
		return t.refuse("%s has no counterpart", describe(n))
	}
	return t.bean("Gather", "finish", settings...)
}

// aggregator nests all that follows, since only completed groups go on.
func (t *translator) aggregator(n *ipcg.Node) steps {
	block := el("aggregate", "aggregationStrategy", "#class:"+Package+".Group", "completionSize", nodes.Argument(n, "size"))
	built, ok := t.attempt(n, func() steps {
		if nodes.Expression(n, "sequence") != nil {
			return t.refuse("an aggregator that sorts by sequence numbers has no counterpart")
		}
		key := text("constant", "all")
		if e := nodes.Expression(n, "correlation"); e != nil {
			key = t.value(e, "")
		}
		block.Add(el("correlationExpression").Add(key))
		if last := nodes.Expression(n, "completion"); last != nil {
			block.Set("eagerCheckCompletion", "true").Add(el("completionPredicate").Add(t.condition(last)))
		}
		if n.Window.To > 0 {
			block.Set("completionTimeout", strconv.FormatInt(int64(n.Window.To*1000), 10))
		}
		if cmp.Or(block.Attr("completionTimeout"), block.Attr("completionSize"), block.Attr("eagerCheckCompletion")) == "" {
			return t.refuse("nothing completes the groups of the aggregator")
		}
		t.differs("open groups are kept in memory, and are lost when the application ends")
		return steps{block}
	})
	rest := t.chain(t.next(n), nil, false)
	if !ok {
		return append(built, rest...)
	}
	block.Add(t.guard(append(t.bean("Group", "finish"), rest...), t.index.Scope(n.Scope))...)
	return built
}
