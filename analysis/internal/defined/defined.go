// Package defined works out, for each place where a flow reads a header, property or variable by
// name, whether anything can have set it by then.
package defined

import (
	"slices"
	"strings"

	"github.com/bits-and-blooms/bitset"

	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/analysis/internal/overlap"
	"github.com/reco/reco/ipcg"
)

// Status tells how a read relates to the writes before it.
type Status int

// The statuses of a read that lacks its value.
const (
	// Never has no write before it on any path.
	Never Status = iota
	// Removed is written, and then removed on every path.
	Removed
	// Lost is written only on copies whose state a gather does not pass on.
	Lost
	// Partly is written on some of the usual paths and not on others.
	Partly
	// Unnamed is written by name nowhere in the flow, though a sender, a reply or an opaque step may set it.
	Unnamed
)

// Gap is a read that may find nothing.
type Gap struct {
	Node   *ipcg.Node
	Site   ipcg.Site
	Status Status
	// Options counts the optional reads of the same step that are never written.
	Options int
}

// Gaps returns the reads that lack their value. Whatever may write an element counts as writing it.
func Gaps(g *cfg.Graph) []Gap {
	s := solver{graph: g, numbers: map[ipcg.Element]uint{}}
	var reads []read
	for _, n := range g.Index.Flow.Nodes {
		if len(g.Of(n)) > 0 {
			reads = append(reads, s.reads(n)...)
		}
	}
	if len(reads) == 0 {
		return nil
	}
	s.findWrites()
	anyPath, pastGathers, skipped := s.written(s.writes, keepsAll), s.written(s.writes, s.lostAtGather), s.skipped()
	kept := anyPath
	if len(s.removals) > 0 {
		kept = s.written(s.writes, func(p *cfg.Point, _ cfg.Arc) *bitset.BitSet { return s.removals[p.Node] })
	}
	stranded := s.stranded(reads)
	var gaps []Gap
	for _, r := range reads {
		switch {
		case !s.somewhere(anyPath, r):
			gaps = append(gaps, Gap{Node: r.node, Site: r.site, Status: Never})
		case !s.somewhere(kept, r):
			gaps = append(gaps, Gap{Node: r.node, Site: r.site, Status: Removed})
		case !s.somewhere(pastGathers, r) || stranded[r.site.Element]:
			gaps = append(gaps, Gap{Node: r.node, Site: r.site, Status: Lost})
		case s.named.IntersectionCardinality(&r.readings) == 0:
			gaps = append(gaps, Gap{Node: r.node, Site: r.site, Status: Unnamed})
		case s.missedSomewhere(skipped, r):
			gaps = append(gaps, Gap{Node: r.node, Site: r.site, Status: Partly})
		}
	}
	countOptions(gaps)
	return gaps
}

func countOptions(gaps []Gap) {
	options := map[*ipcg.Node]int{}
	for _, gap := range gaps {
		if gap.Status == Never && gap.Site.Optional {
			options[gap.Node]++
		}
	}
	for i := range gaps {
		gaps[i].Options = options[gaps[i].Node]
	}
}

// read is a mention, with the elements of which any one would satisfy it.
type read struct {
	node     *ipcg.Node
	site     ipcg.Site
	readings bitset.BitSet
}

type solver struct {
	graph    *cfg.Graph
	elements []ipcg.Element
	numbers  map[ipcg.Element]uint
	// writes has all that each step may set. spelled has the part that it names, in full or in part, and
	// unspelled the part that comes with any name, as from a sender or an opaque step.
	writes, spelled, unspelled, removals byStep
	named                                bitset.BitSet // what any step spells
	all, headers                         bitset.BitSet
}

type byStep map[*ipcg.Node]*bitset.BitSet

func (b byStep) add(n *ipcg.Node, set *bitset.BitSet) {
	if b[n] == nil && set.Any() {
		b[n] = &bitset.BitSet{}
	}
	if b[n] != nil {
		b[n].InPlaceUnion(set)
	}
}

// stranded returns the elements that the flow names only on copies, and reads only after their gather.
// Something before the gather may bring any name, but the flow is plainly after its own value.
func (s *solver) stranded(reads []read) map[ipcg.Element]bool {
	if !slices.ContainsFunc(s.graph.Index.Flow.Nodes, func(n *ipcg.Node) bool { return n.Gather != nil }) {
		return nil
	}
	set, surviving := s.written(s.spelled, keepsAll), s.written(s.spelled, s.lostAtGather)
	since := s.written(s.unspelled, func(_ *cfg.Point, arc cfg.Arc) *bitset.BitSet {
		if arc.To.Node != nil && arc.To.Node.Gather != nil {
			return &s.all
		}
		return nil
	})
	found := map[ipcg.Element]bool{}
	for _, r := range reads {
		if so, seen := found[r.site.Element]; so || !seen {
			found[r.site.Element] = s.somewhere(set, r) && !s.somewhere(surviving, r) && !s.somewhere(since, r)
		}
	}
	return found
}

func (s *solver) reads(n *ipcg.Node) []read {
	x := s.graph.Index
	effects := x.Effects(n)
	var found []read
	seen, byRoot := map[ipcg.Site]bool{}, readsByRoot(effects.Reads)
	for _, site := range effects.Sites {
		e := site.Element
		mention := ipcg.Site{Element: e, Optional: site.Optional}
		if site.Write || e.Wild || e.Kind == ipcg.Payload || e.Kind == ipcg.Store || e.Kind == ipcg.Attachment || x.Flow.Engine.Reserves(e) || seen[mention] {
			continue
		}
		seen[mention] = true
		r := read{node: n, site: site}
		r.readings.Set(s.number(e))
		for _, other := range byRoot(e.Name) {
			if !other.Wild && other.Name != "" && (sameStem(e.Name, other.Name) || sameStem(other.Name, e.Name)) {
				r.readings.Set(s.number(other))
			}
		}
		found = append(found, r)
	}
	return found
}

// readsByRoot returns a function that gives at least those reads that have a stem in common with a name.
func readsByRoot(reads ipcg.Set) func(name string) ipcg.Set {
	const few = 64
	if len(reads) <= few {
		return func(string) ipcg.Set { return reads }
	}
	root := func(name string) string { return name[:strings.IndexAny(name+".", ".[")] }
	groups := map[string]ipcg.Set{}
	for _, e := range reads {
		if e.Name != "" {
			groups[root(e.Name)] = append(groups[root(e.Name)], e)
		}
	}
	return func(name string) ipcg.Set { return groups[root(name)] }
}

// sameStem reports whether name is stem, or may be a field of it.
func sameStem(name, stem string) bool {
	rest, ok := strings.CutPrefix(name, stem)
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

func (s *solver) number(e ipcg.Element) uint {
	e = ipcg.Named(e.Kind, e.Name)
	number, ok := s.numbers[e]
	if !ok {
		number = uint(len(s.elements))
		s.numbers[e], s.elements = number, append(s.elements, e)
	}
	return number
}

func (s *solver) findWrites() {
	x, cache := s.graph.Index, map[ipcg.Element]*bitset.BitSet{}
	elements := overlap.NewIndex(s.elements)
	s.writes, s.spelled, s.unspelled, s.removals = byStep{}, byStep{}, byStep{}, byStep{}
	for i, e := range s.elements {
		s.all.Set(uint(i))
		s.headers.SetTo(uint(i), e.Kind == ipcg.Header)
	}
	for _, n := range x.Flow.Nodes {
		if len(s.graph.Of(n)) == 0 {
			continue
		}
		s.writes[n] = &bitset.BitSet{}
		for _, written := range sets(x, n) {
			if cache[written] == nil {
				cache[written] = &bitset.BitSet{}
				for i := range elements.Of(written) {
					cache[written].Set(uint(i))
				}
			}
			s.writes[n].InPlaceUnion(cache[written])
			if written.Name == "*" {
				s.unspelled.add(n, cache[written])
			} else {
				s.spelled.add(n, cache[written])
				s.named.InPlaceUnion(cache[written])
			}
		}
		for _, row := range n.Assignments {
			if number, read := s.numbers[row.Target]; read && row.Value == nil && !s.writes[n].Test(number) {
				s.removals.add(n, bitset.New(number+1).Set(number))
			}
		}
	}
}

// sets returns the elements to which n may give a value.
func sets(x *ipcg.Index, n *ipcg.Node) ipcg.Set {
	set := x.ProgramEffects(n).Writes
	for _, row := range n.Assignments {
		if row.Value != nil {
			set = set.With(row.Target).With(row.Value.Effects.Writes...)
		}
	}
	for _, e := range x.Endpoints(n) {
		set = set.With(e.Admits...)
	}
	return set
}

// somewhere reports whether the read finds a value at some occurrence of its step.
func (s *solver) somewhere(written []bitset.BitSet, r read) bool {
	return slices.ContainsFunc(s.graph.Of(r.node), func(p *cfg.Point) bool { return written[p.Order].IntersectionCardinality(&r.readings) > 0 })
}

func (s *solver) missedSomewhere(skipped []bitset.BitSet, r read) bool {
	return slices.ContainsFunc(s.graph.Of(r.node), func(p *cfg.Point) bool { return skipped[p.Order].IsSuperSet(&r.readings) })
}
