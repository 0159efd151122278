package camel

import (
	"bytes"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reco/reco/internal/camelid"
	"github.com/reco/reco/ipcg"
)

func isTest(f *ipcg.Flow) bool { return strings.Contains("/"+filepath.ToSlash(f.Source), "/src/test/") }

// markUnconsumed finds the direct and seda addresses from which no route takes messages.
func (p *project) markUnconsumed(flows []*ipcg.Flow) {
	consumers := p.consumed(flows)
	known := map[string]bool{}
	unconsumed := func(address string) bool {
		if _, asked := known[address]; !asked {
			known[address] = !slices.ContainsFunc(consumers, func(c string) bool { return mayBe(c, address) }) && !p.codeMentions(address)
		}
		return known[address]
	}
	for _, f := range flows {
		if isTest(f) {
			continue // a test mocks, redirects or polls what its routes send to
		}
		for _, e := range f.Endpoints {
			if e.Direction != ipcg.Receiver || e.Channel == "" || e.Adapter != "direct" && e.Adapter != "seda" ||
				slices.ContainsFunc(e.Origin.Config, toleratesNoConsumer) || !unconsumed(localAddress(e.Address)) {
				continue
			}
			if at := slices.IndexFunc(f.Nodes, func(n *ipcg.Node) bool { return slices.Contains(n.Endpoints, e.ID) }); at >= 0 {
				f.Traits = append(f.Traits, ipcg.Trait{Kind: ipcg.TraitNoConsumer, Node: f.Nodes[at].ID, Value: e.Address})
			}
		}
	}
}

func toleratesNoConsumer(o ipcg.Setting) bool {
	return o.Key == "failIfNoConsumers" && o.Value != "true" || o.Key == "discardIfNoConsumers" && o.Value != "false"
}

func localAddress(text string) string {
	u := parseURI(value{text: text})
	if u.scheme == "" {
		return u.text
	}
	return u.scheme + ":" + u.path
}

// consumed lists the addresses of all consumers and polls. They may hold placeholders: a template
// can be given any value, and the routes of files that were not asked for are not resolved.
func (p *project) consumed(flows []*ipcg.Flow) []string {
	var addresses []string
	lowered := map[string]bool{}
	for _, f := range flows {
		lowered[f.File] = true
		for _, e := range f.Endpoints {
			if e.Direction == ipcg.Sender || e.Channel == "" && !hasSimple(e.Address) && !strings.Contains(e.Address, "{{") {
				addresses = append(addresses, localAddress(e.Address))
			}
		}
	}
	for _, f := range p.files {
		for _, route := range camelid.Routes(f.File) {
			for _, from := range route.Node.Named("from") {
				if !lowered[f.name] || route.Template != nil {
					addresses = append(addresses, localAddress(from.Attr("uri")))
				}
			}
		}
	}
	slices.Sort(addresses)
	return slices.Compact(addresses)
}

// mayBe reports whether a consumer's address can be the given one, once its placeholders have values.
func mayBe(consumer, address string) bool {
	before, _, open := strings.Cut(consumer, "{{")
	return consumer == address || open && strings.HasPrefix(address, before)
}

// codeMentions reports whether a program that holds no readable route names an address: it may
// consume from it through an annotation, a template or another DSL.
func (p *project) codeMentions(address string) bool {
	return slices.ContainsFunc(p.artifact.Files.Names(), func(name string) bool {
		if strings.EqualFold(path.Ext(name), ".xml") { // CXF's own transport
			data, _ := p.artifact.Files.Read(name)
			return bytes.Contains(data, []byte("camel://"+address))
		}
		if !slices.Contains([]string{".java", ".groovy", ".kt", ".kts", ".scala", ".js", ".jsh"}, strings.ToLower(path.Ext(name))) {
			return false
		}
		data, _ := p.artifact.Files.Read(name) // one that cannot be read is reported, if it matters
		if !bytes.Contains(data, []byte(address)) {
			return false
		}
		hasRoutes := slices.ContainsFunc(p.files, func(f *file) bool { return f.name == name })
		return !hasRoutes || bytes.Contains(data, []byte("@Consume")) || bytes.Contains(data, []byte("ConsumerTemplate"))
	})
}
