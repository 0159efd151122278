// Package speed models how long a flow takes over a message, and how many it can take in a second.
//
// Latency adds up along the way of a message, each branch of a condition weighted by its share; of
// parallel branches the longest counts. Throughput is the paper's: that of the slowest step, given how
// often it runs for one message and on how many threads.
package speed

import (
	"math"
	"slices"
	"strconv"

	"github.com/reco/reco/analysis/internal/stats"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// Pool is the number of threads that both engines give a parallel step unless told otherwise.
const Pool = 10

// Estimate is the speed of a flow.
type Estimate struct {
	// Latency is in seconds, and Throughput in incoming messages a second; it is unknown if nothing
	// limits it. Each is measured if all the figures that make it are.
	Latency, Throughput stats.Figure
	// Bottleneck is the step that sets the throughput.
	Bottleneck *ipcg.Node

	visits map[*ipcg.Node]*visit
}

// Capacity returns how many incoming messages a second one step can keep up with.
func (e *Estimate) Capacity(n *ipcg.Node) stats.Figure {
	if v := e.visits[n]; v != nil {
		return v.capacity
	}
	return stats.Figure{}
}

// Runs returns how often a step runs for one incoming message, and on how many threads.
func (e *Estimate) Runs(n *ipcg.Node) (runs, threads float64) {
	if v := e.visits[n]; v != nil {
		return v.runs, v.threads
	}
	return 0, 0
}

// visit is a step that messages reach without a failure.
type visit struct {
	node *ipcg.Node
	// own is the time of one run, and rest that from the step to the gather or end that follows it.
	own  stats.Figure
	rest float64
	// feeds are the steps that run because this one does.
	feeds         []feed
	runs, threads float64
	capacity      stats.Figure
}

type feed struct {
	to *visit
	// share multiplies the runs, and width the threads.
	share, width float64
}

type walk struct {
	*ipcg.Index
	stats  *stats.Stats
	visits map[*ipcg.Node]*visit
	// order has each visit after those that it feeds.
	order []*visit
}

// Of estimates a flow, in time linear in its size. Each start brings one message.
func Of(x *ipcg.Index, s *stats.Stats) *Estimate {
	w := walk{Index: x, stats: s, visits: make(map[*ipcg.Node]*visit, len(x.Flow.Nodes))}
	e := &Estimate{Latency: stats.Figure{Known: true, Measured: s != nil}, visits: w.visits}
	for _, scope := range x.Flow.Scopes {
		for _, n := range x.Members(scope.ID) {
			if scope.Kind == ipcg.ScopeMain && n.Type == ipcg.Start {
				v := w.visit(n)
				v.runs, v.threads, e.Latency.Value = 1, 1, max(e.Latency.Value, v.rest)
			}
		}
	}
	for _, v := range slices.Backward(w.order) {
		for _, f := range v.feeds {
			threads := min(v.threads*f.width, most)
			if stats.Pattern(v.node) == stats.Threads {
				threads = Threads(v.node)
			}
			if f.to.runs = min(f.to.runs+v.runs*f.share, most); f.to.threads == 0 || threads < f.to.threads {
				f.to.threads = threads
			}
		}
		if v.runs == 0 || free(x, v.node) {
			continue
		}
		if !v.own.Measured && (v.own.Known || v.node.Type == ipcg.Processor && v.node.Invokes == nil) {
			e.Latency.Measured = false
		}
		if v.capacity = w.capacity(v); v.capacity.Known && (!e.Throughput.Known || v.capacity.Value < e.Throughput.Value) {
			e.Throughput, e.Bottleneck = v.capacity, v.node
		}
	}
	return e
}

// most keeps the figures of nested splitters and calls finite.
const most = 1e30

// free reports whether a node is only a mark in the graph. The join and gather of a multicast do work,
// also where the source does not spell them; those that only drop the parts of a splitter do none.
func free(x *ipcg.Index, n *ipcg.Node) bool {
	switch {
	case !n.Implicit:
		return false
	case n.Gather != nil:
		return n.Gather.Payload == ipcg.SurvivorOriginal && n.Gather.State == ipcg.SurvivorOriginal
	}
	return n.Type != ipcg.Join || len(x.Out(n)) != 1 || x.Node(x.Out(n)[0].To).Gather == nil
}

func (w *walk) visit(n *ipcg.Node) *visit {
	if v := w.visits[n]; v != nil {
		return v // in a cycle it is not finished, and adds no time
	}
	v := &visit{node: n}
	if w.visits[n] = v; !free(w.Index, n) {
		v.own = Step(w.Index, w.stats, n)
	}
	rest := v.own.Value + w.call(v)
	if n.Fan != nil {
		rest += w.fan(v)
	} else {
		rest += w.onward(v)
	}
	v.rest, w.order = min(rest, most), append(w.order, v)
	return v
}

// follow returns the time from a step along an edge. A gather belongs to its fan.
func (w *walk) follow(v *visit, e *ipcg.Edge, share, width float64) float64 {
	next := w.Node(e.To)
	if next.Gather != nil {
		return 0
	}
	to := w.visit(next)
	v.feeds = append(v.feeds, feed{to, share, width})
	return to.rest
}

func (w *walk) onward(v *visit) (time float64) {
	n, out := v.node, w.Out(v.node)
	shares, left := w.stats.Shares(w.Index, n), 1.0
	for i, e := range out {
		share := left
		if shares != nil {
			share = shares[i]
		} else if n.Type == ipcg.Condition && i < len(out)-1 {
			share = left / 2
			left -= share
		}
		time += share * w.follow(v, e, share, 1)
	}
	return time
}

// call returns the time that a step waits for the scope which it invokes.
func (w *walk) call(v *visit) float64 {
	call := v.node.Invokes
	if call == nil {
		return 0
	}
	members := w.Members(call.Scope)
	at := slices.IndexFunc(members, func(n *ipcg.Node) bool { return n.Type == ipcg.Start })
	if at < 0 {
		return 0
	}
	share, start := 1.0, w.visit(members[at])
	if call.Mode == ipcg.CallMaybe && stats.Pattern(v.node) != stats.CircuitBreaker {
		share = 0.5
	}
	if v.node.Pattern == ipcg.PatternAggregator {
		share /= argument(v.node, "size", 1)
	}
	if v.feeds = append(v.feeds, feed{start, share, 1}); call.Mode == ipcg.CallCopy {
		return 0
	}
	return share * start.rest
}

// fan returns the time of the copies, and of what follows their gather.
func (w *walk) fan(v *visit) (time float64) {
	n, parts, width := v.node, 1.0, 1.0
	if n.Type != ipcg.Fork {
		if parts = w.parts(n); n.Fan.Parallel {
			width = min(parts, Threads(n))
			time = parts * w.stats.OfPattern(stats.Threads, stats.Latency).Value
		}
	}
	copies := 0.0
	for _, e := range w.Out(n) {
		if branch := w.follow(v, e, parts, width) * math.Ceil(parts/width); n.Fan.Parallel {
			copies = max(copies, branch)
		} else {
			copies += branch
		}
	}
	for _, g := range w.Region(n).Gathers {
		gather := w.visit(g)
		v.feeds, time = append(v.feeds, feed{gather, 1, 1}), time+gather.rest
	}
	return time + copies
}

// parts returns how many a splitter makes. Without a figure of its own it has that of a neighbour which
// takes one segment or many, so that the figure stays when the two change places.
func (w *walk) parts(splitter *ipcg.Node) float64 {
	parts := w.stats.Of(w.Index, splitter, stats.Segments)
	for _, e := range slices.Concat(w.In(splitter), w.Out(splitter)) {
		for _, n := range []*ipcg.Node{w.Node(e.From), w.Node(e.To)} {
			if !parts.Known && w.stats.Of(w.Index, n, stats.Batch).Value > 0 {
				parts = w.stats.Of(w.Index, n, stats.Segments)
			}
		}
	}
	return max(parts.Value, 1)
}

// capacity counts a join once for all the copies of a message. No thread raises a rate limit.
func (w *walk) capacity(v *visit) stats.Figure {
	n, runs := v.node, v.runs
	c := w.stats.Of(w.Index, n, stats.Throughput)
	c.Value *= v.threads
	if n.Type == ipcg.Join {
		runs /= float64(max(len(w.In(n)), 1))
	}
	limits := []stats.Figure{w.stats.Of(w.Index, n, stats.RateLimit), {Value: Pace(n), Known: Pace(n) > 0}}
	if n.Fan != nil && n.Fan.Parallel && n.Type != ipcg.Fork {
		handOver := w.stats.OfPattern(stats.Threads, stats.Throughput)
		handOver.Value /= max(w.stats.Of(w.Index, n, stats.Segments).Value, 1)
		limits = append(limits, handOver)
	}
	for _, limit := range limits {
		if limit.Known && (!c.Known || limit.Value < c.Value) {
			c = limit
		}
	}
	c.Value /= runs
	return c
}

// Step returns the mean time of one run of a step. Calls that fail count with their own latency, but for
// those behind a circuit breaker, which spares them.
func Step(x *ipcg.Index, s *stats.Stats, n *ipcg.Node) stats.Figure {
	time := s.Of(x, n, stats.Latency)
	if len(n.Endpoints) == 0 || s == nil {
		return time
	}
	failing, wait := s.Of(x, n, stats.FailureRate).Value, s.Of(x, n, stats.FailureLatency)
	switch {
	case Breaker(x, n) != nil:
		time.Value *= 1 - failing
	case wait.Known:
		time.Value += failing * (wait.Value - time.Value)
	}
	return time
}

// Breaker returns the circuit breaker that holds a step, if any.
func Breaker(x *ipcg.Index, n *ipcg.Node) *ipcg.Node {
	scope := x.Scope(n.Scope)
	for range x.Flow.Scopes { // a bound, for scopes that hold each other
		if scope == nil || scope.Kind != ipcg.ScopeBlock {
			break
		}
		for _, holder := range x.Members(scope.Parent) {
			if holder.Invokes != nil && holder.Invokes.Scope == scope.ID && stats.Pattern(holder) == stats.CircuitBreaker {
				return holder
			}
		}
		scope = x.Scope(scope.Parent)
	}
	return nil
}

// Threads returns the size of the pool of a parallel step.
func Threads(n *ipcg.Node) float64 { return argument(n, "threads", Pool) }

// Pace returns the messages a second that a throttle lets pass, or 0 if n is none or that is not known.
func Pace(n *ipcg.Node) float64 {
	const second = 1000
	if stats.Pattern(n) != stats.Throttle {
		return 0
	}
	for _, e := range n.Expressions {
		if limit, err := strconv.Atoi(e.Text); e.Role == "limit" && err == nil {
			return float64(limit) * second / argument(n, "period-ms", second)
		}
	}
	return 0
}

func argument(n *ipcg.Node, key string, otherwise float64) float64 {
	if value, err := strconv.Atoi(nodes.Argument(n, key)); err == nil && value > 0 {
		return float64(value)
	}
	return otherwise
}
