package cpi

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers/internal/memo"
	"github.com/reco/reco/importers/internal/schema"
	"github.com/reco/reco/ipcg"
)

const resourceRoot = "src/main/resources/"

// The kinds of resource.
const (
	scriptFile     = "script"
	mappingFile    = "mapping"
	stylesheetFile = "stylesheet"
	schemaFile     = "schema"
	libraryFile    = "library"
)

var resourceKinds = map[string]string{
	".groovy": scriptFile, ".gsh": scriptFile, ".gy": scriptFile, ".js": scriptFile,
	".mmap": mappingFile, ".opmap": mappingFile, ".xsl": stylesheetFile, ".xslt": stylesheetFile,
	".xsd": schemaFile, ".wsdl": schemaFile, ".edmx": schemaFile, ".json": schemaFile, ".jar": libraryFile, ".zip": libraryFile,
}

func resourceKind(name string) string { return resourceKinds[strings.ToLower(path.Ext(name))] }

// resources tracks which of a flow's own files it uses.
type resources struct {
	parameterFile string
	list          []ipcg.Resource
	digests       map[string]string // of schemas, by name
}

func newResources(a *corpus.Artifact) *resources {
	rs := &resources{parameterFile: locate(a.Files, "parameters.prop", ""), digests: map[string]string{}}
	for _, name := range a.Files.Names() {
		if kind := resourceKind(name); kind != "" && strings.Contains(strings.ToLower(name), resourceRoot) {
			rs.list = append(rs.list, ipcg.Resource{Path: name, Kind: kind, Checksum: corpus.Checksum(a.Files, name)})
		}
	}
	return rs
}

func (rs *resources) use(names ...string) {
	for i := range rs.list {
		r := &rs.list[i]
		r.Used = r.Used || slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, r.Path) })
	}
}

// chosenAtRunTime marks all files of a kind as used.
func (rs *resources) chosenAtRunTime(kind string) {
	for i := range rs.list {
		rs.list[i].Used = rs.list[i].Used || rs.list[i].Kind == kind
	}
}

// locate returns the name of the file that a setting refers to, or "". The setting may give it from
// the bundle's root, from its resources or from the usual folder; failing that, a file that alone has
// the name will do.
func locate(files corpus.Files, reference, folder string) string {
	reference = strings.ReplaceAll(reference, `\`, "/")
	if at := strings.Index(reference, resourceRoot); at >= 0 {
		reference = reference[at+len(resourceRoot):]
	}
	reference = strings.TrimLeft(reference, "/")
	names := files.Names()
	for _, want := range []string{path.Join(resourceRoot, folder, reference), resourceRoot + reference, reference} {
		if _, ok := slices.BinarySearch(names, want); ok {
			return want
		}
		if at := slices.IndexFunc(names, func(name string) bool { return sameName(name, want) }); at >= 0 {
			return names[at]
		}
	}
	found, base := "", path.Base(reference)
	for _, name := range names {
		if sameName(path.Base(name), base) {
			if found != "" {
				return ""
			}
			found = name
		}
	}
	return found
}

func sameName(a, b string) bool {
	return strings.EqualFold(norm.NFC.String(a), norm.NFC.String(b))
}

// source is a script, stylesheet or mapping that a step runs.
type source struct {
	files corpus.Files // those of the flow, or of a shared bundle
	name  string
	own   bool
}

// find looks for what the step runs, in the flow or else in the shared bundle of that id.
func (s *step) find(what, reference, folder string, bundle value) (source, error) {
	s.node.Resource = reference
	src := source{files: s.artifact.Files, own: bundle.raw == ""}
	where := "the flow's archive"
	if !src.own {
		where = fmt.Sprintf("the bundle %q", bundle.trimmed())
		var shared *corpus.Artifact
		if s.catalog != nil {
			shared = s.catalog.Bundle(s.artifact, bundle.trimmed())
		}
		if shared == nil {
			return src, fmt.Errorf("the %s %s lies in %s, which is not among the inputs", what, path.Base(reference), where)
		}
		src.files = shared.Files
	}
	if reference == "" {
		return src, fmt.Errorf("the step names no %s", what)
	}
	if src.name = locate(src.files, reference, folder); src.name == "" {
		return src, fmt.Errorf("the %s %s is not in %s", what, path.Base(reference), where)
	}
	if s.node.Resource = src.name; src.own {
		s.resources.use(src.name)
	}
	return src, nil
}

// schema returns the name and the shape of the schema that a setting names; none if it is missing or
// chosen at run time.
func (s *step) schema(v value, root schema.Root) (string, *ipcg.Shape) {
	if v.computed() {
		s.resources.chosenAtRunTime(schemaFile)
	}
	if v.computed() || v.trimmed() == "" {
		return "", nil
	}
	name := locate(s.artifact.Files, v.trimmed(), "")
	if name == "" {
		return "", nil
	}
	s.resources.use(name)
	if !strings.EqualFold(path.Ext(name), ".edmx") { // it only informs the editor
		s.dependsOn(s.schemaDigest(name))
	}
	return name, s.schemas.Load(s.artifact.Files, name, root)
}

func (r *reader) schemaDigest(name string) string {
	if _, ok := r.resources.digests[name]; !ok {
		var sums []string
		for _, file := range append([]string{name}, r.schemas.References(r.artifact.Files, name)...) {
			// One that cannot be read counts as empty.
			memo.Borrow(r.artifact.Files, file, func(data []byte, _ error) { sums = append(sums, digest(data)) })
		}
		r.resources.digests[name] = program(schemaFile, sums...)
	}
	return r.resources.digests[name]
}

// listResources completes the use of files: one counts as used if the model, a parameter or a used
// file so much as mentions its name.
func (r *reader) listResources() []ipcg.Resource {
	list := r.resources.list
	unused := func(res ipcg.Resource) bool { return !res.Used }
	if !slices.ContainsFunc(list, unused) {
		return list
	}
	r.resources.mentionedIn(r.flow.Text)
	for _, text := range r.parameters.values {
		r.resources.mentionedIn(text)
	}
	searched := make([]bool, len(list))
	for more := true; more; {
		more = false
		for i := range list {
			if list[i].Used && !searched[i] && slices.ContainsFunc(list, unused) {
				searched[i], more = true, true
				r.searchResource(list[i])
			}
		}
	}
	return list
}

func (r *reader) searchResource(res ipcg.Resource) {
	rs := r.resources
	switch {
	case res.Kind == libraryFile || strings.EqualFold(path.Ext(res.Path), ".edmx"):
	case res.Kind == schemaFile:
		if slices.ContainsFunc(rs.list, func(o ipcg.Resource) bool { return !o.Used && o.Kind == schemaFile }) {
			rs.use(r.schemas.References(r.artifact.Files, res.Path)...)
		}
	default:
		rs.chosenAtRunTime(libraryFile) // any program may call into any jar
		memo.Borrow(r.artifact.Files, res.Path, func(data []byte, err error) {
			text, _, failure := corpus.Decode(data)
			rs.mentionedIn(text)
			if err != nil || failure != nil || strings.Contains(text, "getResource") {
				for i := range rs.list {
					rs.list[i].Used = true
				}
			}
		})
	}
}

func (rs *resources) mentionedIn(text string) {
	for i := range rs.list {
		res := &rs.list[i]
		res.Used = res.Used || strings.Contains(text, path.Base(res.Path))
	}
}
