package script

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/reco/reco/ipcg"
)

type artifact map[string]string

func (a artifact) Names() []string { return slices.Sorted(maps.Keys(a)) }

func (a artifact) Read(name string) ([]byte, error) {
	if text, ok := a[name]; ok {
		return []byte(text), nil
	}
	return nil, fs.ErrNotExist
}

func spell(e ipcg.Element) string {
	s := string(e.Kind[:1]) + ":" + e.Name
	if e.Kind == ipcg.Payload {
		if s = e.Path; s == "" {
			s = "payload"
		}
	}
	if e.Shallow {
		s += "."
	}
	if e.Maybe {
		s += "?"
	}
	return strings.ReplaceAll(s, " ", "_")
}

// summary spells effects as the comments of the fixtures do, each word with its line's key.
func summary(e ipcg.Effects) []string {
	if e.Opaque != "" {
		return []string{e.Opaque}
	}
	var words []string
	for _, x := range e.Reads {
		words = append(words, "reads: "+spell(x))
	}
	for _, x := range e.Writes {
		if slices.Contains(e.Overwrites, x) {
			words = append(words, "writes: "+spell(x)+"!")
		} else {
			words = append(words, "writes: "+spell(x))
		}
	}
	for _, side := range e.Side {
		words = append(words, "does: "+string(side))
	}
	if e.Varies {
		words = append(words, "does: varies")
	}
	return words
}

func expect(t *testing.T, e ipcg.Effects, want string) {
	t.Helper()
	var wanted []string
	key := ""
	for word := range strings.FieldsSeq(strings.ReplaceAll(want, "// ", "")) {
		if strings.HasSuffix(word, ":") {
			key = word
		} else {
			wanted = append(wanted, key+" "+word)
		}
	}
	got := summary(e)
	surplus := slices.DeleteFunc(slices.Clone(got), func(s string) bool { return slices.Contains(wanted, s) })
	missing := slices.DeleteFunc(wanted, func(s string) bool { return slices.Contains(got, s) })
	if len(surplus)+len(missing) > 0 {
		t.Errorf("missing %q, surplus %q", missing, surplus)
	}
	if !e.MayFail {
		t.Error("a script may always fail")
	}
}

func fixtures(tb testing.TB) artifact {
	tb.Helper()
	names, _ := filepath.Glob("testdata/*.*")
	files := artifact{}
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			tb.Fatal(err)
		}
		files[filepath.Base(name)] = string(data)
	}
	return files
}

var stated = regexp.MustCompile(`(?m)((?:^// (?:reads|writes|does):.*\n)+)\w+ (\w+)\(`)

func TestFixturesHaveTheEffectsTheyState(t *testing.T) {
	files, miner := fixtures(t), NewMiner()
	for name, code := range files {
		functions := stated.FindAllStringSubmatch(code, -1)
		if functions == nil {
			t.Errorf("%s states no effects", name)
		}
		for _, f := range functions {
			t.Run(name+"/"+f[2], func(t *testing.T) { expect(t, miner.Step(files, name, f[2]).Effects, f[1]) })
		}
	}
}

func step(body string) Result {
	return NewMiner().Step(artifact{"s.groovy": "def processData(message) {\n" + body + "\nreturn message\n}"}, "s.groovy", "")
}

// These are only read, never run.
func TestLibraries(t *testing.T) {
	const anything = "reads: s:*? writes: s:*? does: call store log other varies "
	for code, want := range map[string]string{
		`new URL('x').text`:                        "does: call varies",
		`'x'.toURL().openConnection()`:             "does: call varies",
		`new File('x') << message.getBody(String)`: "reads: payload does: store other varies",
		`'x'.execute()`:                            anything,
		`println message.headers.a`:                "reads: h:a does: log",
		`ITApiFactory.getApi(ValueMappingApi.class, null).getMappedValue('a', 'b', message.headers.a, 'c', 'd')`: "reads: h:a s:value_mappings",
		`ITApiFactory.getService(SecureStoreService, null).getUserCredential('a').password`:                      "reads: s:secure_store",
		`new Factory(com.sap.it.api.asdk.datastore.DataStoreService).getService().put(message.getBody(String))`:  "reads: payload s:*? writes: s:*? does: store varies",
		`com.acme.Tool.check(message.getBody(String))`:                                                           anything + "reads: payload?",
		`new com.acme.Tool().check(new XmlSlurper().parseText(message.getBody(String)).A)`:                       anything + "reads: /*. /*/A payload?",
		`com.acme.Tool.check(message.headers)`:                                                                   anything + "reads: h:*? writes: h:*?",
		`com.acme.Tool.check(message.getProperty('a'))`:                                                          anything + "reads: p:a writes: p:a?",
		`message.exchange.setProperty('a', message.exchange.context.name)`:                                       "writes: p:a",
		`message.getBody().setTextContent('x')`:                                                                  "reads: payload? writes: payload? does: other",
		`message.with { setProperty('a', getProperty('body')) }`:                                                 "reads: payload writes: p:a?",
		`message.clearSoapHeaders()`:                                                                             "writes: h:" + soapHeaders,
		`org.apache.camel.builder.SimpleBuilder.simple('${property.a}').evaluate(message.exchange, String)`:      "reads: p:a",
	} {
		t.Run(code, func(t *testing.T) { expect(t, step(code).Effects, want) })
	}
}

func TestOpaqueScriptsSayWhereAndWhy(t *testing.T) {
	for code, want := range map[string]string{
		"com.acme.Tool.check(message)":                  "s.groovy:2: the message is handed to code",
		"def all = [m: message]\nAudit.send(all)":       "s.groovy:3: the message is handed to code",
		"def all = []\nAudit.send(all)\nall << message": "s.groovy:4: the message is handed to code",
		"message.getProperty('f').call(message)":        "the message is handed to code",
		"message.setProperty('m', message.exchange)":    "the exchange is handed to code",
		"Audit.later { message }":                       "the message is handed to code",
		"Audit.send(this)":                              "the script object is handed to code",
		"message.exchange.context.getEndpoints()":       "Camel context's method getEndpoints",
		"message.setPropery('a', 1)":                    "message's method setPropery",
		`message."set${message.headers.a}"('a', 1)`:     "the name of a method is computed",
		"evaluate('1')":                                 "evaluate runs code",
		"new GroovyShell().evaluate('1')":               "GroovyShell runs code",
		"Eval.me('1')":                                  "Eval runs code",
		"Class.forName(message.headers.a)":              "Class runs code",
		"String.metaClass.trim = { 1 }":                 "metaClass",
		"binding.variables.a":                           "binding gives access",
		"use(Mine) { 1 }":                               "use changes the methods",
		"if (":                                          "s.groovy:4: cannot be parsed",
		strings.Repeat("(", 1e4):                        "nested more than",
		"1" + strings.Repeat("+1", 1e4):                 "nested too deeply",
		strings.Repeat("!", 1e4) + "a":                  "nested too deeply",
		strings.Repeat(" ", maxSize):                    "larger than 2 MiB",
	} {
		if got := step(code).Effects.Opaque; !strings.Contains(got, want) {
			t.Errorf("%.60q: got %q, want %q", code, got, want)
		}
	}
	files := artifact{"s.groovy": "def other(message) { message }"}
	for name, want := range map[string]string{"s.groovy": "no function processData", "t.groovy": "t.groovy: the artifact has no such file"} {
		if got := NewMiner().Step(files, name, "").Effects.Opaque; !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestExponentialCallsRunOutOfFuel(t *testing.T) {
	code := "def processData(m) { f(m) }\n"
	name := "f"
	for range 60 {
		code += "def " + name + "(m) { " + name + "x(m); " + name + "x(m) }\n"
		name += "x"
	}
	code += "def " + name + "(m) { m }"
	if got := NewMiner().Step(artifact{"s.groovy": code}, "s.groovy", "").Effects.Opaque; !strings.Contains(got, "too many steps") {
		t.Errorf("got %q", got)
	}
}

func TestALongScopeFindsTheLatestVariableOfEachName(t *testing.T) {
	var code strings.Builder
	want := "writes:"
	for i := range 300 {
		fmt.Fprintf(&code, "def v%d = 'old'\n", i)
	}
	code.WriteString("message.with {\n")
	for i := range 100 {
		fmt.Fprintf(&code, "def v%d = 'new'\n", 3*i)
	}
	for i := range 300 {
		fmt.Fprintf(&code, "message.setHeader(v%d + '%[1]d', 1)\n", i)
		want += fmt.Sprintf(" h:%s%d!", map[bool]string{true: "new", false: "old"}[i%3 == 0], i)
	}
	expect(t, step(code.String()+"}").Effects, want)
}

func TestManyBranchesThatSetOneVariableAreFollowed(t *testing.T) {
	code := "def code = ''\ndef key = message.getHeaders().get('key')\n"
	for i := range 1500 {
		code += fmt.Sprintf("if (key == 'k%d') { code = 'c%[1]d' }\n", i)
	}
	expect(t, step(code+"message.setHeader('code', code)").Effects, "reads: h:key writes: h:code!")
}

func TestSwitchesAreOptional(t *testing.T) {
	for code, optional := range map[string]bool{
		`if (message.properties.mode == 'on') message.setBody('x')`:                          true,
		`if ('on'.equalsIgnoreCase(message.properties.mode as String)) message.setBody('x')`: true,
		`if (message.properties.mode.equals('on')) message.setBody('x')`:                     false,
	} {
		if sites := step(code).Effects.Sites; len(sites) == 0 || sites[0].Optional != optional {
			t.Errorf("%s: got %+v", code, sites)
		}
	}
}

func TestSites(t *testing.T) {
	e := step(`def needed = message.getProperty('needed').trim()
		def tested = message.headers.tested
		if (tested != null) message.setHeader('out', needed + tested + (message.properties.defaulted ?: ''))
		println "now ${message.headers.logged}"
		message.setHeader('copy', "${message.headers.copied}")
		message.setHeader(needed, new XmlSlurper().parseText(message.getBody(String)).Id.text())`).Effects
	site := func(e ipcg.Element, line int, write, optional bool) ipcg.Site {
		return ipcg.Site{Element: e, Write: write, Optional: optional, Position: ipcg.Position{File: "s.groovy", Line: line}}
	}
	want := []ipcg.Site{
		site(ipcg.Named(ipcg.Property, "needed"), 2, false, false),
		site(ipcg.Named(ipcg.Header, "tested"), 3, false, true),
		site(ipcg.Named(ipcg.Property, "defaulted"), 4, false, true),
		site(ipcg.Named(ipcg.Header, "out"), 4, true, false),
		site(ipcg.Named(ipcg.Header, "logged"), 5, false, true),
		site(ipcg.Named(ipcg.Header, "copied"), 6, false, false),
		site(ipcg.Named(ipcg.Header, "copy"), 6, true, false),
		site(ipcg.At("/*/Id"), 7, false, false),
	}
	if !slices.Equal(e.Sites, want) {
		t.Errorf("got  %+v\nwant %+v", e.Sites, want)
	}
}

func TestReadsThatAllowForNull(t *testing.T) {
	for _, code := range []string{
		"if ('on'.equalsIgnoreCase(message.headers.a)) return message",
		"def n = message.headers.a as Integer; if (n != null) println(n + 1)",
	} {
		if sites := step(code).Effects.Sites; len(sites) != 1 || !sites[0].Optional {
			t.Errorf("%s has the sites %+v", code, sites)
		}
	}
}

func TestOnlyParsingNeedsAReadableBody(t *testing.T) {
	if got := step("new XmlSlurper().parseText(message.getBody(String))").Needs; got != ipcg.Readable() {
		t.Errorf("parsing needs %v", got)
	}
	if got := step("new XmlSlurper().parseText(new String(message.getBody(String).decodeBase64()))").Needs; got != (ipcg.Concepts{}) {
		t.Errorf("decoding first needs %v", got)
	}
}

func TestEncodingsAndLineEndsGiveTheSameResult(t *testing.T) {
	const code = "def processData(m) {\nm.setHeader('größe', 1)\nm\n}"
	for _, variant := range []string{code, "\ufeff" + code, strings.ReplaceAll(code, "\n", "\r"), strings.ReplaceAll(code, "öß", "\xf6\xdf")} {
		e := NewMiner().Step(artifact{"s.gsh": variant}, "s.gsh", "").Effects
		if expect(t, e, "writes: h:größe!"); len(e.Sites) != 1 || e.Sites[0].Position.Line != 2 {
			t.Errorf("%q has the sites %v", variant, e.Sites)
		}
	}
}

func TestClassesOfOtherScripts(t *testing.T) {
	const main, helper = "src/main/resources/script/a.groovy", "src/main/resources/script/Helper.groovy"
	const code = "import src.main.resources.script.Helper\ndef processData(m) { Helper.mark(m); m }"
	miner := NewMiner()
	digests := map[string]bool{}
	for _, name := range []string{"x", "y"} { // the same script beside different helpers
		result := miner.Step(artifact{main: code, helper: "class Helper { static mark(m) { m.setHeader('" + name + "', 1) } }"}, main, "")
		expect(t, result.Effects, "writes: h:"+name+"!")
		if digests[result.Digest] = true; !slices.Equal(result.Uses, []string{helper, main}) || result.Effects.Sites[0].Position.File != helper {
			t.Errorf("it uses %v, at %v", result.Uses, result.Effects.Sites)
		}
	}
	if len(digests) != 2 {
		t.Error("the digest does not cover the helper")
	}
	if miner.Step(artifact{main: code}, main, "").Effects.Opaque == "" {
		t.Error("without the helper the message escapes")
	}
}

func TestMappingFunctions(t *testing.T) {
	files := artifact{"u.groovy": `import com.sap.it.api.mapping.*
		String property(String name, MappingContext context) { context.getProperty(name) }
		void note(String[] names, Output out, MappingContext context) { context.setHeader(names[0], 1); out.addValue('') }
		String pure(String text) { text.trim() }`}
	for want, calls := range map[string][]Call{
		"":               {{"pure", []string{""}}},
		"reads: p:a p:b": {{"property", []string{"a"}}, {"property", []string{"b"}}},
		"reads: p:*?":    {{"property", []string{""}}},
		"writes: h:a":    {{"note", []string{"a"}}},
	} {
		expect(t, NewMiner().Functions(files, "u.groovy", calls).Effects, want)
	}
}

func TestCamelExpressions(t *testing.T) {
	for code, want := range map[string]string{
		"headers.a > 1 && exchangeProperties.b":                        "reads: h:a p:b",
		"body ? 1 : 2":                                                 "reads: payload?",
		"request.body = body.text; 1":                                  "reads: payload? writes: payload",
		"body.toUpperCase()":                                           "reads: payload?",
		"exchange.in.setHeader('a', variables.b); 1":                   "reads: v:b writes: h:a!",
		"request.body = request.getHeader('a', 'none'); null":          "reads: h:a writes: payload!",
		"def twice(x) { x * 2 }\ntwice(header.a)":                      "reads: h:a",
		"new groovy.json.JsonSlurper().parseText(body).id":             "reads: /id",
		"exchange.setVariable('global:a', 1)":                          "writes: v:global:a! s:*? does: store",
		"result = exchange.getProperty('a', String); log.info(result)": "reads: p:a does: log",
	} {
		t.Run(code, func(t *testing.T) { expect(t, NewMiner().Expression(code), want) })
	}
	if NewMiner().Expression("camelContext.registry.lookupByName('a')").Opaque == "" {
		t.Error("the context reaches anything")
	}
}

func TestJavaScriptThatCannotBeRead(t *testing.T) {
	for _, code := range []string{"eval('1')", "arguments[0].setBody(1)", "this.a = message", "`a`", "String.prototype.a = 1", "Java.type('a')"} {
		files := artifact{"s.js": "function processData(message) { " + code + "; return message }"}
		if NewMiner().Step(files, "s.js", "").Effects.Opaque == "" {
			t.Errorf("%s is not opaque", code)
		}
	}
}

func TestConcurrentCallersAgree(t *testing.T) {
	files, miner := fixtures(t), NewMiner()
	var group sync.WaitGroup
	for _, f := range stated.FindAllStringSubmatch(files["xml.groovy"], -1) {
		for range 2 {
			group.Go(func() {
				got, want := miner.Step(files, "xml.groovy", f[2]).Effects, NewMiner().Step(files, "xml.groovy", f[2]).Effects
				if !slices.Equal(got.Reads, want.Reads) || !slices.Equal(got.Sites, want.Sites) {
					t.Errorf("%s: %v, then %v", f[2], got, want)
				}
			})
		}
	}
	group.Wait()
}

func FuzzStep(f *testing.F) {
	for name, code := range fixtures(f) {
		start, _, _ := strings.Cut(code, "// reads:")
		for _, at := range stated.FindAllStringSubmatchIndex(code, -1) {
			body, _, _ := strings.Cut(code[at[5]:], "\n}\n")
			f.Add(start+code[at[3]:at[4]]+"processData"+body+"\n}", strings.HasSuffix(name, ".js"))
		}
	}
	f.Fuzz(func(t *testing.T, code string, javaScript bool) {
		name := map[bool]string{false: "s.groovy", true: "s.js"}[javaScript]
		e := NewMiner().Step(artifact{name: code}, name, "").Effects
		for _, x := range e.Overwrites {
			if !slices.Contains(e.Writes, x) {
				t.Errorf("%v is overwritten but not written", x)
			}
		}
	})
}

func BenchmarkStep(b *testing.B) {
	files := fixtures(b)
	for b.Loop() {
		miner := NewMiner()
		for _, function := range []string{"paths", "closures", "rebuilt", "grouped", "recursion"} {
			miner.Step(files, "xml.groovy", function)
		}
	}
}
