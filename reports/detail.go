package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/internal/secrets"
	"github.com/reco/reco/ipcg"
)

// detail is a record with all that is known of its steps.
type detail struct {
	*record
	Steps     []stepDetail     `json:"steps"`
	Endpoints []endpointDetail `json:"endpoints"`

	names map[string]string
	index *ipcg.Index
	// rank puts the steps in running order.
	rank map[string]int
}

type stepDetail struct {
	analysis.Step
	Type            ipcg.Type            `json:"type"`
	Resource        string               `json:"resource,omitempty"`
	Characteristics ipcg.Characteristics `json:"characteristics"`
	In              ipcg.Contract        `json:"in"`
	Out             ipcg.Contract        `json:"out"`
}

type endpointDetail struct {
	Name      string         `json:"name"`
	Direction ipcg.Direction `json:"direction"`
	Adapter   string         `json:"adapter"`
	Address   string         `json:"address"`
}

func newDetail(r *record, model *ipcg.Flow) *detail {
	d := &detail{record: r, Steps: make([]stepDetail, 0, len(r.Steps)), Endpoints: []endpointDetail{}}
	d.names = make(map[string]string, len(model.Scopes)+len(r.Steps))
	for _, s := range model.Scopes {
		d.names[s.ID] = secrets.Text(s.Name)
	}
	index := model.Index()
	d.index, d.rank = index, ranks(index)
	type ranked struct {
		*analysis.Step
		rank int
	}
	order := make([]ranked, len(r.Steps))
	for i := range r.Steps {
		s := &r.Steps[i]
		d.names[s.ID], order[i] = s.Name, ranked{s, d.rank[s.ID]}
	}
	slices.SortStableFunc(order, func(a, b ranked) int { return a.rank - b.rank })
	for _, s := range order {
		step := stepDetail{Step: *s.Step, In: s.In, Out: s.Out}
		step.In.Elements, step.Out.Elements = list(s.In.Elements), list(s.Out.Elements)
		if n := index.Node(s.ID); n != nil {
			c := index.Characteristics(n)
			c.Conditions = edited(c.Conditions, func(text *string) { *text = secrets.Value("", *text) })
			for _, texts := range []*[]string{&c.Queries, &c.Actions} {
				if len(*texts) > 0 {
					*texts = edited(*texts, func(text *string) { *text = secrets.Text(*text) })
				}
			}
			c.Program = secrets.Text(c.Program)
			step.Type, step.Resource, step.Characteristics = n.Type, n.Resource, c
		}
		d.Steps = append(d.Steps, step)
	}
	for _, e := range model.Endpoints {
		d.Endpoints = append(d.Endpoints, endpointDetail{secrets.Text(cmp.Or(e.Name, e.ID)), e.Direction, e.Adapter, secrets.Value("", e.Address)})
	}
	return d
}

// NameOf returns what people call a step or scope.
func (d *detail) NameOf(id string) string { return cmp.Or(d.names[id], id) }

// Traits spells the step's characteristics in the paper's abbreviations.
func (s *stepDetail) Traits() []string {
	c := s.Characteristics
	traits := []string{"MC " + c.Cardinality, "ACC " + c.Access}
	if c.Generates {
		traits = append(traits, "MG")
	}
	if s.Resource != "" {
		traits = append(traits, "PRG "+s.Resource)
	}
	for _, part := range []struct {
		name   string
		values []string
	}{{"CND", c.Conditions}, {"QRY", c.Queries}, {"ACTN", c.Actions}} {
		for _, value := range part.values {
			traits = append(traits, part.name+" "+value)
		}
	}
	if c.Window != (ipcg.Window{}) {
		traits = append(traits, fmt.Sprintf("TM %s to %s s", number(c.Window.From), number(c.Window.To)))
	}
	return traits
}

// Needs spells the step's inbound contract.
func (s *stepDetail) Needs() []string {
	c := s.In.Concepts
	terms := concepts(c, ipcg.Yes, "")
	if c.Encrypted == ipcg.No && c.Encoded == ipcg.No {
		c.Encrypted, c.Encoded, terms = ipcg.Unset, ipcg.Unset, append(terms, "readable body")
	}
	return s.elements(append(terms, concepts(c, ipcg.No, "not ")...), s.In.Elements)
}

// Gives spells the step's outbound contract, without what the body is not.
func (s *stepDetail) Gives() []string {
	return s.elements(concepts(s.Out.Concepts, ipcg.Yes, ""), s.Out.Elements)
}

func concepts(c ipcg.Concepts, wanted ipcg.Level, prefix string) (terms []string) {
	for i, level := range []ipcg.Level{c.Signed, c.Encrypted, c.Encoded} {
		if level == wanted {
			terms = append(terms, prefix+[]string{"signed", "encrypted", "encoded"}[i]+" body")
		}
	}
	return terms
}

// elements appends a set. It leaves out the ancestors that a step only passes on its way to a listed path.
func (s *stepDetail) elements(terms []string, set ipcg.Set) []string {
	if s.Opaque {
		return append(terms, "perhaps anything")
	}
	passed := map[string]bool{}
	if slices.ContainsFunc(set, func(e ipcg.Element) bool { return e.Shallow && e.Path != "" }) {
		for _, e := range set {
			passed[e.Path[:max(strings.LastIndexByte(e.Path, '/'), 0)]] = true
		}
	}
	terms = slices.Grow(terms, len(set))
	for _, e := range set {
		term := e.Path
		if term == "" {
			term = e.String()
		} else if e.Shallow && passed[term] {
			continue
		}
		if e.Maybe {
			term = "perhaps " + term
		}
		terms = append(terms, term)
	}
	return terms
}

// ranks numbers the nodes process by process, each after those that lead to it. Sources list steps
// in the order in which they were drawn, which helps no reader.
func ranks(index *ipcg.Index) map[string]int {
	rank, next := make(map[string]int, len(index.Flow.Nodes)), 0
	var visit func(*ipcg.Node)
	visit = func(n *ipcg.Node) {
		if _, seen := rank[n.ID]; seen {
			return
		}
		rank[n.ID] = 0
		for _, e := range slices.Backward(index.Out(n)) {
			visit(index.Node(e.To))
		}
		next--
		rank[n.ID] = next
	}
	for _, main := range []bool{false, true} { // the last to be visited come first
		for _, scope := range slices.Backward(index.Flow.Scopes) {
			for _, n := range slices.Backward(index.Members(scope.ID)) {
				if (scope.Kind == ipcg.ScopeMain) == main && len(index.In(n)) == 0 {
					visit(n)
				}
			}
		}
	}
	return rank
}
