package camel

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/reco/reco/internal/cameltree"
	"github.com/reco/reco/ipcg"
)

// routeName is an id in the place where it must be unique.
type routeName struct {
	id string
	// context is set for a route in a Camel context of its own, or one that code may start alone. The others
	// share that of their folder: other folders often hold variants that never run together with them.
	context *cameltree.Node
	folder  string
}

// discovered matches the annotations by which Spring and CDI find a route builder on their own.
var discovered = regexp.MustCompile(`@(Component|Service|Configuration|ApplicationScoped|Singleton)\b`)

// claimID notes the id of a route, and tells the flow if an earlier route has it.
func (b *builder) claimID() {
	id := strings.TrimSpace(b.route.Node.Attr("id"))
	if id == "" || b.route.Template != nil || strings.Contains(id, "{{") {
		return
	}
	startedByCode := isTest(b.flow) || b.file.DSL == cameltree.Java && !discovered.MatchString(b.file.Text)
	name := routeName{id: id, folder: path.Dir(b.file.name)}
	if slices.Contains([]string{"camelContext", "Integration"}, b.route.Context.Spelling) || startedByCode {
		name.context = b.route.Context
	}
	if first, taken := b.claimed[name]; taken {
		b.flow.Traits = append(b.flow.Traits, ipcg.Trait{Kind: ipcg.TraitTakenID, Value: first})
		return
	}
	b.claimed[name] = b.file.name
}
