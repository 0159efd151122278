package commands

import (
	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/analysis/nets"
	"github.com/reco/reco/cmd/reco/internal/pipeline"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/exporters"
	"github.com/reco/reco/exporters/bpmn"
	camelexport "github.com/reco/reco/exporters/camel"
	"github.com/reco/reco/exporters/iflow"
	"github.com/reco/reco/exporters/ipcgjson"
	"github.com/reco/reco/exporters/picture"
	"github.com/reco/reco/importers"
	bpmnimport "github.com/reco/reco/importers/bpmn"
	"github.com/reco/reco/importers/camel"
	ipcgimport "github.com/reco/reco/importers/ipcgjson"
	"github.com/reco/reco/ipcg"
	"github.com/reco/reco/reports"
)

// formats are the values of export's --to.
var formats = map[string]exporters.Exporter{
	"iflow":   exporters.Func(iflow.Export),
	"bpmn":    exporters.Func(bpmn.Export),
	"svg":     exporters.Func(picture.ExportSVG),
	"dot":     exporters.Func(picture.ExportDOT),
	"ipcg":    exporters.Func(ipcgjson.Export),
	"pnml":    netExporter(".pnml", nets.PNML),
	"net-dot": netExporter(".net.dot", nets.DOT),

	"camel-xml":  camelexport.XML(),
	"camel-yaml": camelexport.YAML(),
	"camel-java": camelexport.Java(),
}

// netExporter stands here because a net is the work of an analysis, which exporters do not import.
func netExporter(extension string, write func(*ipcg.Flow) ([]byte, error)) exporters.Func {
	return func(in exporters.Input) (exporters.Result, error) {
		data, err := write(in.Flow)
		return exporters.Single(extension, data), err
	}
}

// pipelineOf is the one place that lists Reco's importers, analyzers and rewriters.
func pipelineOf(catalog *corpus.Catalog, jobs int, suite *builtin.Suite, iflows importers.Importer) *pipeline.Pipeline {
	return &pipeline.Pipeline{
		Catalog:   catalog,
		Jobs:      jobs,
		Importers: []importers.Importer{iflows, camel.New(), bpmnimport.New(), ipcgimport.New()},
		Survey:    suite.Survey,
		Analyzers: suite.Analyzers(),
		Review:    suite.Review,
		Skips:     suite.Skips,
		Rewriters: map[corpus.Kind]pipeline.Rewriter{
			corpus.IFlow: func(a *corpus.Artifact, flows []reports.Flow) (map[string][]byte, error) {
				return iflow.Apply(a, flows[0].Result.Edits) // an iFlow is one flow
			},
			corpus.Project: rewriteProject,
		},
	}
}
