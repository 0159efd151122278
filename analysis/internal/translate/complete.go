package translate

import (
	"cmp"
	"slices"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// maxMarkings bounds the search for a way to complete. Past it, a flow gets the benefit of the doubt.
const maxMarkings = 5000

// Obstacle is where the tokens of a start get stuck.
type Obstacle struct {
	Start, At *ipcg.Node
	// Refused are the concepts for which At keeps the token out. Without any, the token never stops moving.
	Refused ipcg.Concepts
}

// Obstacles returns one for each start from which no token can reach an end while its steps succeed.
func Obstacles(x *ipcg.Index) (found []Obstacle) {
	if !mayStick(x) {
		return nil
	}
	n := New(semantics.New(semantics.Options{}, x.Flow), x)
	n.Concepts, n.Terse = true, true
	for _, start := range n.Starts {
		if o, stuck := n.obstacle(start); stuck {
			found = append(found, o)
		}
	}
	return found
}

// mayStick reports whether a step refuses what another gives, a loop has no bound, or a token can come back to a
// step by an edge or a call. Most flows have none of these, and need no net.
func mayStick(x *ipcg.Index) bool {
	var needs, gives []ipcg.Concepts
	for _, n := range x.Flow.Nodes {
		if call := n.Invokes; call != nil && call.While != nil && call.Max <= 0 {
			return true
		}
		if !slices.Contains(needs, n.Needs) {
			needs = append(needs, n.Needs)
		}
		if !slices.Contains(gives, n.Gives) {
			gives = append(gives, n.Gives)
		}
	}
	return hasCycle(x) || slices.ContainsFunc(needs, func(need ipcg.Concepts) bool {
		return slices.ContainsFunc(gives, func(given ipcg.Concepts) bool { return need.Refused(given) != ipcg.Concepts{} })
	})
}

// hasCycle takes a call to lead to all steps of its scope, and of the scopes inside that.
func hasCycle(x *ipcg.Index) bool {
	const open, closed = 1, 2
	inner, marks := map[string][]string{}, make(map[any]uint8, len(x.Flow.Nodes))
	for _, s := range x.Flow.Scopes {
		inner[s.Parent] = append(inner[s.Parent], s.ID)
	}
	visit := func(key any, onward func() bool) bool {
		if marks[key] == 0 {
			if marks[key] = open; !onward() {
				marks[key] = closed
			}
		}
		return marks[key] == open
	}
	var step func(*ipcg.Node) bool
	var scope func(string) bool
	step = func(n *ipcg.Node) bool {
		return visit(n, func() bool {
			return n.Invokes != nil && scope(n.Invokes.Scope) || slices.ContainsFunc(x.Out(n), func(e *ipcg.Edge) bool { return step(x.Node(e.To)) })
		})
	}
	scope = func(id string) bool {
		return visit(id, func() bool { return slices.ContainsFunc(x.Members(id), step) || slices.ContainsFunc(inner[id], scope) })
	}
	return slices.ContainsFunc(x.Flow.Scopes, func(s *ipcg.Scope) bool { return scope(s.ID) })
}

// explorer answers with the decisions of one path, and keeps the question that goes beyond them.
type explorer struct {
	answers map[term.Term]bool
	open    term.Term
}

func (e *explorer) Decide(q semantics.Question) (yes, known bool) {
	if q.Topic == semantics.Fails || q.Topic == semantics.Precedes {
		return q.Topic == semantics.Precedes, true
	}
	yes, known = e.answers[q.Term]
	e.open = q.Term
	return yes, known
}

func (*explorer) Observe(semantics.Event) bool { return true }

func (n *Net) obstacle(start *ipcg.Node) (o Obstacle, stuck bool) {
	e, seen := &explorer{answers: map[term.Term]bool{}}, map[string]bool{}
	n.Oracle, o.Start = e, start
	var completes func(t Token, fresh bool) bool
	completes = func(t Token, fresh bool) bool {
		for ; t.Place != Done; fresh = true {
			if refused := n.Refused(&t); t.Ended() || refused != (ipcg.Concepts{}) {
				o.blame(n.Node(t.Place), refused)
				return false
			}
			if fresh && n.pathsMeet(t.Place) {
				key := string(n.Key(nil, &t))
				if seen[key] || len(seen) > maxMarkings {
					return !seen[key]
				}
				seen[key] = true
				n.forget(&t)
			}
			if node := n.Node(t.Place); node != nil && node.Invokes != nil {
				o.blame(node, ipcg.Concepts{})
			}
			if n.Fire(&t) == semantics.Suspended {
				if n.Size() > 200*maxMarkings {
					return true
				}
				question := e.open
				defer delete(e.answers, question)
				if e.answers[question] = false; completes(t, false) {
					return true
				}
				e.answers[question] = true
				return completes(t, false)
			}
		}
		return true
	}
	stuck = !completes(n.Token(start, n.Arrival(nil)), true)
	return o, stuck
}

// blame keeps the first refusal or, failing one, the last node.
func (o *Obstacle) blame(at *ipcg.Node, refused ipcg.Concepts) {
	if o.Refused == (ipcg.Concepts{}) {
		o.At, o.Refused = cmp.Or(at, o.At), refused
	}
}

func (n *Net) pathsMeet(p Place) bool {
	head, _ := n.Head(p)
	return head || n.Node(p) != nil && n.Node(p).Type == ipcg.Join
}

// forget makes all terms of a token unknown, so that it stands for every token at its place.
func (n *Net) forget(t *Token) {
	terms := t.Terms(nil, n.Varying())
	for i := range terms {
		terms[i] = n.Fresh()
	}
	t.SetTerms(terms, n.Varying())
}
