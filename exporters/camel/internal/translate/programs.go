package translate

import (
	"bytes"
	"cmp"
	"path"
	"regexp"
	"strings"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/exporters/camel/internal/mapping"
	"github.com/reco/reco/exporters/camel/internal/support"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/internal/secrets"
	"github.com/reco/reco/internal/xmltree"
	"github.com/reco/reco/ipcg"
)

const resourceRoot = "src/main/resources/"

// bundle is the files among which a step finds its program, and their folder on the class path.
type bundle struct {
	files  corpus.Files
	folder string
}

// program returns the file that a step runs.
func (t *translator) program(n *ipcg.Node, what string) (b bundle, data []byte, ok bool) {
	artifact, folder := t.in.Artifact, t.Name
	if id := strings.TrimSpace(t.resolve(configured(n.Origin, "scriptBundleId", "messageMappingBundleId"))); id != "" && artifact != nil && t.in.Catalog != nil {
		artifact, folder = t.in.Catalog.Bundle(artifact, id), path.Join(t.Name, "bundles", t.name("bundle", id, id))
	}
	if n.Resource == "" || !isData(n.Resource) {
		t.refuse("the %s is not named, or is chosen at run time", what)
		return b, nil, false
	}
	if artifact != nil {
		if data, err := artifact.Files.Read(n.Resource); err == nil {
			return bundle{artifact.Files, folder}, data, true
		}
	}
	t.refuse("the %s is not among the inputs: %s", what, path.Base(n.Resource))
	return b, nil, false
}

// place returns the name of a file on the class path.
func (b bundle) place(name string) string {
	if at := strings.Index(name, resourceRoot); at >= 0 {
		name = name[at+len(resourceRoot):]
	}
	return b.folder + path.Clean("/"+strings.ReplaceAll(name, `\`, "/"))
}

// copyXML copies a stylesheet or schema with all that it includes.
func (t *translator) copyXML(b bundle, name string, data []byte) {
	if _, done := t.Resources[b.place(name)]; done {
		return
	}
	doc, err := xmltree.Parse(data)
	if err != nil {
		t.refuse("%s cannot be read: %v", path.Base(name), err)
		return
	}
	t.Resources[b.place(name)] = data
	for e := range doc.Root.All() {
		for _, a := range e.Attrs {
			if a.Prefix == "xmlns" && javaBinding.MatchString(a.Value) && strings.Contains(doc.Text, a.Name+":") {
				t.refuse("the stylesheet calls Java: %s", path.Base(name))
			}
		}
		location := cmp.Or(e.Attr("href"), e.Attr("schemaLocation"))
		if location == "" || e.Parent != doc.Root || e.Name != "include" && e.Name != "import" && e.Name != "redefine" {
			continue
		}
		other := path.Join(path.Dir(name), location)
		if included, err := b.files.Read(other); err == nil {
			t.copyXML(b, other, included)
		} else {
			t.refuse("an included file is not among the inputs: %s", location)
		}
	}
	if t.why != "" {
		delete(t.Resources, b.place(name))
	}
}

var javaBinding = regexp.MustCompile(`^java:|^(?:java|com\.sap)\.|xalan/java`)

// xslt runs the argument stylesheet if there is one, as in a generated step, and else the step's file.
func (t *translator) xslt(n *ipcg.Node) steps {
	if sheet := nodes.Argument(n, "stylesheet"); sheet != "" {
		return t.generated(n, []byte(sheet))
	}
	b, data, ok := t.program(n, "stylesheet")
	if !ok {
		return nil
	}
	t.copyXML(b, n.Resource, data)
	return t.bean("Stylesheets", "apply", "file", verbatim+b.place(n.Resource), "output", nodes.Argument(n, "output"))
}

var fitsURI = regexp.MustCompile(`^[\w./-]+$`)

func (t *translator) generated(n *ipcg.Node, sheet []byte) steps {
	name := path.Join(t.Name, "generated", t.name("stylesheet", n.ID, n.Name)+".xsl")
	t.Resources[name] = sheet
	if !bytes.Contains(sheet, []byte(":param ")) && fitsURI.MatchString(name) { // Camel's own step, which Reco can read back
		return steps{el("to", "uri", "xslt-saxon:"+name)}
	}
	return t.bean("Stylesheets", "apply", "file", name)
}

func (t *translator) mapping(n *ipcg.Node) steps {
	b, data, ok := t.program(n, "mapping")
	if !ok {
		return nil
	}
	sheet, err := mapping.Stylesheet(data, b.files)
	if err != nil {
		return t.refuse("the message mapping is not a plain one: %v", err)
	}
	return t.generated(n, sheet)
}

func (t *translator) validator(n *ipcg.Node) steps {
	b, data, ok := t.program(n, "schema")
	if !ok {
		return nil
	}
	t.copyXML(b, n.Resource, data)
	if nodes.Argument(n, "continue-if-invalid") == "true" {
		t.differs("the header SAP_XmlValidationResult holds the JDK's message, and not CPI's report")
	}
	return t.bean("Schemas", "validate", "file", verbatim+b.place(n.Resource), "lenient", nodes.Argument(n, "continue-if-invalid"))
}

var (
	comments  = regexp.MustCompile(`(?m)(?s:/\*.*?\*/)|^\s*//.*`)
	imports   = regexp.MustCompile(`(?m)(?:^|;)\s*import\s+(?:static\s+)?([\w.]+\w)(\.\*)?`)
	qualified = regexp.MustCompile(`[^\w.'"/](com\.sap(?:\.[a-z]\w*)+\.[A-Z]\w*)`)
)

func (t *translator) script(n *ipcg.Node) steps {
	b, data, ok := t.program(n, "script")
	if !ok {
		return nil
	}
	code, _, err := corpus.Decode(data)
	if err != nil {
		return t.refuse("the script cannot be read: %v", err)
	}
	t.Resources[b.place(n.Resource)] = []byte(code)
	bare := comments.ReplaceAllString(code, "")
	for _, match := range append(imports.FindAllStringSubmatch(bare, -1), qualified.FindAllStringSubmatch(bare, -1)...) {
		// Groovy takes any package with a star, and SAP's samples import some that they never use.
		if whole := len(match) > 2 && match[2] != ""; !support.Provides(match[1], whole) {
			return t.refuse("the script needs a class that Camel lacks: %s", match[1])
		}
	}
	if secrets.Text(bare) != bare {
		t.differs("the script " + path.Base(n.Resource) + " is copied as it is, and may hold a secret")
	}
	if strings.Contains(bare, "getUserCredential") {
		t.differs("the script reads credentials: give each as credential.NAME.user and .password")
	}
	return t.bean("Scripts", "run", "file", verbatim+b.place(n.Resource), "function", cmp.Or(t.raw(n, "function"), "processData"))
}
