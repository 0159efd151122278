package checks

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/ipcg"
)

// lettersPerSlip is how long a name must be for each wrong letter that is forgiven.
const lettersPerSlip = 5

// candidate is an element that a reader may have meant.
type candidate struct {
	ipcg.Element
	writer *ipcg.Node
	// slips is the number of wrong letters. Letter case and separators do not count.
	slips int
}

// likelyMeant returns the element that another step sets and whose name is nearest to e: itself, the same
// name in another style or of another kind, or a name that is a slip of a key or two away.
func likelyMeant(f *facts.Facts, reader *ipcg.Node, e ipcg.Element) (meant candidate) {
	name := letters(e.Name)
	length := letterCount(name)
	best := 2*min(len(name)/lettersPerSlip, 2) + 4
	for _, n := range f.Flow.Nodes {
		if n.ID == reader.ID {
			continue
		}
		for w := range namedWrites(f, n) {
			if apart := letterCount(w.Name) - length; 2+2*max(apart, -apart) >= best && !w.Overlaps(e) {
				continue // each letter more or less is a slip
			}
			other := letters(w.Name)
			if digits(other) != digits(name) { // numbered names differ on purpose
				continue
			}
			slips := levenshtein.ComputeDistance(other, name)
			distance := 2 + 2*slips
			if w.Overlaps(e) {
				distance = 0
			} else if w.Kind != e.Kind {
				distance++
			}
			if distance < best {
				best, meant = distance, candidate{ipcg.Named(w.Kind, w.Name), n, slips}
			}
		}
	}
	return meant
}

// oneSlip reports whether two names differ only in style, or in one letter.
func oneSlip(a, b string) bool {
	a, b = letters(a), letters(b)
	return digits(a) == digits(b) && levenshtein.ComputeDistance(a, b) <= min(len(b)/lettersPerSlip, 1)
}

// namedWrites yields the headers, properties and variables to which a step gives a value by name.
func namedWrites(f *facts.Facts, n *ipcg.Node) iter.Seq[ipcg.Element] {
	named := func(e ipcg.Element) bool {
		return !e.Wild && (e.Kind == ipcg.Header || e.Kind == ipcg.Property || e.Kind == ipcg.Variable)
	}
	return func(yield func(ipcg.Element) bool) {
		for _, e := range f.ProgramEffects(f.Node(n.ID)).Writes {
			if named(e) && !yield(e) {
				return
			}
		}
		for i := range n.Assignments {
			if row := &n.Assignments[i]; row.Value != nil && named(row.Target) && !yield(row.Target) {
				return
			}
		}
	}
}

// orphaned reports whether the flow never reads the candidate by name, which makes a slip likely.
func (c candidate) orphaned(f *facts.Facts) bool {
	return !f.Flow.Engine.Reserves(c.Element) && !slices.ContainsFunc(f.Flow.Nodes, func(n *ipcg.Node) bool {
		return slices.ContainsFunc(f.Effects(f.Node(n.ID)).Reads, func(e ipcg.Element) bool { return e.Name != "*" && e.Overlaps(c.Element) })
	})
}

func isSeparator(r rune) bool { return r == '_' || r == '-' || r == ' ' }

func letterCount(name string) (count int) {
	for _, r := range name {
		if !isSeparator(r) {
			count++
		}
	}
	return count
}

func letters(name string) string {
	return strings.Map(func(r rune) rune {
		if isSeparator(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

func digits(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name)
}
