package checks

import (
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/reco/reco/analysis/internal/usage"
	"github.com/reco/reco/ipcg"
)

// missing is the start of a path up to its first unknown step, and a field that is spelled nearly so.
type missing struct {
	path, near string
	// searched is set if that step may stand at any depth. Such a search often serves several kinds of message.
	searched bool
}

// hasAll tells quickly what is usual: that a schema has every definite read, just as it is spelled.
func hasAll(shape *ipcg.Shape, reads ipcg.Set) bool {
	parent, siblings := "", contentOf(shape).Fields
	for _, e := range reads {
		if !definite(e) {
			continue
		}
		slash := max(strings.LastIndexByte(e.Path, '/'), 0)
		if e.Path[:slash] != parent { // a mapping reads one sibling after the other
			parent, siblings = e.Path[:slash], contentOf(shape).Fields
			for name := range strings.SplitSeq(parent[min(slash, 1):], "/") {
				if at := indexOf(siblings, name); at >= 0 {
					siblings = contentOf(siblings[at].Shape).Fields
				} else if parent != "" {
					return false
				}
			}
		}
		if indexOf(siblings, e.Path[slash+1:]) < 0 {
			return false
		}
	}
	return true
}

func indexOf(fields []ipcg.Field, name string) int {
	for i := range fields {
		if fields[i].Name == name {
			return i
		}
	}
	return -1
}

// lookUpIn returns nil if one of the schemas has the path, or may have.
func lookUpIn(shapes []*ipcg.Shape, path string) (gap *missing) {
	for _, shape := range shapes {
		if gap = lookUp(shape, ipcg.SplitPath(path)); gap == nil {
			break
		}
	}
	return gap
}

func lookUp(shape *ipcg.Shape, steps []ipcg.PathStep) *missing {
	for i, step := range steps {
		content := contentOf(shape)
		if i == 0 && step == (ipcg.PathStep{Name: "*"}) && len(content.Fields) == 1 && !content.Open {
			step.Name = content.Fields[0].Name // a script does not name the root
			steps[0] = step
		}
		if strings.HasSuffix(step.Name, "*") || step.Name == "@nil" || step.Name == "@type" {
			return nil // XML Schema allows these two attributes everywhere
		}
		if step.Descend {
			return search(shape, steps[:i+1])
		}
		at := indexOf(content.Fields, step.Name)
		switch {
		case at >= 0:
			shape = content.Fields[at].Shape
		case content.Open:
			return nil
		default:
			return &missing{path: ipcg.JoinPath(steps[:i+1]), near: nearest(content.Fields, step.Name)}
		}
	}
	return nil
}

// search looks for the last of the steps at any depth below a shape.
func search(shape *ipcg.Shape, steps []ipcg.PathStep) *missing {
	last := steps[len(steps)-1]
	mayHold, searched := usage.Search(shape, last)
	if mayHold {
		return nil
	}
	var fields []ipcg.Field
	for _, s := range searched {
		fields = append(fields, s.Content().Fields...)
	}
	return &missing{path: ipcg.JoinPath(steps), near: nearest(fields, last.Name), searched: true}
}

func contentOf(shape *ipcg.Shape) ipcg.Content {
	if shape == nil {
		return ipcg.Content{}
	}
	return shape.Content()
}

func nearest(fields []ipcg.Field, name string) string {
	near, best := "", 3
	for _, f := range fields {
		if d := levenshtein.ComputeDistance(strings.ToLower(f.Name), strings.ToLower(name)); d < best && 2*d < len(name) {
			near, best = f.Name, d
		}
	}
	return near
}
