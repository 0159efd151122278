package reports

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"strings"
	"sync"
)

const indexPage = "index.html"

//go:embed pages
var pageFiles embed.FS

// scripts lists the files that make up the script of each kind of page.
var scripts = map[string][]string{
	"index":   {"common.js", "graph.js", "index.js", "calls.js"},
	"flow":    {"common.js", "graph.js", "diagram.js", "elements.js", "rewrites.js", "flow.js"},
	"compare": {"common.js"},
}

// joined puts embedded files together, less their indentation and the lines of their comments,
// which thousands of pages would repeat.
func joined(names ...string) string {
	var text strings.Builder
	for _, name := range names {
		data, _ := pageFiles.ReadFile("pages/" + name) // it is embedded
		for line := range strings.Lines(string(data)) {
			line = strings.TrimSpace(line)
			if line != "" && !strings.HasPrefix(line, "/*") && !strings.HasPrefix(line, "* @") && line != "*/" {
				text.WriteString(line + "\n")
			}
		}
	}
	return text.String()
}

// frame is what all pages of a kind start and end with. Every page carries its own styles and script,
// so that it can be passed on alone. The policy lets the browser run that script and load nothing.
type frame struct{ head, foot []byte }

var frames = sync.OnceValue(func() map[string]frame {
	all := map[string]frame{}
	for kind, names := range scripts {
		script := joined(names...)
		sum := sha256.Sum256([]byte(script))
		all[kind] = frame{
			fmt.Appendf(nil, pageHead, base64.StdEncoding.EncodeToString(sum[:]), joined("report.css", "drawings.css")),
			[]byte("</script>\n<script>" + script + "</script>\n</body>\n</html>\n"),
		}
	}
	return all
})

const pageHead = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-%s'">
<link rel="icon" href="data:,">
<style>%s</style>
`

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"number":   func(n any) string { return number(float(n)) },
		"percent":  func(part, whole any) string { return percent(float(part), float(whole)) },
		"ratio":    func(part, whole any) string { return fmt.Sprintf("%.4f", share(float(part), float(whole))) },
		"plural":   plural,
		"removing": removing,
		"join":     strings.Join,
		"optimize": optimizeCommand,
		"fixes":    func(all []*fix) folded[*fix] { return fold(all, 5, 50) },
		"tallies":  func(all []*tally) folded[*tally] { return fold(all, 8, 200) },
	}).ParseFS(pageFiles, "pages/*.html"))
})

func float(n any) float64 {
	switch n := n.(type) {
	case int:
		return float64(n)
	case int64:
		return float64(n)
	}
	return n.(float64)
}

// folded is a long list as a page shows it: the first few, more on request, and the rest not at all.
type folded[T any] struct {
	First, More []T
	Omitted     int
}

func fold[T any](all []T, first, most int) folded[T] {
	shown := head(all, most)
	open := head(shown, first)
	return folded[T]{First: open, More: shown[len(open):], Omitted: len(all) - len(shown)}
}

// page is a web page in pieces, which shares its frame with the others.
type page [][]byte

func (p page) write(w io.Writer) error {
	for _, piece := range p {
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

// render fills a kind's template from the view, and hands the data, if any, to its script.
func render(kind string, view, data any) (page, error) {
	var body bytes.Buffer
	body.Grow(8 << 10)
	if err := templates().ExecuteTemplate(&body, kind+".html", view); err != nil {
		return nil, err
	}
	encoded, err := json.Marshal(data) // it escapes "<", so no text can end the block
	body.WriteString(`<script type="application/json" id="data">`)
	return page{frames()[kind].head, body.Bytes(), encoded, frames()[kind].foot}, err
}

func (r *Report) saveIndex() error {
	index, err := render("index", r.overview, r.overview.data())
	if err != nil {
		return err
	}
	return r.options.Folder.Stream(indexPage, index.write)
}
