package reports

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/reco/reco/internal/terminal"
)

var flowsCSV = flowTable("name,kind,version,category,parallel,steps,opaque_steps,used,unused,unknown,"+
	"cost_before,cost_applied,cost_after,applied,suggested,steps_removed,errors,warnings,infos,digest,output,checks",
	func(r *record, row func(...any)) {
		t := r.totals
		var checks []string
		for _, f := range r.Findings {
			checks = append(checks, f.Rule)
		}
		slices.Sort(checks)
		row(r.Name, r.Kind, r.Version, r.Category, r.Parallel, t.Steps, t.OpaqueSteps,
			t.Elements.Used, t.Elements.Unused, t.Elements.Unknown, t.Cost.Before, t.Cost.Applied, t.Cost.After,
			t.Rewrites.Applied, t.Rewrites.Suggested, t.StepsRemoved,
			t.Findings.Error, t.Findings.Warning, t.Findings.Info, r.Digest, r.Output, slices.Compact(checks))
	})

var stepsCSV = flowTable("step,name,scope,pattern,opaque,why,cost,line", func(r *record, row func(...any)) {
	for _, s := range r.Steps {
		row(s.ID, s.Name, s.Scope, string(s.Pattern), s.Opaque, s.Why, s.Cost, s.Line)
	}
})

var elementsCSV = flowTable("origin,kind,path,usage,leaves,by", func(r *record, row func(...any)) {
	for _, e := range r.Elements {
		row(e.Origin, string(e.Kind), e.Path, string(e.Usage), e.Leaves, e.By)
	}
})

var rewritesCSV = flowTable("rule,status,verdict,saving,steps_removed,steps,elements,assumes,summary,reason,"+
	"nodes_before,nodes_after,latency_before,latency_after,latency_basis,throughput_before,throughput_after,throughput_basis",
	func(r *record, row func(...any)) {
		for _, w := range r.Rewrites {
			row(w.Rule, string(w.Status), string(w.Verdict), w.Saving, w.StepsRemoved, w.Steps, w.Elements, w.Assumes, w.Summary, w.Reason,
				w.Nodes.Before, w.Nodes.After, exact(w.Latency.Before), exact(w.Latency.After), string(w.Latency.Basis),
				exact(w.Throughput.Before), exact(w.Throughput.After), string(w.Throughput.Basis))
		}
	})

var findingsCSV = flowTable("rule,severity,step,message,fix,file,line,fingerprint,known", func(r *record, row func(...any)) {
	for _, f := range r.Findings {
		row(f.Rule, string(f.Severity), f.Step, f.Message, f.Fix, f.File, f.Line, f.Fingerprint, f.Known)
	}
})

var problemsCSV = &encoding{
	head: "source,message\r\n",
	flow: func(*record) ([]byte, error) { return nil, nil },
	tail: func(o *overview) ([]byte, error) {
		return csvRows(nil, func(row func(...any)) {
			for _, p := range o.Problems {
				row(p.Source, p.Message)
			}
		})
	},
}

// flowTable makes a table whose rows start with their flow's package, id and source.
func flowTable(columns string, rows func(r *record, row func(...any))) *encoding {
	return &encoding{
		head: "package,flow,source," + columns + "\r\n",
		flow: func(r *record) ([]byte, error) {
			lead := []string{textCell(r.Package), textCell(r.ID), textCell(r.Source)}
			return csvRows(lead, func(row func(...any)) { rows(r, row) })
		},
		tail: func(*overview) ([]byte, error) { return nil, nil },
	}
}

func csvRows(lead []string, rows func(row func(...any))) ([]byte, error) {
	room := csvRooms.Get().(*csvRoom)
	defer csvRooms.Put(room)
	room.data.Reset()
	w := csv.NewWriter(room.buffer)
	w.UseCRLF = true
	var start []byte // of each row
	if lead != nil {
		_ = w.Write(append(lead, "")) // Error reports it
		w.Flush()
		start = bytes.Clone(bytes.TrimSuffix(room.data.Bytes(), []byte("\r\n")))
		room.data.Reset()
	}
	var cells []string
	rows(func(values ...any) {
		cells = cells[:0]
		for _, value := range values {
			cells = append(cells, cell(value))
		}
		_, _ = room.buffer.Write(start)
		_ = w.Write(cells)
	})
	w.Flush()
	return bytes.Clone(room.data.Bytes()), w.Error()
}

// csvRoom is where rows are put together. Its buffer leads to its data.
type csvRoom struct {
	data   bytes.Buffer
	buffer *bufio.Writer
}

var csvRooms = sync.Pool{New: func() any {
	room := &csvRoom{}
	room.buffer = bufio.NewWriter(&room.data)
	return room
}}

// exact is a number that keeps all its decimals.
type exact float64

func cell(value any) string {
	switch v := value.(type) {
	case exact:
		return strconv.FormatFloat(float64(v), 'f', -1, 64)
	case string:
		return textCell(v)
	case int:
		return strconv.Itoa(v)
	case bool:
		return strconv.FormatBool(v)
	case []string:
		return textCell(strings.Join(v, " | "))
	case float64:
		return strconv.FormatFloat(tidy(v), 'f', -1, 64)
	}
	return fmt.Sprint(value)
}

// longestCell is a little under what Excel holds in one cell, even in pairs of surrogates.
const longestCell = 32000

// textCell puts an apostrophe before whatever a spreadsheet would take for a formula. That includes
// text after a semicolon, where spreadsheets in many countries start a new cell.
func textCell(text string) string {
	if len(text) > longestCell {
		text = strings.ToValidUTF8(text[:longestCell], "") + "…"
	}
	text = terminal.Clean(text)
	if !strings.Contains(text, ";") {
		return defused(text)
	}
	return strings.Join(edited(strings.Split(text, ";"), func(part *string) { *part = defused(*part) }), ";")
}

func defused(text string) string {
	for _, r := range text {
		if unicode.IsLetter(r) {
			break
		}
		if strings.ContainsRune("=+-@＝＋－＠", r) {
			return "'" + text
		}
		if r != '"' && !unicode.IsSpace(r) {
			break
		}
	}
	return text
}
