package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/reco/reco/internal/iflowtest"
)

const overwritten = `<setProperty name="p"><constant>1</constant></setProperty><setProperty name="p"><constant>2</constant></setProperty>`

func routeXML(id, steps string) string {
	return `<routes xmlns="http://camel.apache.org/schema/xml-io"><route id="` + id + `"><from uri="timer:a"/>` + steps + `<to uri="mock:out"/></route></routes>`
}

func routeYAML(steps string) string {
	return "- route:\n    from:\n      uri: timer:a\n      steps: " + steps
}

func routeJava(members, code string) string {
	return "class Bad extends RouteBuilder {" + members + "public void configure() {" + code + "}}"
}

// numbered joins n texts, in which %[1]d is the number of each and %[2]d that of the next.
func numbered(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i, i+1)
	}
	return b.String()
}

func nested(n int, open, shut string) string {
	return strings.Repeat(open, n) + strings.Repeat(shut, n)
}

func zipped(t *testing.T, files map[string]string) string {
	t.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		entry, err := w.CreateHeader(&zip.FileHeader{Name: name})
		if err != nil {
			t.Fatal(err)
		}
		_, _ = entry.Write([]byte(files[name])) // Close reports a failure
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func filesOf(f *iflowtest.Flow) map[string]string {
	files := map[string]string{}
	for name, file := range f.FS() {
		files[name] = string(file.Data)
	}
	return files
}

// claiming returns a zip whose entries say that they inflate to that size.
func claiming(t *testing.T, size uint64, names ...string) string {
	t.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range names {
		if _, err := w.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: size}); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		name = filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(name), fs.ModePerm); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// pastLimits returns, by its name, the content of a file and a part of why it is refused.
func pastLimits(t *testing.T) map[string][2]string {
	t.Helper()
	inner := zipped(t, filesOf(iflowtest.Linear()))
	for range 8 {
		inner = zipped(t, map[string]string{"inner.zip": inner})
	}
	laughs := `<!DOCTYPE routes [<!ENTITY e7 "ha">` + numbered(7, `<!ENTITY e%[1]d "`+strings.Repeat("&e%[2]d;", 10)+`">`) + "]>"
	const process = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="p">`
	steps := process + numbered(10_001, `<serviceTask id="t%[1]d"/>`) + "</process></definitions>"
	rows := iflowtest.Linear(iflowtest.Modifier("Set", numbered(1001, iflowtest.Row("h%[1]d", "constant", "")), "", ""))
	return map[string][2]string{
		"calls.zip":      {zipped(t, filesOf(doubling(20))), "limit of 200000 steps"},
		"inflated.zip":   {claiming(t, 129<<20, iflowtest.Model), "limit of 128 MiB"},
		"total.zip":      {claiming(t, 128<<20, strings.Fields(numbered(65, "%[1]d.xml "))...), "limit of 8192 MiB"},
		"nested.zip":     {inner, "nested deeper than the limit of 8"},
		"rows.zip":       {zipped(t, filesOf(rows)), "limit of 1000 assignments"},
		"steps.iflw":     {steps, "limit of 10000 steps"},
		"steps.bpmn":     {steps, "limit of 10000 steps"},
		"deep.bpmn":      {process + nested(1000, "<subProcess>", "</subProcess>"), "deeper than 1000 levels"},
		"deep.xml":       {routeXML("bad", nested(401, "<split>", "</split>")), "more than 400 deep"},
		"steps.xml":      {routeXML("bad", strings.Repeat("<removeHeader/>", 10_000)), "limit of 10000 steps"},
		"branches.xml":   {routeXML("bad", "<multicast>"+strings.Repeat("<log/>", 1001)+"</multicast>"), "limit of 1000 branches"},
		"attributes.xml": {routeXML("bad", "<log"+numbered(1001, ` a%[1]d=""`)+"/>"), "limit of 1000 attributes"},
		"entities.xml":   {laughs + routeXML("bad", `<log message="&e0;"/>`), "expand to more than 1048576 bytes"},
		"routes.xml":     {routeXML("bad", strings.Repeat("</route><route>", 10_000)), "limit of 10000 routes"},
		"deep.yaml":      {routeYAML(nested(1000, "[{split: {steps: ", "}}]")), "nests too deep"},
		"cycle.yaml":     {routeYAML("&a [{split: {steps: *a}}]"), "nests too deep"},
		"alias.yaml":     {routeYAML("[{log: &a " + strings.Repeat("x", 100_000) + "}" + strings.Repeat(", {log: *a}", 400) + "]"), "limit of 32 MiB"},
		"xpath.xml":      {header("xpath", strings.Repeat("/a", 600_000)), "limit of 1 MiB"},
		"jsonpath.xml":   {header("jsonpath", "$"+strings.Repeat(".a", 600_000)), "limit of 1 MiB"},
		"simple.xml":     {header("simple", "${body"+strings.Repeat(".a", 600_000)+"}"), "limit of 1 MiB"},
		"condition.xml":  {routeXML("bad", "<filter><xpath>"+strings.Repeat("/a", 600_000)+"</xpath><log/></filter>"), "limit of 1 MiB"},
		"large.yaml":     {routeYAML("[]" + strings.Repeat(" ", 4<<20)), "limit of 4 MiB"},
		"Deep.java":      {routeJava("", "from"+nested(201, "(", ")")+";"), "more than 200 deep"},
		"Large.java":     {routeJava("", `from("timer:a");`+strings.Repeat(" ", 2<<20)), "limit of 2 MiB"},
		"Texts.java":     {routeJava(`static final String a = "`+strings.Repeat("x", 500_000)+`";`, strings.Repeat(`from("timer:a").log(a);`, 300)), "steps to follow"},
		"Endless.java":   {routeJava("void f() { f(); f(); }", `from("timer:a"); f();`), "steps to follow"},
		"deep.ipcg.json": {`{"ipcg": 1, "nodes": ` + nested(10_001, "[", "]") + "}", "max depth"},
		"wide.ipcg.json": {`{"ipcg": 1, "nodes": [` + strings.Repeat("1,", 2_000_000) + "1]}", "limit of 2000000 values"},
	}
}

func TestAFilePastALimitCostsNoOtherResult(t *testing.T) {
	bad, files := pastLimits(t), map[string]string{"good.xml": routeXML("good", overwritten), "body.txt": "text"}
	for name, file := range bad {
		files[name] = file[0]
	}
	in := folderWith(t, files)
	r := recoJSON(t, "audit", in)
	if len(r.Flows) != 1 || r.Flows[0].ID != "good" || len(r.Problems) != len(bad) {
		t.Errorf("%d flows, and %d problems with %d files", len(r.Flows), len(r.Problems), len(bad))
	}
	for _, p := range r.Problems {
		name, _, _ := strings.Cut(filepath.Base(p.Source), "!")
		if want := bad[name][1]; want == "" || !strings.Contains(p.Message, want) {
			t.Errorf("%s: got %q, want %q", name, p.Message, want)
		}
	}

	in = folderWith(t, map[string]string{"good.xml": files["good.xml"], "deep.xml": files["deep.xml"], "inflated.zip": files["inflated.zip"], "body.txt": "text"})
	for want, args := range map[string][]string{
		"dead-write":          {"optimize", in, "--out", t.TempDir()},
		"Wrote 1 flow":        {"export", in, "--to", "bpmn", "--out", t.TempDir()},
		"mock:out":            {"show", in},
		"writes":              {"usage", in, "--element", "p"},
		`"flows":1`:           {"compare", in, in, "--format", "json"},
		"Message 1 completed": {"simulate", in, "--message", filepath.Join(in, "body.txt")},
	} {
		stdout, stderr := reco(t, 0, args...)
		mustContain(t, stdout+stderr, want, "deep.xml", "inflated.zip")
	}
	stdout, stderr := reco(t, 3, "verify", in, in, "--format", "json")
	mustContain(t, stdout+stderr, `"verdict": "equivalent"`, "deep.xml", "inflated.zip")
}

func header(language, text string) string {
	return routeXML("bad", fmt.Sprintf(`<setHeader name="h"><%s>%s</%[1]s></setHeader>`, language, text))
}

func TestWhatCannotBeFollowedIsOpaque(t *testing.T) {
	const stylesheet = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:include href="a.xsl"/></xsl:stylesheet>`
	for want, files := range map[string]map[string]string{
		"deeper than 400 levels":    {"r.xml": header("xpath", nested(401, "(", ")"))},
		"limit of 10000 references": {"r.xml": header("simple", strings.Repeat("${body}", 10_001))},
		"deeper than 32 levels":     {"r.xml": header("simple", nested(33, "${header.", "}"))},
		"more than 200 deep":        {"r.xml": header("groovy", nested(201, "(", ")"))},
		"includes itself":           {"r.xml": routeXML("bad", `<to uri="xslt:a.xsl"/>`), "a.xsl": stylesheet},
		"whose value is not known":  {"r.xml": routeXML("bad", `<to uri="{{a}}"/>`), "application.properties": "a={{b}}\nb={{a}}{{a}}\n"},
	} {
		stdout, _ := reco(t, 0, "audit", folderWith(t, files), "--format", "json")
		mustContain(t, stdout, want, `"opaque":true`, `"problems":[]`)
		if strings.Contains(stdout, "malformed") {
			t.Errorf("%s: a limit of Reco counts as a mistake in the flow", want)
		}
	}
}

// doubling returns a circle of local processes, each of which calls the next one twice.
func doubling(processes int) *iflowtest.Flow {
	f := iflowtest.Linear(iflowtest.Call("First", "L0"))
	for i := range processes {
		next := fmt.Sprint("L", (i+1)%processes)
		f.Local(fmt.Sprint("L", i), iflowtest.Call(fmt.Sprint("A", i), next), iflowtest.Call(fmt.Sprint("B", i), next))
	}
	return f
}

func TestCallsThatRecurOrDoubleEnd(t *testing.T) {
	f := doubling(10)
	routes := `<to uri="direct:r0"/>` + numbered(40, `</route><route id="r%[1]d"><from uri="direct:r%[1]d"/><to uri="direct:r%[2]d"/><to uri="direct:r%[2]d"/><to uri="direct:r0"/>`)
	r := recoJSON(t, "audit", folderWith(t, map[string]string{"flow.zip": zipped(t, filesOf(f)), "routes.xml": routeXML("first", routes)}))
	if len(r.Flows) != 42 || len(r.Problems) > 0 {
		t.Errorf("%d flows, and the problems %v", len(r.Flows), r.Problems)
	}
}
