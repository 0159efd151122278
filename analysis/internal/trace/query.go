package trace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/ipcg"
)

// maxSteps bounds the length of a path, in a query and as a loop makes it grow.
const maxSteps = 32

var kinds = []ipcg.Kind{ipcg.Header, ipcg.Property, ipcg.Variable, ipcg.Attachment, ipcg.Store, ipcg.Payload}

// Query selects elements by name or path. It ignores letter case, so that it finds the misspelt too.
type Query struct {
	text string
	kind ipcg.Kind       // empty for any
	name string          // empty for a path
	path []ipcg.PathStep // empty if no payload field is wanted
	// accepts, if set, decides on names in place of the wildcards.
	accepts func(name string) bool
}

// Parse reads a name or a path pattern, with an optional kind and a colon before it.
func Parse(text string) (Query, error) {
	q, rest := Query{text: text}, strings.TrimSpace(text)
	if prefix, after, ok := strings.Cut(rest, ":"); ok && slices.Contains(kinds, ipcg.Kind(strings.ToLower(prefix))) {
		q.kind, rest = ipcg.Kind(strings.ToLower(prefix)), strings.TrimSpace(after)
	}
	payload := q.kind == "" || q.kind == ipcg.Payload
	if payload && strings.HasPrefix(rest, "$.") { // JSONPath, in which an array adds no level
		rest = strings.NewReplacer("[*]", "", ".", "/").Replace(rest[1:])
	}
	isPath := payload && strings.HasPrefix(rest, "/")
	switch {
	case strings.Trim(rest, "/") == "":
		return q, errors.New("it must name a header, property, variable, store or payload field, or be a path such as /Order/Id")
	case isPath && strings.ContainsAny(rest, "[]()|"):
		return q, errors.New("a path takes names, * and //, but no predicates or functions")
	case isPath:
		q.kind, q.path = ipcg.Payload, ipcg.SplitPath(rest)
	case payload:
		q.name, q.path = rest, ipcg.SplitPath("//"+rest)
	default:
		q.name = rest
	}
	if len(q.path) > maxSteps {
		return q, fmt.Errorf("a path may have at most %d steps", maxSteps)
	}
	for i, step := range q.path {
		if _, local, prefixed := strings.Cut(step.Name, ":"); prefixed && step.Name[0] == '@' {
			q.path[i].Name = "@" + local
		} else if prefixed {
			q.path[i].Name = local
		}
	}
	return q, nil
}

// fits matches a name as headers are matched: in any letter case, and with wildcards.
func fits(pattern, name string) bool {
	return ipcg.Element{Kind: ipcg.Header, Name: pattern, Wild: strings.Contains(pattern, "*")}.Overlaps(ipcg.Named(ipcg.Header, name))
}

func (q Query) fits(pattern, name string) bool {
	if q.accepts != nil {
		return q.accepts(name)
	}
	return fits(pattern, name)
}

// names reports whether e spells out something that the query asks for.
func (q Query) names(e ipcg.Element) bool {
	if e.Kind == ipcg.Payload && q.accepts != nil { // the last name decides
		name := e.Path[strings.LastIndexByte(e.Path, '/')+1:]
		return name != "" && !strings.HasSuffix(name, "*") && q.accepts(name)
	}
	if e.Kind == ipcg.Payload {
		at := begin
		for _, step := range ipcg.SplitPath(e.Path) {
			if step.Descend {
				at = at.skipped()
			}
			at = q.next(at, step.Name)
		}
		return q.ends(at) && !strings.HasSuffix(e.Path, "*")
	}
	// A variable that outlives its message is a store, named after what keeps it.
	short := shortName(e)
	kind := q.kind == "" || q.kind == e.Kind || q.kind == ipcg.Variable && short != e.Name
	return kind && q.name != "" && !e.Wild && (q.fits(q.name, e.Name) || q.fits(q.name, short))
}

// shortName returns the last part of a path or of a store's name.
func shortName(e ipcg.Element) string {
	if e.Kind == ipcg.Payload || e.Kind == ipcg.Store {
		name := e.Name + e.Path
		return name[strings.LastIndexAny(name, "/:")+1:]
	}
	return e.Name
}

// progress has bit i set if the first i steps of the query's path fit the way so far.
type progress uint64

const begin progress = 1

// skipped returns the progress after any number of unknown levels.
func (at progress) skipped() progress { return at | -at }

func (q Query) next(at progress, name string) (next progress) {
	for i, step := range q.path {
		if at&(1<<i) == 0 {
			continue
		}
		if step.Descend {
			next |= 1 << i
		}
		if name == "*" || q.fits(step.Name, name) || q.name != "" && strings.HasPrefix(name, "@") && q.fits(step.Name, name[1:]) {
			next |= 2 << i
		}
	}
	return next
}

func (q Query) ends(at progress) bool { return len(q.path) > 0 && at&(1<<len(q.path)) != 0 }
