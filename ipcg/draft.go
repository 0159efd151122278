package ipcg

import "slices"

// draft is a flow under edit. Its lists, but not their entries, may be changed. What is removed leaves nil in
// Nodes or Edges until the draft is done, so that an edit takes time for its own steps only.
type draft struct {
	*Flow
	places map[string]*place
	// merges has the ids of the implicit joins that there have been.
	merges []string
}

// place has the positions of the node with an id, or -1, and of its edges in order.
type place struct {
	node    int
	in, out []int
}

func (f *Flow) draft() *draft {
	edited := *f
	edited.Scopes, edited.Endpoints, edited.Resources = slices.Clone(f.Scopes), slices.Clone(f.Endpoints), slices.Clip(f.Resources)
	edited.Nodes, edited.Edges = make([]*Node, 0, len(f.Nodes)), make([]*Edge, 0, len(f.Edges))
	d := &draft{Flow: &edited, places: make(map[string]*place, len(f.Nodes))}
	for _, n := range f.Nodes {
		d.addNode(n)
	}
	for _, e := range f.Edges {
		d.addEdge(e)
	}
	return d
}

// done returns the flow as it is now.
func (f *draft) done() *Flow {
	flow := *f.Flow
	flow.Nodes = slices.DeleteFunc(slices.Clone(f.Nodes), func(n *Node) bool { return n == nil })
	flow.Edges = slices.DeleteFunc(slices.Clone(f.Edges), func(e *Edge) bool { return e == nil })
	return &flow
}

func (f *draft) at(id string) *place {
	p := f.places[id]
	if p == nil {
		p = &place{node: -1}
		f.places[id] = p
	}
	return p
}

func (f *draft) node(id string) *Node {
	if at := f.at(id).node; at >= 0 {
		return f.Nodes[at]
	}
	return nil
}

func (f *draft) step(id string) *Node {
	if n := f.node(id); n != nil && !n.Implicit {
		return n
	}
	return nil
}

func (f *draft) addNode(n *Node) {
	if f.node(n.ID) == nil {
		f.at(n.ID).node = len(f.Nodes)
	}
	if f.Nodes = append(f.Nodes, n); isMerge(n) {
		f.merges = append(f.merges, n.ID)
	}
}

func isMerge(n *Node) bool { return n != nil && n.Implicit && n.Type == Join && n.Gather == nil }

// setNode puts another node with its id, or nil, in the place of n.
func (f *draft) setNode(n, other *Node) {
	if f.node(n.ID) == n {
		f.Nodes[f.at(n.ID).node] = other
	} else if at := slices.Index(f.Nodes, n); at >= 0 { // the second with that id
		f.Nodes[at] = other
	}
}

// change replaces a node, which other flows may share, with a copy that may be changed.
func (f *draft) change(n *Node) *Node {
	changed := *n
	f.setNode(n, &changed)
	return &changed
}

func (f *draft) in(id string) []*Edge  { return f.edges(f.at(id).in) }
func (f *draft) out(id string) []*Edge { return f.edges(f.at(id).out) }

func (f *draft) edges(positions []int) []*Edge {
	found := make([]*Edge, len(positions))
	for i, at := range positions {
		found[i] = f.Edges[at]
	}
	return found
}

func (f *draft) addEdge(e *Edge) {
	f.Edges = append(f.Edges, nil)
	f.putEdge(len(f.Edges)-1, e)
}

func (f *draft) putEdge(at int, e *Edge) {
	f.Edges[at] = e
	for _, list := range []*[]int{&f.at(e.From).out, &f.at(e.To).in} {
		i, _ := slices.BinarySearch(*list, at)
		*list = slices.Insert(*list, i, at)
	}
}

// dropEdge returns the position that the edge had, or -1.
func (f *draft) dropEdge(e *Edge) int {
	from, to := f.at(e.From), f.at(e.To)
	i := slices.IndexFunc(from.out, func(at int) bool { return f.Edges[at] == e })
	if i < 0 {
		return -1
	}
	at := from.out[i]
	k, _ := slices.BinarySearch(to.in, at)
	f.Edges[at], from.out, to.in = nil, slices.Delete(from.out, i, i+1), slices.Delete(to.in, k, k+1)
	return at
}

// lead gives an edge another end.
func (f *draft) lead(e *Edge, to string) {
	moved := *e
	moved.To, moved.Origin.Route = to, nil
	f.putEdge(f.dropEdge(e), &moved)
}
