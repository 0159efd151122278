package camel

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/lower"
	"github.com/reco/reco/internal/camelid"
	"github.com/reco/reco/internal/cameltree"
	"github.com/reco/reco/ipcg"
)

// These bound the flows of one project, in each of which the shared handlers and the values of
// placeholders stand again.
const (
	maxProjectNodes = 500_000
	maxProjectText  = 128 << 20
)

// builder holds the state of lowering one route.
type builder struct {
	*project
	place
	route camelid.Route
	flow  *ipcg.Flow
	ids   *camelid.Steps
	around

	degrees      map[*ipcg.Node]int
	recorded     map[string]bool // the parameters of the flow
	objects      map[string]int  // how many steps so far make an object, by their programs
	interceptors map[*cameltree.Node]*ipcg.Scope
	parts        map[*cameltree.Node]*visit
	// resolved counts the bytes of the texts so far, with the values of their placeholders.
	resolved int
	// steps counts those met. Past the limit no more are lowered, and the route is refused.
	steps int
	// inPart is the id of the part whose steps are being lowered, if any.
	inPart string
	// oneWay is set while the exchange surely expects no reply.
	oneWay bool
	// deferred is what the constants so far name in Simple, for a component to evaluate when it sends.
	deferred ipcg.Set
	// readdressed is set once a step has given a header the address of later HTTP calls.
	readdressed bool
	// readsOnce is set where a body that is a stream is not cached.
	readsOnce bool
}

func (p *project) lower(f *file, route camelid.Route) (*ipcg.Flow, error) {
	if p.textSize > maxProjectText {
		return nil, fmt.Errorf("line %d: the project's routes have more than %d MiB of text with their handlers", route.Node.Line, maxProjectText>>20)
	}
	if p.size > maxProjectNodes {
		return nil, fmt.Errorf("line %d: the project's routes have more than %d steps with their handlers", route.Node.Line, maxProjectNodes)
	}
	b := &builder{
		project: p, place: place{file: f}, route: route, ids: camelid.Of(route.Node),
		degrees: map[*ipcg.Node]int{}, recorded: map[string]bool{}, interceptors: map[*cameltree.Node]*ipcg.Scope{},
		parts: map[*cameltree.Node]*visit{}, objects: map[string]int{},
	}
	b.flow = &ipcg.Flow{
		ID: route.ID, Name: cmp.Or(route.Node.Attr("description"), route.ID), Kind: "camel", Package: p.artifact.Package,
		Source: p.artifact.Locate(f.name), File: f.name, Digest: f.digest, Text: f.Text, Origin: b.origin(route.Node),
		Engine: ipcg.Engine{Reserved: reserved, FoldsHeaders: true, NeedsSteps: true, Frozen: b.frozen()},
	}
	b.flow.Description = route.Node.Attr("description")
	flow, neighbours := b.flow, p.neighbours
	flow.Engine.Surroundings = func() map[string]string { return surroundings(flow, neighbours()) }
	if f.DSL != cameltree.XML {
		b.flow.Engine.Markup = f.markup
	}
	b.claimID()
	b.readsOnce = b.leavesStreams()
	b.gatherHandlers()
	b.flow.Engine.Editor = b.editor()
	b.scope = &ipcg.Scope{ID: b.ids.Take("route"), Kind: ipcg.ScopeMain, Origin: b.flow.Origin}
	b.flow.Scopes = append(b.flow.Scopes, b.scope)

	b.consumers()
	b.interceptEntry()
	if b.sequence(stepsOf(route.Node)); len(b.open) > 0 {
		b.add(b.implicit("end", ipcg.End, ipcg.PatternEnd))
	}
	b.oneWay = false
	b.handlers()
	b.coverReach()
	slices.SortFunc(b.flow.Parameters, func(x, y ipcg.Parameter) int { return strings.Compare(x.Name, y.Name) })
	if err := cmp.Or(lower.CheckSteps(b.steps), lower.CheckSize(b.flow)); err != nil {
		return nil, fmt.Errorf("line %d: %w", route.Node.Line, err)
	}
	p.size, p.textSize = p.size+len(b.flow.Nodes), p.textSize+b.resolved
	return b.flow, nil
}

// frozen says why no step of the route can be edited, or returns "".
func (b *builder) frozen() string {
	route := b.route.Node
	if b.file.DSL == cameltree.Java {
		return "the route is Java code, which has to be changed by hand"
	}
	steps := route.Steps()
	if len(steps) == 0 || slices.ContainsFunc(steps, func(n *cameltree.Node) bool { return n.Frozen == "" }) {
		return ""
	}
	return "the route has to be changed by hand: " + steps[0].Frozen
}

// leavesStreams reports whether stream caching may be off for the route.
func (b *builder) leavesStreams() bool {
	context := b.route.Context
	setting := cmp.Or(b.route.Node.Attr("streamCache"), context.Attr("streamCache"), context.Child("streamCaching").Attr("enabled"))
	if setting != "" {
		return !b.resolve(setting).surely()
	}
	return context.Child("streamCaching") == nil && b.uncached()
}

// consumers adds a start for each from. Camel 2 allows several.
func (b *builder) consumers() {
	var tails []*ipcg.Edge
	b.oneWay = true
	for _, from := range b.route.Node.Named("from") {
		b.open = nil
		b.step(from, nil)
		tails = append(tails, b.open...)
	}
	b.join("from", tails)
}
