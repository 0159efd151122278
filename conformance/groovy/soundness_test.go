//go:build conformance

package groovy

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers/cpi"
	"github.com/reco/reco/internal/cases"
	"github.com/reco/reco/ipcg"
)

// subject is a function of a script, with what Reco says of it.
type subject struct {
	name, source, function string
	effects                ipcg.Effects
}

// tally counts what was tried.
type tally struct{ runs, succeeded, compared, nodes, removed int }

func TestScripts(t *testing.T) {
	g := startGroovy(t)
	t.Run("fixtures", func(t *testing.T) { tryFixtures(t, g) })
	t.Run("others", func(t *testing.T) { tryOthers(t, g) })
}

var entries = regexp.MustCompile(`(?m)^// (?:reads|writes|does):.*\n\w+ (\w+)\(`)

func tryFixtures(t *testing.T, g *groovy) {
	files, _ := filepath.Glob("../../importers/internal/script/testdata/*.groovy")
	var total tally
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if o := g.ask(t, map[string]any{"source": string(source)}); o.Failure != "" {
			t.Fatalf("%s: %s", file, o.Detail)
		}
		for _, entry := range entries.FindAllSubmatch(source, -1) {
			s := fixture(t, source, string(entry[1]))
			s.name = filepath.Base(file)
			before := total.succeeded
			if failure := try(t, g, s, 25, &total); total.succeeded == before {
				t.Errorf("%s %s never succeeds: %s", s.name, s.function, failure)
			}
		}
	}
	if t.Logf("%+v", total); total.removed == 0 {
		t.Error("nothing was removed")
	}
}

// fixture imports an iFlow whose one script step calls the function.
func fixture(t *testing.T, source []byte, function string) subject {
	const model = "src/main/resources/scenarioflows/integrationflow/Case.iflw"
	flow, err := os.ReadFile(cases.Path("rewrites", "iflow-script-reads-all", "after", model))
	if err != nil {
		t.Fatal(err)
	}
	flow = regexp.MustCompile(`(scriptFunction</key>\s*<value>)`).ReplaceAll(flow, []byte("${1}"+function))
	files := fstest.MapFS{model: {Data: flow}, "src/main/resources/script/step.groovy": {Data: source}}
	found := subjects(corpus.FindFS(files, "fixture"))
	if len(found) != 1 || found[0].function != function || found[0].effects.Opaque != "" {
		t.Fatalf("%s was not read", function)
	}
	return found[0]
}

// subjects lists the distinct Groovy steps whose script is present.
func subjects(catalog *corpus.Catalog) (found []subject) {
	importer, seen := cpi.New(), map[[2]string]bool{}
	for _, artifact := range catalog.Artifacts {
		flows, _ := importer.Import(catalog, artifact)
		for _, flow := range flows {
			for _, n := range flow.Nodes {
				home := artifact
				if bundle := setting(n.Origin.Config, "scriptBundleId"); bundle != "" {
					home = catalog.Bundle(artifact, bundle)
				}
				if n.Operation != "groovy" || home == nil {
					continue
				}
				data, err := home.Files.Read(n.Resource)
				source, _, _ := corpus.Decode(data)
				if key := [2]string{source, setting(n.Arguments, "function")}; err == nil && !seen[key] {
					seen[key] = true
					found = append(found, subject{artifact.ID + " " + filepath.Base(n.Resource), source, key[1], n.Own})
				}
			}
		}
	}
	return found
}

func setting(settings []ipcg.Setting, key string) string {
	if at := slices.IndexFunc(settings, func(s ipcg.Setting) bool { return s.Key == key }); at >= 0 {
		return strings.TrimSpace(settings[at].Value)
	}
	return ""
}

// outside matches what may reach the network, files or processes. It does not rely on the miner.
var outside = regexp.MustCompile(`(?i)\b(URL|URI|\w*Socket\w*|\w*Connection|\w*Client|Sql|File|Files|Paths|File\w+Stream|` +
	`FileReader|FileWriter|ZipFile|Process\w*Builder|Runtime|Thread|Executors|Eval|GroovyShell|Class|JCo\w*)\s*[.(]|` +
	`\.(execute|toURL|exit|openStream|getResource\w*)\b|\bsleep\b|@Grab|\bevaluate\b|java\.net\.(?-i:[^U])|javax\.(mail|net)|org\.osgi`)

func tryOthers(t *testing.T, g *groovy) {
	folder := cases.Folder(t, "RECO_SCRIPTS")
	var total tally
	verdicts := map[string]int{}
	for _, s := range subjects(corpus.Find([]string{folder}, 2)) {
		verdict, before := "succeeds", total.succeeded
		switch {
		case s.effects.Opaque != "":
			verdict = "opaque"
		case outside.MatchString(s.source) || slices.Contains(s.effects.Side, ipcg.SideCall) || slices.Contains(s.effects.Side, ipcg.SideStore):
			verdict = "reaches outside"
		case g.ask(t, map[string]any{"source": s.source}).Failure != "":
			verdict = "does not compile here"
		default:
			if try(t, g, s, 12, &total); total.succeeded == before {
				verdict = "fails on all inputs"
			}
		}
		verdicts[verdict]++
	}
	t.Logf("functions: %v; %+v", verdicts, total)
}

// try runs the loaded script on generated messages, and returns why it failed last.
func try(t *testing.T, g *groovy, s subject, rounds int, total *tally) (failure string) {
	words, random := newVocabulary(s.source, s.effects), rand.New(rand.NewPCG(1, 2))
	for range rounds {
		m := words.generate(random)
		full := g.ask(t, m.request(s.function))
		if full.Failure == "TimeoutException" || full.Failure == "OutOfMemoryError" {
			return full.Failure
		}
		if total.runs++; full.Failure == "" {
			total.succeeded++
		} else {
			failure = full.Failure + ": " + full.Detail
		}
		fault := uncovered(s.effects, full)
		// A script that takes the members of an object for those of an array fails on it, unless it is
		// empty. The miner assumes that messages are not like that.
		misfit := full.Failure == "MissingPropertyException" && strings.Contains(full.Detail, "Entry")
		if fault == "" && !s.effects.Varies && !misfit {
			less := m.reduced(s.effects.Reads)
			total.compared++
			total.nodes += m.top.size()
			total.removed += m.top.size() - less.top.size()
			fault = difference(s.effects, m, full, less, g.ask(t, less.request(s.function)))
		}
		if fault != "" {
			t.Errorf("%s %s: %.600s\non %.600s", s.name, s.function, fault, m.body())
			break
		}
	}
	return failure
}

func element(spelling string) ipcg.Element {
	kind, name, _ := strings.Cut(spelling, " ")
	return ipcg.Named(ipcg.Kind(kind), name)
}

// uncovered names something that the run did and the effects rule out.
func uncovered(e ipcg.Effects, o outcome) string {
	for _, read := range o.Reads {
		if !e.Reads.Overlaps(element(read)) {
			return "it reads " + read
		}
	}
	for write := range o.Writes {
		if !e.Writes.Overlaps(element(write)) {
			return "it writes " + write
		}
	}
	for _, x := range e.Overwrites {
		if _, written := o.Writes[string(x.Kind)+" "+x.Name]; !written && o.Failure == "" {
			return "it does not overwrite " + x.String()
		}
	}
	if len(o.Log) > 0 && !slices.Contains(e.Side, ipcg.SideLog) {
		return "it logs"
	}
	return ""
}

// identity matches the default text of a Java object, which differs from run to run.
var identity = regexp.MustCompile(`@[0-9a-f]{4,8}\b`)

// difference tells how the runs on a message and on its reduced form differ.
func difference(e ipcg.Effects, m message, full outcome, less message, reduced outcome) string {
	texts := func(in message, o outcome) map[string]string {
		all := map[string]string{"failure": o.Failure, "log": identity.ReplaceAllString(strings.Join(o.Log, "\n"), "")}
		for name, value := range o.Writes {
			x := element(name)
			passedOn := x.Kind == ipcg.Payload && value == in.body() && !e.Overwrites.Overlaps(x)
			// What is absent cannot be seen to be removed.
			if !passedOn && value != "null" {
				all[name] = identity.ReplaceAllString(value, "")
			}
		}
		return all
	}
	a, b := texts(m, full), texts(less, reduced)
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(a)), slices.Sorted(maps.Keys(b))) {
		if a[name] != b[name] {
			return fmt.Sprintf("without what it does not read, %s is %.200q and not %.200q (%.150s)", name, b[name], a[name], reduced.Detail)
		}
	}
	return ""
}
