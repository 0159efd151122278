package camel_test

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers/camel"
	"github.com/reco/reco/internal/cases"
	"github.com/reco/reco/ipcg"
)

func importAll(catalog *corpus.Catalog) (flows []*ipcg.Flow, problems []corpus.Problem) {
	importer := camel.New()
	for _, a := range catalog.Artifacts {
		found, unread := importer.Import(catalog, a)
		flows, problems = append(flows, found...), append(problems, unread...)
	}
	return flows, problems
}

// behindEnd reports whether n is a step that its author put after a stop or a throwException.
func behindEnd(x *ipcg.Index, n *ipcg.Node) bool {
	if n == nil || n.Implicit {
		return false
	}
	last := n
	for len(x.Out(last)) > 0 {
		last = x.Node(x.Out(last)[0].To)
	}
	return last.Ending != ipcg.EndReturn && last.Origin.Position.Line <= n.Origin.Position.Line
}

func TestCorpus(t *testing.T) {
	root := cases.Corpus(t, "camel")
	flows, problems := importAll(corpus.Find([]string{root}, 1))
	for _, p := range problems {
		t.Log(p)
	}
	routes := map[string]int{}
	for _, f := range flows {
		routes[filepath.ToSlash(strings.TrimPrefix(f.Source, root)[1:])]++
		checkStructure(t, f)
	}
	rows, right := cases.Table(t, cases.Corpus(t, "camel-routes.tsv")), 0
	for _, row := range rows {
		if strconv.Itoa(routes[row[0]]) == row[2] {
			right++
		} else {
			t.Logf("%s has %d routes, want %s", row[0], routes[row[0]], row[2])
		}
	}
	t.Logf("%d of %d files have their count of routes, %d in all", right, len(rows), len(flows))
	if right*100 < len(rows)*99 {
		t.Error("that is under 99%")
	}
}

func BenchmarkCorpus(b *testing.B) {
	catalog := corpus.Find([]string{cases.Corpus(b, "camel")}, 1)
	for b.Loop() {
		importAll(catalog)
	}
}

// TestRepositories checks all routes, Java among them, of the checkouts in the folder RECO_CAMEL_REPOS.
func TestRepositories(t *testing.T) {
	root := cases.Folder(t, "RECO_CAMEL_REPOS")
	flows, problems := importAll(corpus.Find([]string{root}, 1))
	java, followed := 0, 0
	for _, f := range flows {
		checkStructure(t, f)
		if strings.HasSuffix(f.File, ".java") {
			java++
			if !slices.ContainsFunc(f.Nodes, func(n *ipcg.Node) bool { return n.Pattern == ipcg.PatternUnknown }) {
				followed++
			}
		}
	}
	t.Logf("%d routes, %d in Java, of which %d have no unknown step; problems: %v", len(flows), java, followed, problems)
	if followed*100 < java*95 {
		t.Error("that is under 95%")
	}
}
