package translate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

type builder func(*translator, *ipcg.Node) steps

const storeNote = "stores and variables are files in the folder store.folder; they start empty, and never expire"

// kinds holds the steps by pattern and operation, or by pattern alone.
var kinds = map[string]builder{
	"start": nothing, "timer": nothing, "join": nothing, "router": nothing, "multicast": nothing, "content-modifier": nothing,
	"end": (*translator).end,

	"process-call":          (*translator).processCall,
	"block/":                (*translator).processCall,
	"block/circuit-breaker": (*translator).circuitBreaker,
	"loop":                  (*translator).loop,
	"idempotent":            (*translator).idempotent,

	"request-reply":    (*translator).receiver,
	"send":             (*translator).send,
	"content-enricher": (*translator).enricher,

	"script/groovy":           (*translator).script,
	"xslt":                    (*translator).xslt,
	"content-filter/xslt":     (*translator).xslt,
	"mapping/message-mapping": (*translator).mapping,
	"validator/xsd":           (*translator).validator,
	"content-filter/select":   (*translator).filter,

	"converter/json-to-xml": (*translator).json,
	"converter/xml-to-json": (*translator).json,
	"converter/xml-to-csv":  (*translator).csv,
	"converter/clean-xml":   (*translator).cleanXML,

	"encoder/base64":   format("marshal", "base64"),
	"decoder/base64":   format("unmarshal", "base64"),
	"encoder/gzip":     format("marshal", "gzipDeflater"),
	"decoder/gzip":     format("unmarshal", "gzipDeflater"),
	"encoder/zip":      format("marshal", "zipFile"),
	"decoder/zip":      format("unmarshal", "zipFile"),
	"signer/signature": (*translator).sign,

	"store/write-variables": nothing,
	"store/put":             store("put", "id", "overwrite", "headers"),
	"store/get":             store("get", "id", "delete", "fail-if-missing"),
	"store/select":          store("select", "limit", "delete"),
	"store/delete":          store("delete", "id"),

	"claim-check":    (*translator).claimCheck,
	"delay/throttle": (*translator).throttle,
	"delay/delay":    (*translator).delay,
	"log":            (*translator).log,
}

// step translates a node with at most one successor.
func (t *translator) step(n *ipcg.Node) steps {
	built, _ := t.attempt(n, func() steps {
		build := kinds[string(n.Pattern)+"/"+n.Operation]
		if build == nil {
			build = kinds[string(n.Pattern)]
		}
		switch {
		case build == nil:
			return t.refuse("%s has no counterpart", describe(n))
		case n.Own.Opaque != "" && (n.Pattern == ipcg.PatternModifier || n.Operation == "write-variables"):
			return t.refuse("%s", n.Own.Opaque)
		}
		return append(build(t, n), t.assignments(n)...)
	})
	return built
}

func describe(n *ipcg.Node) string {
	if n.Pattern == ipcg.PatternUnknown {
		return "a step of the kind " + cmp.Or(n.Origin.Kind, "unknown")
	}
	return strings.TrimSpace("the " + string(n.Pattern) + " " + cmp.Or(n.Operation, n.Origin.Kind))
}

func nothing(*translator, *ipcg.Node) steps { return nil }

func format(direction, name string) builder {
	return func(*translator, *ipcg.Node) steps { return steps{el(direction).Add(el(name))} }
}

// arguments returns those of a node as settings for a support class.
func (t *translator) arguments(n *ipcg.Node, keys ...string) (settings []string) {
	for _, key := range keys {
		settings = append(settings, key, t.raw(n, key))
	}
	return settings
}

func store(method string, keys ...string) builder {
	return func(t *translator, n *ipcg.Node) steps {
		owner := t.Name
		if strings.EqualFold(nodes.Argument(n, "visibility"), "global") {
			owner = "global"
		}
		if strings.EqualFold(nodes.Argument(n, "store")+"/", variableStore) {
			return t.refuse("reaching variables through their data store has no counterpart")
		}
		t.differs(storeNote)
		if nodes.Argument(n, "delete") == "true" {
			t.differs("entries are deleted when they are read, and not only once the message has succeeded")
		}
		return t.bean("Stores", method, slices.Concat([]string{"owner", owner}, t.arguments(n, "store"), t.arguments(n, keys...))...)
	}
}

func (t *translator) filter(n *ipcg.Node) steps {
	return t.bean("Xml", "filter", append(t.path(nodes.Expression(n, "filter"), nodes.Argument(n, "path")), "type", nodes.Argument(n, "type"))...)
}

func (t *translator) json(n *ipcg.Node) steps {
	lists := map[string][]string{}
	for _, a := range n.Arguments {
		if value := strings.TrimSpace(a.Value); value != "" && value != "=" {
			lists[a.Key] = append(lists[a.Key], value)
		}
	}
	list := func(key string) string { return verbatim + t.expand(strings.Join(lists[key], " "), anyValue) }
	settings := append(t.arguments(n, "namespaces", "separator"), "prefixes", list("prefix"))
	if n.Operation == "json-to-xml" {
		return t.bean("Json", "toXml", append(settings, t.arguments(n, "root", "root-namespace")...)...)
	}
	settings = append(settings, t.arguments(n, "suppress-root", "streaming", "arrays", "charset")...)
	return t.bean("Json", "fromXml", append(settings, "paths", list("array"))...)
}

func (t *translator) csv(n *ipcg.Node) steps {
	if nodes.Argument(n, "parent") == "true" || nodes.Argument(n, "attributes") == "true" {
		return t.refuse("a conversion to CSV with attributes or the parent element has no counterpart")
	}
	t.differs("fields are quoted only where they hold the separator, a quote or a line break, and lines end in a line feed")
	return t.bean("Xml", "toCsv", append(t.path(nodes.Expression(n, "records"), nodes.Argument(n, "path")), t.arguments(n, "separator", "header")...)...)
}

func (t *translator) cleanXML(n *ipcg.Node) steps {
	if handling := nodes.Argument(n, "invalid-characters"); nodes.Argument(n, "remove-dtd") == "true" || strings.Contains(strings.ToLower(handling), "subst") {
		return t.refuse("removing DTDs or replacing characters has no counterpart")
	}
	return t.bean("Xml", "clean", t.arguments(n, "remove-declaration", "invalid-characters")...)
}

func (t *translator) sign(n *ipcg.Node) steps {
	digest, cipher, _ := strings.Cut(nodes.Argument(n, "algorithm"), "/")
	if !strings.HasPrefix(digest, "SHA") || !slices.Contains([]string{"RSA", "DSA", "ECDSA"}, cipher) {
		return t.refuse("the signature algorithm %s has no counterpart", nodes.Argument(n, "algorithm"))
	}
	t.demand("keystore.file")
	t.demand("keystore.password")
	key := t.raw(n, "key")
	if p := reference.FindString(key); p != "" && t.parameter(p) != nil {
		t.define(t.Name+"."+t.name("property", t.parameter(p).Name, t.parameter(p).Name), t.parameter(p).Value) // an alias is no secret
	}
	return t.bean("Keys", "sign", "key", key, "algorithm", digest+"with"+cipher, "header", t.raw(n, "header"))
}

var claimOperations = map[string]string{"set": "Set", "get": "Get", "get-and-remove": "GetAndRemove", "push": "Push", "pop": "Pop"}

func (t *translator) claimCheck(n *ipcg.Node) steps {
	operation, key, filter := claimOperations[strings.ToLower(n.Operation)], nodes.Argument(n, "key"), nodes.Argument(n, "filter")
	if operation == "" || !isData(key+filter) {
		return t.refuse("%s has no counterpart", describe(n))
	}
	return steps{el("claimCheck", "operation", operation, "key", key, "filter", filter)}
}

func (t *translator) number(n *ipcg.Node, key string) string {
	value := nodes.Argument(n, key)
	if value == "" || strings.Trim(value, "0123456789") != "" {
		t.refuse("the argument %s is no whole number", key)
	}
	return value
}

func (t *translator) throttle(n *ipcg.Node) steps {
	return steps{el("throttle", "timePeriodMillis", t.number(n, "period-ms")).Add(text("constant", t.number(n, "limit")))}
}

func (t *translator) delay(n *ipcg.Node) steps {
	return steps{el("delay").Add(text("constant", t.number(n, "ms")))}
}

func (t *translator) log(n *ipcg.Node) steps {
	if len(n.Expressions) != 1 {
		return t.refuse("the log step has no message")
	}
	return steps{el("setVariable", "name", "message").Add(t.value(n.Expressions[0], "")), el("log", "message", "${variable.message}")}
}
