package ipcg

import "slices"

// Characteristics are the paper's description of a pattern. They follow from the rest of a [Node].
type Characteristics struct {
	Cardinality string   `json:"mc"`             // messages in to messages out: "1:1", "1:n" or "n:1"
	Access      string   `json:"acc"`            // "ro" or "rw"
	Generates   bool     `json:"mg"`             // it makes a new message
	Conditions  []string `json:"cnd,omitempty"`  // the texts of its conditions
	Program     string   `json:"prg,omitempty"`  // its [Node.Program]
	Storage     []string `json:"s,omitempty"`    // the stores that it touches
	Queries     []string `json:"qry,omitempty"`  // those that it reads
	Actions     []string `json:"actn,omitempty"` // those that it changes
	Window      Window   `json:"tm"`
}

// Characteristics returns the paper's characteristics of n.
func (x *Index) Characteristics(n *Node) Characteristics {
	effects := x.Effects(n)
	c := Characteristics{
		Cardinality: "1:1", Access: "ro", Program: n.Program, Window: n.Window,
		Conditions: x.conditions(n), Queries: stores(effects.Reads), Actions: stores(effects.Writes),
	}
	switch {
	case n.Fan != nil:
		c.Cardinality = "1:n"
	case n.Type == Merge:
		c.Cardinality = "n:1"
	}
	if slices.ContainsFunc(effects.Writes, func(e Element) bool { return e.Kind != Store }) {
		c.Access = "rw"
	}
	c.Generates = n.Fan != nil || n.Type == Merge || n.Type == ExternalCall && effects.Overwrites.Overlaps(All(Payload))
	c.Storage = slices.Compact(slices.Sorted(slices.Values(slices.Concat(c.Queries, c.Actions))))
	return c
}

func (x *Index) conditions(n *Node) []string {
	var texts []string
	for _, e := range x.Out(n) {
		if e.Condition != nil {
			texts = append(texts, e.Condition.Text)
		}
	}
	if n.Invokes != nil && n.Invokes.While != nil {
		texts = append(texts, n.Invokes.While.Text)
	}
	if n.Pattern == PatternAggregator {
		for _, e := range n.Expressions {
			texts = append(texts, e.Text)
		}
	}
	return texts
}

func stores(set Set) []string {
	var names []string
	for _, e := range set {
		if e.Kind == Store {
			names = append(names, e.Name)
		}
	}
	return names
}
