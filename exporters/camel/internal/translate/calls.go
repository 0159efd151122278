package translate

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

func (t *translator) callee(n *ipcg.Node) *element {
	if n.Invokes == nil || t.index.Scope(n.Invokes.Scope) == nil {
		t.refuse("the step calls a process that does not exist")
		return nil
	}
	return t.call(t.index.Scope(n.Invokes.Scope))
}

func (t *translator) processCall(n *ipcg.Node) steps {
	switch call := t.callee(n); {
	case call == nil:
		return nil
	case n.Invokes.Mode == ipcg.CallLoop:
		return t.loop(n)
	case n.Invokes.Mode == ipcg.CallCopy:
		return steps{el("wireTap", "uri", call.Attr("uri"))}
	case n.Invokes.Mode == ipcg.CallMaybe:
		return t.refuse("it is not known when the step runs its process")
	default:
		return steps{call}
	}
}

// loop keeps its state in variables, since a loop in the called process overwrites CamelLoopIndex.
func (t *translator) loop(n *ipcg.Node) steps {
	call := t.callee(n)
	if call == nil {
		return nil
	}
	how := n.Invokes
	if how.Count != nil {
		return steps{el("loop").Add(t.value(how.Count, ""), call)}
	}
	if how.While == nil {
		return t.refuse("the loop has no condition")
	}
	name := "loop-" + t.name("loop", n.ID, n.Name)
	begin := t.bean("Loops", "begin", "loop", name)
	again := t.bean("Loops", "again", "loop", name,
		"limit", cmp.Or(t.raw(n, "limit"), strconv.Itoa(how.Max)), "fail", nodes.Argument(n, "fail-at-limit"))
	if !how.TestsLast {
		begin = append(t.bean("Loops", "leave", "loop", name), el("filter").Add(t.condition(how.While)).Add(begin...))
	}
	round := el("loop", "doWhile", "true").Add(text("simple", "${variable."+name+"} == true"), call).
		Add(t.bean("Loops", "count", "loop", name)...).Add(el("filter").Add(t.condition(how.While)).Add(again...))
	return append(begin, round)
}

func (t *translator) idempotent(n *ipcg.Node) steps {
	call := t.callee(n)
	if call == nil {
		return nil
	}
	t.differs("the history of ids starts empty, and two messages with one id can both pass if they come at once")
	name := t.Name + "." + t.name("history", n.ID, n.ID)
	body := append(steps{call}, t.bean("Stores", "remember", "history", name)...)
	if n.Invokes.Mode == ipcg.CallMaybe {
		body = steps{el("filter").Add(text("simple", "${exchangeProperty.CamelDuplicateMessage} == false")).Add(body...)}
	}
	return slices.Concat(t.bean("Stores", "recall", "history", name, "id", t.raw(n, "id")), body)
}

// circuitBreaker runs a block, and on failure or while the circuit is open the scope that the
// argument fallback names.
func (t *translator) circuitBreaker(n *ipcg.Node) steps {
	settings := el("resilience4jConfiguration", "failureRateThreshold", nodes.Argument(n, "failure-rate"),
		"waitDurationInOpenState", nodes.Argument(n, "wait-seconds"))
	breaker := el("circuitBreaker").Add(settings, t.callee(n))
	if fallback := t.index.Scope(nodes.Argument(n, "fallback")); fallback != nil {
		return steps{breaker.Add(el("onFallback").Add(t.call(fallback)))}
	}
	settings.Set("throwExceptionWhenHalfOpenOrOpenState", "true")
	return steps{breaker}
}
