package cpi_test

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers"
	"github.com/reco/reco/importers/cpi"
	"github.com/reco/reco/internal/cases"
	"github.com/reco/reco/ipcg"
)

func importAll(tb testing.TB, catalog *corpus.Catalog) []*ipcg.Flow {
	tb.Helper()
	return importAllWith(tb, cpi.New(), catalog)
}

func importAllWith(tb testing.TB, importer importers.Importer, catalog *corpus.Catalog) []*ipcg.Flow {
	tb.Helper()
	var all []*ipcg.Flow
	for _, artifact := range catalog.Artifacts {
		flows, problems := importer.Import(catalog, artifact)
		for _, p := range problems {
			tb.Errorf("%s: %s", p.Source, p.Message)
		}
		all = append(all, flows...)
	}
	return all
}

// A lean flow is read from a buffer that the next one overwrites, so the comparison comes after all imports.
func TestALeanFlowLacksOnlyTextAndDerivations(t *testing.T) {
	compare := func(t *testing.T, folder string) {
		t.Helper()
		catalog := corpus.Find([]string{folder}, 0)
		whole, lean := importAll(t, catalog), importAllWith(t, cpi.NewLean(), catalog)
		for i := range whole {
			if lean[i].Text != "" || withoutDerivations(t, lean[i]) != withoutDerivations(t, whole[i]) {
				t.Errorf("%s differs", whole[i].Source)
			}
		}
	}
	compare(t, cases.Path("packed"))
	t.Run("corpus", func(t *testing.T) { compare(t, cases.Corpus(t, "cpi")) })
}

func withoutDerivations(t *testing.T, f *ipcg.Flow) string {
	t.Helper()
	for _, n := range f.Nodes {
		n.Body.Derivations = nil
	}
	data, err := json.Marshal(f)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestCorpus(t *testing.T) {
	flows := map[string]*ipcg.Flow{}
	for _, f := range importAll(t, corpus.Find([]string{cases.Corpus(t, "cpi")}, 0)) {
		flows[f.Digest] = f
	}
	total, unknown := 0, 0
	for _, row := range cases.Table(t, cases.Corpus(t, "cpi-flows.tsv")) {
		f := flows[row[0]]
		if f == nil {
			t.Errorf("%s was not imported", row[3])
			continue
		}
		steps, edges := 0, 0
		for _, n := range f.Nodes {
			steps += count(!n.Implicit)
			unknown += count(n.Pattern == ipcg.PatternUnknown)
		}
		for _, e := range f.Edges {
			edges += count(!e.Implicit)
		}
		if total += steps; strconv.Itoa(steps) != row[1] || strconv.Itoa(edges) != row[2] {
			t.Errorf("%s has %d steps and %d sequence flows, want %s and %s", f.Source, steps, edges, row[1], row[2])
		}
		checkStructure(t, f)
	}
	if unknown*200 >= total {
		t.Errorf("%d of %d steps are of an unknown kind", unknown, total)
	}
}

// checkStructure accepts only the violations of steps that the source itself leaves unconnected.
func checkStructure(t *testing.T, f *ipcg.Flow) {
	t.Helper()
	violations := f.Index().Check()
	loose := len(violations) > 0 && slices.ContainsFunc(f.Nodes, func(n *ipcg.Node) bool {
		return !n.Implicit && (n.Type != ipcg.End && !strings.Contains(f.Text, `sourceRef="`+n.ID+`"`) ||
			n.Type != ipcg.Start && !strings.Contains(f.Text, `targetRef="`+n.ID+`"`))
	})
	for _, v := range violations {
		if !loose || !strings.HasPrefix(v.Message, "no ") && !strings.HasSuffix(v.Message, "has no end") {
			t.Errorf("%s: %s: %s", f.Source, v.Node, v.Message)
		}
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func BenchmarkCorpus(b *testing.B) {
	catalog := corpus.Find([]string{cases.Corpus(b, "cpi")}, 0)
	b.ReportAllocs()
	for b.Loop() {
		importAll(b, catalog)
	}
}
