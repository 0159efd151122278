package ipcg

import "slices"

// Index answers questions about one [Flow]. It is not safe for concurrent use.
type Index struct {
	Flow      *Flow
	entries   map[string]*entry
	scopes    map[string]*Scope
	members   map[string][]*Node
	endpoints map[string]*Endpoint
}

type entry struct {
	node    *Node
	in, out []*Edge
	// effects and program are nil until they are asked for.
	effects, program *Effects
}

// Index builds the look-ups of f. It leaves out edges that lack one of their nodes.
func (f *Flow) Index() *Index {
	x := &Index{
		Flow: f, entries: make(map[string]*entry, len(f.Nodes)), scopes: map[string]*Scope{},
		members: map[string][]*Node{}, endpoints: map[string]*Endpoint{},
	}
	entries := make([]entry, len(f.Nodes))
	for i, n := range f.Nodes {
		if x.entries[n.ID] == nil {
			entries[i].node = n
			x.entries[n.ID] = &entries[i]
			x.members[n.Scope] = append(x.members[n.Scope], n)
		}
	}
	// Most nodes have one edge each way, for which there is room from the start.
	room := make([]*Edge, 2*len(entries))
	for i := range entries {
		entries[i].in, entries[i].out = room[2*i:2*i:2*i+1], room[2*i+1:2*i+1:2*i+2]
	}
	for _, e := range f.Edges {
		if from, to := x.entries[e.From], x.entries[e.To]; from != nil && to != nil {
			from.out, to.in = append(from.out, e), append(to.in, e)
		}
	}
	for _, s := range f.Scopes {
		x.scopes[s.ID] = s
	}
	for _, e := range f.Endpoints {
		x.endpoints[e.ID] = e
	}
	return x
}

// Node returns the node with that id, or nil.
func (x *Index) Node(id string) *Node {
	if e := x.entries[id]; e != nil {
		return e.node
	}
	return nil
}

// Scope returns the scope with that id, or nil.
func (x *Index) Scope(id string) *Scope { return x.scopes[id] }

// Members returns the nodes that stand directly in a scope.
func (x *Index) Members(scope string) []*Node { return x.members[scope] }

// Endpoints returns the endpoints that n names.
func (x *Index) Endpoints(n *Node) []*Endpoint {
	var found []*Endpoint
	for _, id := range n.Endpoints {
		if e := x.endpoints[id]; e != nil {
			found = append(found, e)
		}
	}
	return found
}

// In returns the edges that enter n.
func (x *Index) In(n *Node) []*Edge { return x.entries[n.ID].in }

// Out returns the edges that leave n, in order.
func (x *Index) Out(n *Node) []*Edge { return x.entries[n.ID].out }

// Effects returns all effects of n, but not those of a scope that it invokes.
func (x *Index) Effects(n *Node) Effects {
	e := x.entries[n.ID]
	if e.effects == nil {
		if e.effects = e.programEffects(n); len(n.Assignments) > 0 {
			e.effects = new(e.effects.With(rowEffects(n.Assignments)))
		}
	}
	return *e.effects
}

// rowEffects joins the sets at the end, since joining one row after the other copies the first again and again.
func rowEffects(rows []Assignment) (all Effects) {
	if len(rows) == 1 {
		return rows[0].Effects()
	}
	var reads Set
	writes, overwrites, sites := make(Set, 0, len(rows)), make(Set, 0, len(rows)), make([]Site, 0, len(rows))
	for _, row := range rows {
		e := row.Effects()
		reads, writes, overwrites, sites = append(reads, e.Reads...), append(writes, e.Writes...), append(overwrites, e.Overwrites...), append(sites, e.Sites...)
		all = all.With(Effects{MayFail: e.MayFail, Varies: e.Varies, Side: e.Side, Opaque: e.Opaque})
	}
	all.Reads, all.Writes, all.Overwrites, all.Sites = all.Reads.With(reads...), all.Writes.With(writes...), all.Overwrites.With(overwrites...), slices.Clip(sites)
	return all
}

// ProgramEffects returns the effects of n without those of its assignments.
func (x *Index) ProgramEffects(n *Node) Effects { return *x.entries[n.ID].programEffects(n) }

func (e *entry) programEffects(n *Node) *Effects {
	if n != e.node { // a second node with that id
		return withExpressions(n, e.out)
	}
	if e.program == nil {
		e.program = withExpressions(n, e.out)
	}
	return e.program
}

// withExpressions returns the node's own effects with those of its expressions, and of the conditions on its ways out.
func withExpressions(n *Node, out []*Edge) *Effects {
	all := &n.Own
	add := func(expressions ...*Expression) {
		for _, e := range expressions {
			switch {
			case e == nil:
			case all == &n.Own:
				all = new(all.With(e.Effects))
			default:
				*all = all.With(e.Effects)
			}
		}
	}
	add(n.Expressions...)
	if n.Invokes != nil {
		add(n.Invokes.While, n.Invokes.Count)
	}
	for _, e := range out {
		add(e.Condition)
	}
	return all
}

// Region is what runs on the copies that a [Fan] makes.
type Region struct {
	Nodes   []*Node // between the fan and its gathers
	Gathers []*Node
	// Leaks is set when a copy can reach an end without being gathered.
	Leaks bool
}

// Region returns the region that the node fan opens.
func (x *Index) Region(fan *Node) Region {
	type visit struct {
		node  *Node
		depth int
	}
	var region Region
	seen, listed := map[visit]bool{}, map[*Node]bool{}
	for work := []visit{{fan, 1}}; len(work) > 0; work = work[1:] {
		out := x.Out(work[0].node)
		region.Leaks = region.Leaks || len(out) == 0
		for _, e := range out {
			next := visit{x.Node(e.To), work[0].depth}
			if next.node.Gather != nil {
				next.depth--
			}
			if next.depth == 0 {
				if !slices.Contains(region.Gathers, next.node) {
					region.Gathers = append(region.Gathers, next.node)
				}
				continue
			}
			if next.node.Fan != nil {
				next.depth = min(next.depth+1, len(x.entries)) // only a cycle reaches the bound
			}
			if !seen[next] {
				seen[next] = true
				work = append(work, next)
			}
			if !listed[next.node] {
				listed[next.node] = true
				region.Nodes = append(region.Nodes, next.node)
			}
		}
	}
	return region
}
