package mapping

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/reco/reco/importers/internal/schema"
	"github.com/reco/reco/importers/internal/shapetest"
	"github.com/reco/reco/ipcg"
)

func key(kind string, parts ...string) string {
	return `<key typeID="` + kind + `"><elem>` + strings.Join(parts, "</elem><elem>") + `</elem></key>`
}

func role(name string, position int, key string) string {
	return fmt.Sprintf(`<lnkRole role="%s" kpos="%d"><lnk>%s</lnk></lnkRole>`, name, position, key)
}

func tool(libraries, rules string) string {
	return `<mappingtool><project><libstorage>` + libraries + `</libstorage><transformation>` + rules + `</transformation></project></mappingtool>`
}

func object(links, metadata, settings string) string {
	return `<xiObj><generic><lnks>` + links + `</lnks></generic><content><t:XiTrafo xmlns:t="urn:t"><t:MetaData>` +
		metadata + `</t:MetaData>` + settings + `</t:XiTrafo></content></xiObj>`
}

func plain(rules string) string { return object("", tool("", rules), "") }

func src(path string) string { return `<brick type="Src" path="` + path + `"/>` }

func dst(path, value string) string {
	return `<brick type="Dst" path="` + path + `"><arg>` + value + `</arg></brick>`
}

func call(name string, args ...string) string {
	text := `<brick type="Func" fns="dflt" fname="` + name + `">`
	for pin, arg := range args {
		text += fmt.Sprintf(`<arg pin="%d">%s</arg>`, pin, arg)
	}
	return text + `</brick>`
}

func constant(value string) string {
	return `<brick type="Func" fns="dflt" fname="const"><bindings><param name="value"><value>` + value + `</value></param></bindings></brick>`
}

func disabled(rule string) string {
	return strings.Replace(rule, "<arg>", `<properties><property name="switchedOff">true</property></properties><arg>`, 1)
}

func mine(files shapetest.Files) Result { return NewMiner(schema.NewCache()).Mine(files, "m.mmap") }

// spell marks a read of a whole subtree with "/**", and one that is merely possible with "?".
func spell(set ipcg.Set) string {
	var words []string
	for _, e := range set {
		word := string(e.Kind) + ":" + e.Name
		if isPayload(e) {
			if word = e.Path; !e.Shallow {
				word += "/**"
			}
		}
		if e.Maybe {
			word += "?"
		}
		words = append(words, word)
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}

var readExamples = []struct{ name, rules, want string }{
	{"local names", dst("/t", src("/n:a/n:b[2]/@x:c")), "/a/b/@c"},
	{"namespace in brackets", dst("/t", src("/a/b[type={http://x/y}T]/c")), "/a/b/c"},
	{"JSON", dst("/t", src("/__$$DuMmY_RoOt$$__/dc:title/ids[]")), "/dc:title/ids[]"},
	{"as XML", dst("/t", `<brick type="Src" asXml="x" path="/a"/>`), "/a/**"},
	{"counted", dst("/t", call("concat", call("count", call("removeContexts", src("/a"))))), "/a"},
	{"text taken", dst("/t", call("concat", call("removeContexts", src("/a")))), "/a /a/**?"},
	{"chosen", dst("/t", call("ifWithoutElse", src("/c"), src("/a"))), "/a /c /c/**?"},
	{"shared", dst("/t", call("trim", `<brick object_uid="r1"/>`)) + dst("/u", `<brick type="Src" object_uid="r1" path="/a"/>`), "/a /a/**?"},
	{"circular", dst("/t", `<brick type="Func" fns="dflt" fname="exists" object_uid="r"><arg><brick object_uid="r"/>`+src("/a")+`</arg></brick>`), "/a"},
	{"variable", `<brick type="Var" path="/t/v"><arg>` + src("/a") + `</arg></brick>` + dst("/t", call("trim", `<brick type="Var" path="/t/v"/>`)), "/a /a/**?"},
	{"disabled", disabled(dst("/t", src("/a"))), "/a"},
	{"nil", dst("/t", call("isNil", src("/a"))), "/a /a/@nil/**?"},
	{"named", dst("/t", call("getHeader", constant("h"))) + dst("/u", call("getProperty", constant("p"))), " header:h property:p"},
	{"computed name", dst("/t", call("getProperty", src("/a/@n"))), "/a/@n property:*?"},
	{"value mapping", dst("/t", call("valuemap", src("/a/@n"))), "/a/@n store:value mappings"},
	{"unknown function", dst("/t", call("lookUp", src("/a"))), "/a /a/**? attachment:*? header:*? property:*? store:*?"},
}

func TestReads(t *testing.T) {
	for _, e := range readExamples {
		effects := mine(shapetest.Files{"m.mmap": plain(e.rules)}).Effects
		if got := spell(effects.Reads); got != e.want {
			t.Errorf("%s: got %q, want %q", e.name, got, e.want)
		}
		if spell(effects.Overwrites) != "/**" || !effects.MayFail {
			t.Errorf("%s: a mapping replaces the payload and may fail, but got %+v", e.name, effects)
		}
	}
}

func TestClockAndSites(t *testing.T) {
	miner := NewMiner(schema.NewCache())
	text := plain(dst("/t", call("currentDate")) + "\n" + dst("/u", call("getHeader", constant("h"))))
	files := shapetest.Files{"a": text, "b": text, "still": plain(dst("/t", src("/a")))}
	for name, result := range map[string]Result{"a": miner.Mine(files, "a"), "b": miner.Mine(files, "b")} {
		want := []ipcg.Site{{Element: ipcg.Named(ipcg.Header, "h"), Position: ipcg.Position{File: name, Line: 2}}}
		if !slices.Equal(result.Effects.Sites, want) || !result.Effects.Varies {
			t.Errorf("%s: got %+v", name, result.Effects)
		}
	}
	if effects := miner.Mine(files, "still").Effects; effects.Varies || effects.Side != nil {
		t.Errorf("got %+v", effects)
	}
}

func TestOutputAndDerivations(t *testing.T) {
	body := mine(shapetest.Files{"m.mmap": plain(
		dst("/n:t/line/sum", src("/a/b/c")) + dst("/n:t/line", src("/a/b")) + dst("/n:t/line/sum/@unit", constant("kg")) +
			dst("/n:t/note", src("/a/x")) + dst("/n:t/note[1]", src("/a/y")) + `<brick type="Dst" path="/n:t/unmapped"/>` +
			disabled(dst("/n:t/off", src("/a"))) + dst("/n:t/off/below", src("/a/z")) + disabled(dst("/n:t/line[1]", src("/a/w"))),
	)}).Body
	if got, want := shapetest.Spell(body.Output), "t(line*(sum(#text @unit)) note*)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	var got []string
	for _, d := range body.Derivations {
		got = append(got, d.To+" < "+spell(d.From))
	}
	want := []string{"/t/line < /a/b", "/t/line/sum < /a/b /a/b/c", "/t/line/sum/@unit < /a/b /a/b/c", "/t/note < /a/x /a/y"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestACoarseDerivationLeavesOutWhatIsSwitchedOff(t *testing.T) {
	miner := NewMiner(schema.NewCache())
	miner.Coarse = true
	rules := dst("/t/a", src("/s/a")) + dst("/t/b", src("/s/b"))
	for _, text := range []string{rules, rules + disabled(dst("/t/off", src("/s/off")))} {
		got := miner.Mine(shapetest.Files{"m.mmap": plain(text)}, "m.mmap").Body.Derivations
		if len(got) != 1 || got[0].To != "" || spell(got[0].From) != "/s/a /s/b" {
			t.Errorf("got %v", got)
		}
	}
}

func TestDerivationsOfAHugeGraphShareOneSet(t *testing.T) {
	const size = 1500
	var sources []string
	var rules strings.Builder
	for i := range size {
		sources = append(sources, src(fmt.Sprintf("/a/@n%d", i)))
		rules.WriteString(dst(fmt.Sprintf("/t/n%d", i), `<brick object_uid="r"/>`))
	}
	rules.WriteString(dst("/u", strings.Replace(call("concat", sources...), "<brick", `<brick object_uid="r"`, 1)))
	result := mine(shapetest.Files{"m.mmap": plain(rules.String())})
	if last := result.Body.Derivations[size].From; len(last) != size || &last[0] != &result.Effects.Reads[0] {
		t.Errorf("the last target has a set of its own, with %d elements", len(last))
	}
}

func TestUserFunctionsAreReadWithTheirConstants(t *testing.T) {
	script := key("gsh", "f.groovy", "script")
	lookUp := strings.Replace(call("lookUp", src("/a"), constant("depot")), `"dflt"`, `"f"`, 1)
	text := object(role("UsedFuncLib", 1, script), tool(`<entry name="f"><libref><ref><key>`+script+`</key></ref></libref></entry>`, dst("/t", lookUp)), "")
	result := mine(shapetest.Files{
		"m.mmap":          text,
		"script/f.groovy": "String lookUp(String text, String name, MappingContext context) { text + context.getProperty(name) }",
	})
	const want = "/a /a/**? property:depot"
	if got := spell(result.Effects.Reads); got != want || result.Effects.Side != nil {
		t.Errorf("got reads %s, side effects %v", got, result.Effects.Side)
	}
	if got := spell(result.Body.Derivations[0].From); got != want {
		t.Errorf("the target comes from %s", got)
	}
}

func TestUserFunctions(t *testing.T) {
	script := key("gsh", "f.groovy", "script")
	text := object(role("UsedFuncLib", 1, script), tool(`<entry name="f"><libref><ref><key>`+script+`</key></ref></libref></entry>`,
		dst("/t", `<brick type="Func" fns="f" fname="count"><arg>`+src("/a")+`</arg></brick>`)), "")
	result := mine(shapetest.Files{"m.mmap": text, "script/F.groovy": "one"})
	if got := spell(result.Effects.Reads); got != "/a /a/**? header:*? property:*? store:*?" || result.Effects.Opaque != "" {
		t.Errorf("got reads %s, opaque %q", got, result.Effects.Opaque)
	}
	if !result.Effects.Writes.Overlaps(ipcg.Named(ipcg.Header, "h")) || !slices.Equal(result.Uses, []string{"script/F.groovy"}) {
		t.Errorf("got writes %v, uses %v", result.Effects.Writes, result.Uses)
	}
	if mine(shapetest.Files{"m.mmap": text, "script/F.groovy": "two"}).Digest == result.Digest {
		t.Error("the digest ignores the script")
	}
	java := `<entry name="u"><functionstorage><init><functionmodel><javaText>go();</javaText></functionmodel></init></functionstorage></entry>`
	if mine(shapetest.Files{"m.mmap": object("", tool(java, ""), "")}).Effects.Side == nil {
		t.Error("Java that runs at the start has no effects")
	}
}

func TestInput(t *testing.T) {
	occurs := func(position, most string) string {
		return `<Parameter><Position>` + position + `</Position><Maxoccurs>` + most + `</Maxoccurs></Parameter>`
	}
	a, b := role(roleSource, 1, key("xsd", "s", "xsd", "a")), role(roleSource, 2, key("xsd", "s.xsd", "moved", "b"))
	rules := tool("", dst("/t", src("/n:Messages/n:Message1/a")))
	for _, e := range []struct{ links, settings, shape, reads string }{
		{a, "", "a(...)", "/Messages/Message1/a"},
		{b + a, `<Multiplicity>n:1</Multiplicity><SourceParameters>` + occurs("1", "1") + occurs("2", "unbounded") + `</SourceParameters>`,
			"Messages(Message1(a(...)) Message2(b*(...)))", "/Messages/Message1/a"},
		{a, `<Multiplicity>1:n</Multiplicity>`, "Messages(Message1(a(...)))", "/Messages/Message1/a /a?"},
		{role(roleSource, 1, key("json", "api.json", "", "/p__$delim$__GET__$delim$__Response__$delim$__404")), "", "why(...) ...", "/Messages/Message1/a"},
		{role(roleSource, 1, key("xsd", "lost.xsd")), "", "!m.mmap: the artifact has no source schema lost.xsd", "/Messages/Message1/a"},
	} {
		result := mine(shapetest.Files{
			"m.mmap":    object(e.links, rules, e.settings),
			"xsd/s.xsd": `<schema><element name="a"/><element name="b"/></schema>`,
			"api.json":  `{"swagger": "2.0", "paths": {"/p": {"get": {"responses": {"404": {"schema": {"properties": {"why": {}}}}}}}}}`,
		})
		if shape, reads := shapetest.Spell(result.Body.Input), spell(result.Effects.Reads); shape != e.shape || reads != e.reads {
			t.Errorf("got %s reading %s, want %s reading %s", shape, reads, e.shape, e.reads)
		}
	}
}

func pack(rules string) string {
	data := []byte(tool("", rules))
	for _, name := range []string{"metadata", "value"} {
		var buffer bytes.Buffer
		archive := zip.NewWriter(&buffer)
		entry, _ := archive.Create(name)
		_, _ = entry.Write(data)
		archive.Close()
		data = buffer.Bytes()
	}
	return object("", "<blob>\n!zip!"+base64.StdEncoding.EncodeToString(data)+"\n</blob>", "")
}

func TestPackedRules(t *testing.T) {
	if got := spell(mine(shapetest.Files{"m.mmap": pack(dst("/t", src("/a")))}).Effects.Reads); got != "/a" {
		t.Errorf("got %s", got)
	}
}

func TestOperationMapping(t *testing.T) {
	first, second := role(roleRequest, 1, key("XI_TRAFO", "one", "mapping")), role(roleRequest, 2, key("XI_TRAFO", "two", "mapping"))
	operation := func(links string) Result {
		return mine(shapetest.Files{
			"m.mmap":           `<xiObj><generic><lnks>` + links + `</lnks></generic><content/></xiObj>`,
			"mapping/one.mmap": plain(dst("/b", src("/a"))), "mapping/one.xsl": "<stylesheet/>",
			"mapping/two.mmap": plain(dst("/c", src("/b")) + dst("/d", call("getHeader", constant("h")))),
		})
	}
	chain := operation(second + first)
	if reads, output := spell(chain.Effects.Reads), shapetest.Spell(chain.Body.Output); reads != "/a header:h" || output != "c d" || len(chain.Uses) != 2 {
		t.Errorf("got reads %s, output %s, uses %v", reads, output, chain.Uses)
	}
	for want, other := range map[string]string{
		"it also maps the reply":  role("RESPONSE_TRAFO", 1, key("XI_TRAFO", "two", "mapping")),
		"has no mapping three":    role(roleRequest, 2, key("XI_TRAFO", "three", "mapping")),
		"one.xsl: the file is no": role(roleRequest, 2, key("XSLT", "one.xsl", "mapping")),
		"m.mmap: the file is no":  role(roleRequest, 2, key("XI_TRAFO", "m")),
	} {
		if got := operation(first + other).Effects.Opaque; !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}

func TestUnreadableIsOpaque(t *testing.T) {
	shared := dst("/t", `<brick type="Src" path="/a" object_uid="r"/>`)
	for text, want := range map[string]string{
		"<xiObj>":                           "m.mmap: line 1",
		"<xiObj/>":                          "m.mmap: the file is no message mapping",
		object("", "", ""):                  "has no rules",
		object("", "<blob>AAAA</blob>", ""): "the packed rules cannot be read",
		plain(dst("/t", `<brick object_uid="r9"/>`)): "r9 is used but not defined",
		plain(shared + shared):                       "r is defined twice",
		plain(dst("/t", `<brick type="New"/>`)):      `unknown type "New"`,
		plain(dst("/t", src(""))):                    "a source has no path",
		plain(src(strings.Repeat("/a", maxPath))):    "a path is longer",
	} {
		if got := mine(shapetest.Files{"m.mmap": text}).Effects.Opaque; !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
	if got := mine(nil).Effects.Opaque; got != "m.mmap: the artifact has no such file" {
		t.Errorf("got %q", got)
	}
}

func FuzzMine(f *testing.F) {
	for _, e := range readExamples {
		f.Add(plain(e.rules))
	}
	f.Add(pack(readExamples[0].rules))
	f.Fuzz(func(t *testing.T, text string) {
		result := mine(shapetest.Files{"m.mmap": text})
		result.Body.Input.Leaves()
		result.Body.Output.Leaves()
		if !result.Effects.Reads.Overlaps(ipcg.All(ipcg.Payload)) {
			t.Error("the mapping does not read the payload")
		}
	})
}
