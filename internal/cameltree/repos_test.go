package cameltree_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/reco/reco/internal/cameltree"
	"github.com/reco/reco/internal/cases"
)

// project is a set of files in memory.
type project struct {
	names []string
	texts map[string]string
}

func newProject(texts map[string]string) project {
	p := project{texts: texts}
	for name := range texts {
		p.names = append(p.names, name)
	}
	slices.Sort(p.names)
	return p
}

func (p project) Names() []string                  { return p.names }
func (p project) Read(name string) ([]byte, error) { return []byte(p.texts[name]), nil }

// TestJavaRepositories measures the Java reader on the checkouts in the folder RECO_CAMEL_REPOS.
func TestJavaRepositories(t *testing.T) {
	root := cases.Folder(t, "RECO_CAMEL_REPOS")
	texts := map[string]string{}
	if err := filepath.WalkDir(root, func(name string, _ fs.DirEntry, err error) error {
		if err == nil && filepath.Ext(name) == ".java" {
			data, _ := os.ReadFile(name)
			texts[name] = string(data)
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
	files := newProject(texts)
	// A count that owes nothing to the reader: lines that start a route.
	starts := regexp.MustCompile(`(?m)^\s*from[FV]?\s*\(`)
	var routes, clean, missed int
	for _, name := range files.names {
		file, err := cameltree.ReadIn(files, name)
		if err != nil {
			if file = (&cameltree.File{}); !errors.Is(err, cameltree.ErrNotCamel) {
				t.Errorf("%s: %v", name, err)
			}
		}
		if short := len(starts.FindAllString(texts[name], -1)) - len(file.Routes()); short > 0 {
			missed += short
			t.Logf("%s: %d routes not found", name, short)
		}
		for _, route := range file.Routes() {
			if routes++; len(unknowns(route)) == 0 {
				clean++
			}
		}
		for _, context := range file.Contexts {
			for _, n := range unknowns(context) {
				t.Logf("%s:%d: unknown %s: %.70q", filepath.Base(name), n.Line, n.Spelling, n.Code)
			}
			for _, dsl := range dsls {
				roundTrip(t, name, context, dsl)
			}
		}
	}
	t.Logf("%d of %d routes have no unknown node; %d more were not found", clean, routes, missed)
	if clean*100 < (routes+missed)*95 {
		t.Error("fewer than 95% of the routes are understood")
	}
}

func unknowns(n *cameltree.Node) []*cameltree.Node {
	return slices.DeleteFunc(slices.Collect(n.All()), func(n *cameltree.Node) bool { return n.Name != cameltree.Unknown })
}
