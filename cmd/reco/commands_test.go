package main

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/reco/reco/internal/cases"
)

// inDemo moves to a new folder that holds the demo's output.
func inDemo(t *testing.T) (samples string) {
	t.Helper()
	t.Chdir(t.TempDir())
	out, _ := reco(t, 0, "demo")
	mustContain(t, out, "Open "+filepath.Join("reco-demo", "index.html"))
	return filepath.Join("reco-demo", "samples")
}

func TestDemo(t *testing.T) {
	inDemo(t)
	want := map[string]string{
		"Italy_Invoicing":        "C2C [combine-siblings dead-write early-filter]",
		"Predictive_Maintenance": "D2C [dead-step]",
		"Replicate_Material":     "OP2C [dead-write] early-filter",
	}
	r := recoJSON(t, "demo")
	for _, f := range r.Flows {
		got := f.Category + " [" + strings.Join(f.rules("applied"), " ") + "] " + strings.Join(f.rules("suggested"), " ")
		if !strings.HasPrefix(got, want[f.ID]) || errorCount(f) > 0 {
			t.Errorf("%s: %s, want %s; findings %v", f.ID, got, want[f.ID], f.Findings)
		}
	}
	if len(r.Flows) != len(want) || len(r.Problems) > 0 {
		t.Errorf("%d flows, and problems %v", len(r.Flows), r.Problems)
	}
	page, _ := os.ReadFile(filepath.Join("reco-demo", "index.html"))
	mustContain(t, string(page), "Replicate Material", "combine-siblings", "modelled")
}

func TestDemoPicksUpNoConfiguration(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("reco.yaml", []byte("version: 99"), 0o666); err != nil {
		t.Fatal(err)
	}
	reco(t, 0, "demo")
	reco(t, 2, "demo", "--config", "reco.yaml")
	if help, _ := reco(t, 0, "help", "demo"); strings.Contains(help, "reco.yaml") {
		t.Errorf("the help says otherwise:\n%s", help)
	}
}

func TestOptimizeLeavesInputsAlone(t *testing.T) {
	samples := inDemo(t)
	before := digests(t, samples)
	out, _ := reco(t, 0, "optimize", samples, "--out", "improved")
	mustContain(t, out, "3 improved flows in improved")
	_, errs := reco(t, 2, "optimize", samples, "--out", samples)
	mustContain(t, errs, "could overwrite the input")
	if !maps.Equal(before, digests(t, samples)) {
		t.Error("the inputs changed")
	}
	after := digests(t, "improved")
	for name, sum := range before {
		if changed := after[name] != sum; changed != strings.HasSuffix(name, ".iflw") {
			t.Errorf("%s changed: %t", name, changed)
		}
	}
	out, _ = reco(t, 0, "optimize", "improved", "--out", "again")
	mustContain(t, out, "No flow was changed")
}

func TestAnyNumberOfJobsGivesTheSameBytes(t *testing.T) {
	for _, command := range []string{"audit", "optimize"} {
		var printed []string
		var written []map[string][32]byte
		for _, jobs := range []string{"1", "7"} {
			t.Chdir(t.TempDir())
			out, _ := reco(t, 0, command, cases.Path(), "--jobs", jobs, "--out", "out", "--format", "json")
			printed, written = append(printed, out), append(written, digests(t, "out"))
		}
		if printed[0] != printed[1] || !maps.Equal(written[0], written[1]) || len(written[0]) == 0 {
			t.Errorf("%s depends on --jobs", command)
		}
	}
}

func TestBrokenFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	broken := map[string]string{"cut.iflw": "<definitions><process", "empty.zip": "", "text.zip": "no archive"}
	for name, text := range broken {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	names := append(slices.Sorted(maps.Keys(broken)), "missing.zip")
	args := slices.Concat([]string{"audit", cases.Path("packed", "plain.zip")}, names)

	if r := recoJSON(t, args...); len(r.Flows) != 1 || len(r.Problems) != len(names) {
		t.Errorf("%d flows, and problems %v", len(r.Flows), r.Problems)
	}
	out, _ := reco(t, 0, args...)
	mustContain(t, out, names...)
	_, errs := reco(t, 1, append(args, "--fail-on", "error", "--format", "csv")...)
	mustContain(t, errs, names...)
	_, errs = reco(t, 2, append([]string{"audit"}, names...)...)
	mustContain(t, errs, append(names, "no flow could be read")...)
}

func TestFailOn(t *testing.T) {
	dir := filepath.Join(inDemo(t), "Replicate_Material")
	for threshold, status := range map[string]int{"none": 0, "error": 0, "warning": 0, "info": 1} {
		reco(t, status, "audit", dir, "--fail-on", threshold) // a property is set and never read
	}
	model := filepath.Join(dir, "src/main/resources/scenarioflows/integrationflow/Replicate_Material.iflw")
	data, _ := os.ReadFile(model)
	data = []byte(strings.Replace(string(data), `targetRef="EndEvent_3"/>`, `targetRef="Nowhere"/>`, 1))
	if err := os.WriteFile(model, data, 0o600); err != nil {
		t.Fatal(err)
	}
	for threshold, status := range map[string]int{"none": 0, "error": 1, "warning": 1, "info": 1} {
		reco(t, status, "audit", dir, "--fail-on", threshold)
	}
}

func TestStandardContentGetsAWarning(t *testing.T) {
	dir := filepath.Join(inDemo(t), "Replicate_Material")
	if _, errs := reco(t, 0, "optimize", dir, "--out", "own"); errs != "" {
		t.Errorf("a user's own flow gets %q", errs)
	}
	if err := os.WriteFile(filepath.Join(dir, "META-INF", "SAP.SF"), []byte("Signature-Version: 1.0\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, errs := reco(t, 0, "optimize", dir, "--out", "standard")
	mustContain(t, errs, "warning", "SAP")
}

func TestFlowsAreComparedAcrossTheCatalog(t *testing.T) {
	dir := filepath.Join(inDemo(t), "Replicate_Material")
	if err := os.CopyFS("copy", os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	manifest := "Bundle-SymbolicName: Copy\nSAP-BundleType: IntegrationFlow\n"
	if err := os.WriteFile("copy/META-INF/MANIFEST.MF", []byte(manifest), 0o600); err != nil {
		t.Fatal(err)
	}
	out, _ := reco(t, 0, "audit", dir, "copy", "--format", "json")
	mustContain(t, out, "duplicate-sequence")
}

func TestShow(t *testing.T) {
	samples := inDemo(t)
	_, errs := reco(t, 2, "show", samples)
	mustContain(t, errs, "--flow", "Italy_Invoicing", "Replicate_Material")
	out, _ := reco(t, 0, "show", samples, "--flow", "Replicate_Material")
	mustContain(t, out, "Set application ID", "MC 1:1", "header AppID", "/MATERIAL_SAVE01/IDOC/E1PRODUCT/E1PLANT")

	if start, mapping, end := strings.Index(out, "StartEvent"), strings.Index(out, "Map to"), strings.Index(out, "EndEvent"); start > mapping || mapping > end {
		t.Errorf("the steps are not in the order in which they run:\n%s", out)
	}

	out, _ = reco(t, 0, "show", samples, "--flow", "Predictive Maintenance", "--format", "json")
	type step struct {
		Pattern         string
		Characteristics struct{ MC string }
		In              struct{ Elements []struct{ Kind string } }
	}
	var shown struct{ Steps []step }
	if err := json.Unmarshal([]byte(out), &shown); err != nil || !slices.ContainsFunc(shown.Steps, func(s step) bool {
		return s.Pattern == "aggregator" && s.Characteristics.MC == "n:1" && len(s.In.Elements) > 0
	}) {
		t.Errorf("error %v, steps %+v", err, shown.Steps)
	}
}

func TestRulesAndVersion(t *testing.T) {
	out, _ := reco(t, 0, "rules")
	mustContain(t, out, "dead-write", "combine-siblings", "check")
	out, _ = reco(t, 0, "rules", "dead-step")
	mustContain(t, out, "dead-step (rewrite)")
	out, _ = reco(t, 0, "version")
	mustContain(t, out, "reco ", "go1.")
}

func TestWrongCalls(t *testing.T) {
	t.Chdir(t.TempDir())
	for call, want := range map[string]string{
		"audit":                   "give a PATH",
		"audit .":                 "no flow found in .",
		"audit nowhere --out out": "nowhere",
		"audit . --format xml":    "one of table, json, csv",
		"audit . --fail-on fatal": "one of none, error, warning, info",
		"audit . --jobs -1":       "a number from 1",
		"audit . --out=":          "must name a folder",
		"optimize .":              "give --out DIR",
		"show a b":                "accepts 1 arg",
		"rules nonsense":          `no rule "nonsense"`,
		"demo --enable nonsense --out " + t.TempDir(): `no rule "nonsense"`,
		"audt":            "audit",
		"help audt":       "audit",
		"completion":      "give a SHELL",
		"completion tcsh": `unknown command "tcsh"`,
		"verify a":        "give BEFORE and AFTER",
	} {
		out, errs := reco(t, 2, strings.Fields(call)...)
		if !strings.Contains(errs, want) || out != "" {
			t.Errorf("reco %s printed %q and %q, want the error %q", call, out, errs, want)
		}
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("wrong calls left %v", left)
	}
}
