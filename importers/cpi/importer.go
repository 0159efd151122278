// Package cpi imports the iFlows of SAP Cloud Integration. docs/iflows.md tells how it reads each
// step and adapter, and what it assumes where SAP's documentation is silent.
package cpi

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers"
	"github.com/reco/reco/importers/internal/lower"
	"github.com/reco/reco/importers/internal/mapping"
	"github.com/reco/reco/importers/internal/memo"
	"github.com/reco/reco/importers/internal/schema"
	"github.com/reco/reco/importers/internal/script"
	"github.com/reco/reco/importers/internal/xslt"
	"github.com/reco/reco/internal/iflowstep"
	"github.com/reco/reco/internal/xmltree"
	"github.com/reco/reco/ipcg"
)

// New returns the importer of iFlows. It reads a schema or mapping once, however many flows have it.
func New() importers.Importer { return newImporter(false) }

// NewLean is [New] for large catalogs. Its flows take less than half the memory, since they have no Text,
// and a message mapping has one derivation, for its whole output. That serves an audit, but no trace.
func NewLean() importers.Importer { return newImporter(true) }

func newImporter(lean bool) *importer {
	im := &importer{lean: lean, schemas: schema.NewCache(), stylesheets: xslt.NewMiner(), scripts: script.NewMiner()}
	im.mappings = mapping.NewMiner(im.schemas)
	im.mappings.Coarse = lean
	return im
}

// importer holds what all flows share.
type importer struct {
	lean        bool
	schemas     *schema.Cache
	mappings    *mapping.Miner
	stylesheets *xslt.Miner
	scripts     *script.Miner
}

// reader holds the state of importing one flow.
type reader struct {
	*importer
	catalog  *corpus.Catalog
	artifact *corpus.Artifact
	flow     *ipcg.Flow

	parameters *parameters
	resources  *resources
	diagram    diagram
	settings   config // those of the whole flow
	namespaces []ipcg.Setting

	scopes        map[string]*ipcg.Scope
	steps         []*step
	byID          map[string]*step
	channels      map[string][]*channel // by the id of their step
	into, leaving map[string][]*route   // by the id of a step
	routes        []*route
}

func (im *importer) Import(catalog *corpus.Catalog, artifact *corpus.Artifact) (flows []*ipcg.Flow, problems []corpus.Problem) {
	if artifact.Kind != corpus.IFlow {
		return nil, nil
	}
	r := &reader{importer: im, catalog: catalog, artifact: artifact}
	if !im.lean {
		return r.importModel(artifact.Files.Read(artifact.Model))
	}
	memo.Borrow(artifact.Files, artifact.Model, func(data []byte, err error) { flows, problems = r.importModel(data, err) })
	for _, f := range flows {
		f.Text = ""
	}
	return flows, problems
}

// importModel takes the content of the model file, or the failure to read it. Only the flow's Text shares its memory.
func (r *reader) importModel(data []byte, unread error) ([]*ipcg.Flow, []corpus.Problem) {
	artifact := r.artifact
	var problems []corpus.Problem
	report := func(file string, err error) {
		if named, ok := errors.AsType[*fs.PathError](err); ok {
			err = named.Err
		}
		problems = append(problems, corpus.Problem{Source: artifact.Source, Message: fmt.Sprintf("%s: %v", file, err)})
	}
	if unread != nil {
		report(artifact.Model, unread)
		return nil, problems
	}
	doc, err := r.open(data)
	if err != nil {
		report(artifact.Model, err)
		return nil, problems
	}
	r.resources = newResources(artifact)
	if r.parameters, err = readParameters(artifact.Files, r.resources.parameterFile); err != nil {
		report(r.resources.parameterFile, err)
	}
	err = r.read(doc.Root)
	if doc.Release(); err != nil {
		report(artifact.Model, err)
		return nil, problems
	}
	return []*ipcg.Flow{r.flow}, problems
}

func (r *reader) open(data []byte) (*xmltree.Document, error) {
	a := r.artifact
	doc, err := xmltree.Parse(data)
	switch {
	case err != nil:
		return nil, err
	case doc.Root.Name != "definitions":
		return nil, fmt.Errorf("the file is no iFlow: its root is <%s>, not <definitions>", doc.Root.Name)
	case doc.Root.Child("process") == nil:
		return nil, errors.New("the iFlow has no process")
	}
	doc.Detach(doc.Root.Child("BPMNDiagram")) // of which only numbers are kept
	r.flow = &ipcg.Flow{
		ID: a.ID, Name: cmp.Or(a.Name, a.ID), Kind: "iflow", Version: a.Version, Package: a.Package,
		Source: a.Source, File: a.Model, Digest: digest(data), Text: doc.Text,
		Engine: ipcg.Engine{Reserved: reserved, Private: ownStores, UniformRouters: true, MayMissCalls: true, ListsHeaders: true, Editor: iflowstep.Editor},
	}
	if a.Standard {
		r.flow.Engine.Protected = "the flow is SAP's signed standard content; once edited, it no longer gets SAP's updates"
	}
	return doc, nil
}

func (r *reader) read(root *xmltree.Node) error {
	collaboration := root.Child("collaboration")
	r.diagram = readDiagram(root)
	r.settings = r.config(collaboration)
	r.flow.Origin = r.origin(collaboration, "IFlowConfiguration", r.settings)
	r.describe(collaboration)
	r.namespaces = parseNamespaces(r.settings.text("namespaceMapping"))

	r.readProcesses(root)
	if err := lower.CheckSteps(len(r.steps)); err != nil {
		return err
	}
	r.readChannels(root)
	r.settleProcesses()
	for _, s := range r.steps {
		s.read()
	}
	r.connect()
	r.guardJSONNames()
	r.guardReplyMappings()
	r.inheritTransactions()
	r.flow.Parameters = r.parameters.list()
	r.flow.Resources = r.listResources()
	return lower.CheckSize(r.flow)
}

func (r *reader) origin(e *xmltree.Node, kind string, c config) ipcg.Origin {
	if e == nil {
		return ipcg.Origin{}
	}
	id := e.Attr("id")
	return ipcg.Origin{
		Position: ipcg.Position{File: r.artifact.Model, Line: e.Line}, Kind: kind, Config: c.list,
		Box: r.diagram.boxes[id], Route: r.diagram.routes[id],
	}
}

func (r *reader) defect(node, format string, args ...any) {
	r.flow.Defects = append(r.flow.Defects, ipcg.Violation{Node: node, Message: fmt.Sprintf(format, args...)})
}
