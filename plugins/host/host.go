// Package host runs plugins for the reco command. Authors of plugins do not need it.
package host

import (
	"context"
	"slices"
	"time"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/exporters"
	"github.com/reco/reco/importers"
	"github.com/reco/reco/plugins/internal/client"
	"github.com/reco/reco/plugins/internal/wire"
)

// Program is a plugin that the user has named.
type Program struct {
	// Path is never looked up in PATH.
	Path string
	// SHA256, in hex, pins the file's content if it is not empty.
	SHA256 string
}

// Host is the running plugins. The zero value has none.
type Host struct {
	processes []*process
	clients   []*client.Client
}

// Start runs the programs, and adds their rules to the options. It runs none if one is missing or does
// not fit its checksum. Any other failure is among [Host.Problems]. A plugin has the timeout for its start
// and for each answer, and is stopped for good when it exceeds that or when ctx ends.
func (h *Host) Start(ctx context.Context, programs []Program, timeout time.Duration, options *builtin.Options) error {
	for _, program := range programs {
		p, err := locate(program)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(h.processes, p.sameFile) {
			h.processes = append(h.processes, p)
		}
	}
	taken := func(id string) bool {
		return slices.ContainsFunc(append(builtin.Rules(), options.Foreign...), func(r builtin.Rule) bool { return r.ID == id })
	}
	for _, p := range h.processes {
		c := client.New(p.name, p.start(ctx, timeout), taken)
		c.Extend(options)
		h.clients = append(h.clients, c)
	}
	return nil
}

// Analyzers returns those that run after the suite's.
func (h *Host) Analyzers(suite *builtin.Suite) (all []*analysis.Analyzer) {
	for _, c := range h.clients {
		all = append(all, c.Analyzers(suite)...)
	}
	return all
}

// Importers puts the plugins' importers in front of the given ones. The first plugin comes first.
func (h *Host) Importers(own []importers.Importer) []importers.Importer {
	for _, c := range slices.Backward(h.clients) {
		own = c.Before(own)
	}
	return own
}

// Exporters returns the plugins' exporters by format. The first plugin with a format gets it.
func (h *Host) Exporters() map[string]exporters.Exporter {
	all := map[string]exporters.Exporter{}
	for _, c := range slices.Backward(h.clients) {
		for _, format := range c.Formats {
			all[format] = c.Exporter(format)
		}
	}
	return all
}

// NeedsSource reports whether a plugin needs what a lean import leaves out: the text of flows, or their derivations.
func (h *Host) NeedsSource() bool {
	return slices.ContainsFunc(h.clients, func(c *client.Client) bool { return c.Needs&(wire.Source|wire.Schemas) != 0 || c.Follow != "" })
}

// Problems names the plugins that have failed so far.
func (h *Host) Problems() (all []corpus.Problem) {
	for _, c := range h.clients {
		all = append(all, c.Problems()...)
	}
	return all
}

// Close ends the plugins, and waits for that.
func (h *Host) Close() {
	for _, p := range h.processes {
		p.close()
	}
}
