package reports

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/internal/secrets"
	"github.com/reco/reco/ipcg"
)

// flowData is what the script of a flow's page draws. Steps are named by their ids.
type flowData struct {
	Steps    []stepData    `json:"steps"`
	Messages []messageData `json:"messages"`
	Named    []*namedData  `json:"named"`
	Shapes   [][]fieldData `json:"shapes"`
	Rewrites []rewriteView `json:"rewrites"`

	Endpoints  []endpointDetail `json:"endpoints"`
	Parameters []parameterData  `json:"parameters"`
}

type parameterData struct {
	Name    string `json:"name"`
	Value   string `json:"value"`
	Defined bool   `json:"defined"`
	Used    bool   `json:"used"`
}

type stepData struct {
	*analysis.Step
	Process string   `json:"process"`
	Traits  []string `json:"traits"`
	Needs   []string `json:"needs"`
	Gives   []string `json:"gives"`
	// Reads is what it reads of the payload.
	Reads ipcg.Set `json:"reads,omitempty"`
}

// messageData is a payload that a step produces.
type messageData struct {
	Origin string `json:"origin"`
	// Shape is a place in the list of shapes, or noShape.
	Shape   int         `json:"shape"`
	Entries []entryData `json:"entries"`
	// Seen are the steps that get this payload, up to those that replace it.
	Seen []string `json:"seen"`
}

type entryData struct {
	Path   string         `json:"path"`
	Usage  analysis.Usage `json:"usage"`
	Leaves int            `json:"leaves"`
	By     string         `json:"by,omitempty"`
}

// namedData is a header, property or variable, wherever it is written.
type namedData struct {
	Kind ipcg.Kind `json:"kind"`
	Name string    `json:"name"`
	// Writes has the usage of each value, by the step that sets it.
	Writes  []writeData `json:"writes"`
	Readers []string    `json:"readers"`
	Maybe   []string    `json:"maybe"`
}

type writeData struct {
	Step  string         `json:"step"`
	Usage analysis.Usage `json:"usage"`
}

type fieldData struct {
	Name    string `json:"name"`
	Repeats bool   `json:"repeats,omitempty"`
	// Shape is a place in the list of shapes, or noShape for a leaf.
	Shape int `json:"shape"`
}

const (
	noShape = -1
	// These bound a page: the terms of one contract, the paths that one step reads, and the fields
	// that can be unfolded below the entries.
	mostTerms  = 60
	mostReads  = 2000
	mostFields = 1500
	// longestValue is in bytes.
	longestValue = 300
)

func newFlowData(d *detail) flowData {
	data := flowData{Steps: make([]stepData, len(d.Steps)), Named: namedElements(d), Rewrites: rewriteViews(d.record)}
	for i := range d.Steps {
		s := &d.Steps[i]
		data.Steps[i] = stepData{Step: &s.Step, Process: d.NameOf(s.Scope), Traits: s.Traits(), Needs: abridged(s.Needs()), Gives: abridged(s.Gives())}
		for _, e := range s.In.Elements {
			if e.Kind == ipcg.Payload && len(data.Steps[i].Reads) < mostReads {
				data.Steps[i].Reads = append(data.Steps[i].Reads, e)
			}
		}
	}
	data.Messages, data.Shapes = messages(d)
	data.Endpoints, data.Parameters = d.Endpoints, []parameterData{}
	for _, p := range d.index.Flow.Parameters {
		value := secrets.Value(p.Name, p.Value)
		if len(value) > longestValue {
			value = strings.ToValidUTF8(value[:longestValue], "") + "…"
		}
		data.Parameters = append(data.Parameters, parameterData{p.Name, value, p.Defined, p.Used})
	}
	return data
}

func abridged(terms []string) []string {
	if len(terms) <= mostTerms {
		return list(terms)
	}
	return append(terms[:mostTerms-1], "and "+number(len(terms)-mostTerms+1)+" more")
}

func messages(d *detail) ([]messageData, [][]fieldData) {
	entries := map[string][]entryData{}
	for _, e := range d.Elements {
		if e.Kind == ipcg.Payload {
			entries[e.Origin] = append(entries[e.Origin], entryData{e.Path, e.Usage, e.Leaves, e.By})
		}
	}
	replaces := func(n *ipcg.Node) bool {
		return entries[n.ID] != nil || slices.ContainsFunc(n.Assignments, func(a ipcg.Assignment) bool { return a.Target.Kind == ipcg.Payload })
	}
	all, shapes := []messageData{}, shapeList{places: map[*ipcg.Shape]int{}}
	for _, n := range d.index.Flow.Nodes {
		if entries[n.ID] != nil && d.index.Node(n.ID) == n {
			all = append(all, messageData{n.ID, shapes.place(d.Schemas[n.ID]), entries[n.ID], reached(d.index, n, replaces)})
		}
	}
	slices.SortStableFunc(all, func(a, b messageData) int { return cmp.Compare(d.rank[a.Origin], d.rank[b.Origin]) })
	return all, shapes.expand()
}

// shapeList numbers shapes, so that a type which occurs often, or holds itself, is listed once.
type shapeList struct {
	places map[*ipcg.Shape]int
	queue  []*ipcg.Shape
}

func (l *shapeList) place(s *ipcg.Shape) int {
	if s == nil {
		return noShape
	}
	if _, listed := l.places[s]; !listed {
		l.places[s], l.queue = len(l.queue), append(l.queue, s)
	}
	return l.places[s]
}

// expand goes level by level, so that the deepest shapes are those that stay off the page.
func (l *shapeList) expand() [][]fieldData {
	shapes := [][]fieldData{}
	for left := mostFields; len(shapes) < len(l.queue); {
		fields := l.queue[len(shapes)].Content().Fields
		if left -= len(fields); left < 0 {
			break
		}
		level := make([]fieldData, len(fields))
		for i, f := range fields {
			level[i] = fieldData{f.Name, f.Repeats, l.place(f.Shape)}
		}
		shapes = append(shapes, level)
	}
	return shapes
}

// reached lists the steps after a node, into the processes that they call and back out of its own,
// as far as the first on each way that stops.
func reached(x *ipcg.Index, from *ipcg.Node, stops func(*ipcg.Node) bool) []string {
	w := walk{Index: x, stops: stops, passed: map[*ipcg.Node]bool{}, steps: []string{}}
	climbed := map[string]bool{}
	var onwards func(*ipcg.Node)
	onwards = func(n *ipcg.Node) {
		if !w.leave(n) || climbed[n.Scope] {
			return
		}
		climbed[n.Scope] = true
		for _, caller := range x.Flow.Nodes {
			if caller.Invokes != nil && caller.Invokes.Scope == n.Scope && caller.Invokes.Mode != ipcg.CallCopy {
				onwards(caller)
			}
		}
	}
	onwards(from)
	return w.steps
}

type walk struct {
	*ipcg.Index
	stops func(*ipcg.Node) bool
	// passed tells of each node met whether the message can get from it to the end of its scope.
	passed map[*ipcg.Node]bool
	steps  []string
}

func (w *walk) leave(n *ipcg.Node) (through bool) {
	for _, e := range w.Out(n) {
		through = w.enter(w.Node(e.To)) || through
	}
	return through || len(w.Out(n)) == 0
}

func (w *walk) enter(n *ipcg.Node) bool {
	if through, met := w.passed[n]; met {
		return through
	}
	w.passed[n], w.steps = false, append(w.steps, n.ID)
	if w.stops(n) {
		return false
	}
	through := n.Invokes == nil || n.Invokes.Mode != ipcg.CallOnce
	if n.Invokes != nil {
		for _, first := range w.Members(n.Invokes.Scope) {
			through = len(w.In(first)) == 0 && w.enter(first) || through
		}
	}
	w.passed[n] = through && w.leave(n)
	return w.passed[n]
}

func namedElements(d *detail) []*namedData {
	all, byName := []*namedData{}, map[ipcg.Element]*namedData{}
	for _, e := range d.Elements {
		if e.Kind == ipcg.Payload {
			continue
		}
		key := ipcg.Named(e.Kind, e.Path)
		n := byName[key]
		if n == nil {
			n = &namedData{Kind: e.Kind, Name: e.Path, Readers: []string{}, Maybe: []string{}}
			byName[key], all = n, append(all, n)
			n.addReaders(d.Steps)
		}
		n.Writes = append(n.Writes, writeData{e.Origin, e.Usage})
		// The analysis also knows of those that read it by a pattern, as a call that sends all headers does.
		if e.By != "" && e.Usage == analysis.Used {
			n.Readers = append(n.Readers, e.By)
		} else if e.By != "" {
			n.Maybe = append(n.Maybe, e.By)
		}
	}
	return all
}

// addReaders finds the steps that name the element.
func (n *namedData) addReaders(steps []stepDetail) {
	element := ipcg.Named(n.Kind, n.Name)
	for i := range steps {
		for _, read := range steps[i].In.Elements {
			switch {
			case read.Wild || !read.Overlaps(element):
			case read.Maybe:
				n.Maybe = append(n.Maybe, steps[i].ID)
			default:
				n.Readers = append(n.Readers, steps[i].ID)
			}
		}
	}
}
