package commands

import (
	"fmt"
	"maps"
	"path"
	"strings"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/exporters"
	"github.com/reco/reco/exporters/camelsource"
	"github.com/reco/reco/exporters/ipcgjson"
	"github.com/reco/reco/internal/cameltree"
	"github.com/reco/reco/reports"
)

// rewriteProject writes each improved flow in the format of its file.
func rewriteProject(a *corpus.Artifact, flows []reports.Flow) (map[string][]byte, error) {
	changed := map[string][]byte{}
	var routes []camelsource.Change
	for _, f := range flows {
		if cameltree.DSLOf(f.Model.File) != "" && f.Model.Kind == "camel" {
			routes = append(routes, camelsource.Change{Flow: f.Model, Edits: f.Result.Edits})
			continue
		}
		if !strings.EqualFold(path.Ext(f.Model.File), ".json") {
			return nil, fmt.Errorf("%s cannot be edited", f.Model.File)
		}
		result, err := ipcgjson.Export(exporters.Input{Flow: f.Result.Optimized})
		if err != nil {
			return nil, err
		}
		if changed[f.Model.File], err = savedAlike(a, f.Model.File, string(result.Files[0].Data)); err != nil {
			return nil, err
		}
	}
	edited, err := camelsource.Apply(a, routes...)
	maps.Copy(changed, edited)
	return changed, err
}

// savedAlike gives a text with line feeds the encoding and line ends of the file that it replaces.
func savedAlike(a *corpus.Artifact, name, text string) ([]byte, error) {
	data, err := a.Files.Read(name)
	if err != nil {
		return nil, err
	}
	old, encoding, err := corpus.Decode(data)
	if err != nil {
		return nil, err
	}
	for _, lineEnd := range []string{"\r\n", "\r"} {
		if strings.Contains(old, lineEnd) {
			return encoding.Encode(strings.ReplaceAll(text, "\n", lineEnd))
		}
	}
	return encoding.Encode(text)
}
