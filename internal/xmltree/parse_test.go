package xmltree

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/reco/reco/internal/cases"
)

func TestTreeKeepsSpansAndLines(t *testing.T) {
	text := "<?xml version='1.0'?>\r\n<?pi don't?><!DOCTYPE a [<!ENTITY co 'A&amp;B'>]>\r\n" +
		"<p:a xmlns:p='urn:p' id=\"x\r\ny&#10;\">\r\n <!-- c -->\r\n <b k='&co;'>1 &lt; <![CDATA[<2>]]>\r\n</b><c/><d> </d></p:a>\n"
	doc, err := ParseText(text)
	if err != nil {
		t.Fatal(err)
	}
	a, b, c := doc.Root, doc.Root.Child("b"), doc.Root.Child("c")
	k, _ := b.LookupAttr("k")
	var order string
	for n := range a.All() {
		order += n.Name
	}
	for _, pair := range [][2]string{
		{a.Space(), "urn:p"}, {a.Attr("id"), "x y\n"}, {a.Attr("p"), ""}, {a.Text, ""}, {order, "abcd"},
		{b.Text, "1 < <2>\n"}, {k.Value, "A&B"}, {text[k.Span.Start:k.Span.End], "&co;"},
		{text[c.Outer.Start:c.Outer.End], "<c/>"}, {text[b.Inner.Start:b.Inner.End], "1 &lt; <![CDATA[<2>]]>\r\n"},
		{a.ChildText("d"), " "}, {a.ChildText("none", "deeper"), ""},
	} {
		if pair[0] != pair[1] {
			t.Errorf("got %q, want %q", pair[0], pair[1])
		}
	}
	if a.Line != 3 || b.Line != 6 || c.Line != 7 {
		t.Errorf("lines %d %d %d, want 3 6 7", a.Line, b.Line, c.Line)
	}
}

func TestOmittedElementsAreCheckedButLeftOut(t *testing.T) {
	doc, err := ParseText(`<o><a k="1"/> <p:o x="2" y="&lt;">text<a k="3"><o/></a></p:o> <a k="4"> <o/> </a></o>`, "o")
	if err != nil {
		t.Fatal(err)
	}
	var got string
	for n := range doc.Root.All() {
		got += fmt.Sprintf("%s%d%s%s ", n.Name, len(n.Attrs), n.Attr("k"), n.Text)
	}
	if got != "o0 a11 a14 " {
		t.Errorf("got %q", got)
	}
	for _, text := range []string{"<a><o><b></o></a>", "<a><o>&none;</o></a>", "<a><o k='&'/></a>"} {
		_, want := ParseText(text)
		if _, err := ParseText(text, "o"); err == nil || err.Error() != want.Error() {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
}

func TestMalformedXMLIsRefusedWithItsCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                          "no element",
		"<a>\n<b></a>":              "line 2: <b> of line 2 is closed by </a>",
		"<a><b>":                    "ends inside <b>",
		"<a></a":                    "ends inside <a>",
		"<a b":                      "no quoted value",
		"<a \x01b/>":                "no quoted value",
		"<a b='1'":                  "is not closed",
		"<a/><b/>":                  "second root",
		"<a/>x":                     "outside the root",
		"</a>":                      "closes nothing",
		"<a>1 < 2</a>":              "starts no tag",
		"<a>R&D</a>":                "starts no reference",
		"<a>&#xD800;</a>":           "no character",
		"<a>\x00</a>":               "zero byte",
		strings.Repeat("<a>", 2000): "deeper than 1000",
		"<!DOCTYPE a [<!ENTITY e SYSTEM 'e.txt'>]><a>&e;</a>": "not defined in the file",
		"<!DOCTYPE a [<!ENTITY e '&e;&e;'>]><a>&e;</a>":       "entities nest",
	} {
		if _, err := ParseText(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(`<?x?><!DOCTYPE a [<!ENTITY e "v">]><a b='&e;'><!--c--><![CDATA[d]]><e/></a>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := Parse(data)
		if _, omitting := Parse(data, "e"); fmt.Sprint(omitting) != fmt.Sprint(err) {
			t.Errorf("the error is %v, but %v if elements are omitted", err, omitting)
		}
		if err != nil {
			return
		}
		for n := range doc.Root.All() {
			if outer := doc.Text[n.Outer.Start:n.Outer.End]; outer[0] != '<' || outer[len(outer)-1] != '>' {
				t.Errorf("span %q is no element", outer)
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	data, err := os.ReadFile(cases.Path("usage", "mapped", "src/main/resources/scenarioflows/integrationflow/Case.iflw"))
	if err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Parse(data); err != nil {
			b.Fatal(err)
		}
	}
}
