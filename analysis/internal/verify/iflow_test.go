package verify_test

import (
	"testing"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/verify"
	it "github.com/reco/reco/internal/iflowtest"
)

// In each pair a tenant may tell the flows apart.
func TestIFlowsThatDifferSubtly(t *testing.T) {
	header := func(id, name, source, value string, more ...string) it.Step {
		return it.Modifier(id, it.Row(name, source, value, more...), "", "")
	}
	property := func(id, name, value string) it.Step { return it.Modifier(id, "", it.Row(name, "constant", value), "") }
	body := func(id, text string) it.Step { return it.Modifier(id, "", "", text) }
	call := func(id string, settings ...string) it.Step {
		return it.Task(id, "ExternalCall").Via("HTTP", append(settings, "httpAddressWithoutQuery", "https://h/p", "httpMethod", "POST")...)
	}
	script := func(code string, steps ...it.Step) *it.Flow {
		return it.Linear(append(steps, it.Activity("Run", "Script", "script", "a.groovy"))...).File("script/a.groovy", "def processData(message) { "+code+"; return message }")
	}
	with := func(f *it.Flow, add func(*it.Flow)) *it.Flow { add(f); return f }
	handled := func(f *it.Flow) {
		f.Process("Main").Handler("H", body("Tell", "${property.p}"), it.End("HEnd", "message"))
	}
	local := func(steps ...it.Step) func(*it.Flow) { return func(f *it.Flow) { f.Local("L", steps...) } }
	split := it.Activity("Split", "Splitter", "splitType", "GeneralSplitter", "exprType", "XPath", "splitExprValue", "/a/b")
	gather := it.Activity("Gather", "Gather", "aggregationAlgorithm", "concatenate-strategy")
	p1, p2, http, show := property("P1", "p", "1"), property("P2", "p", "2"), call("Call"), body("Show", "${property.p}")
	once := it.Activity("Once", "IdempotentProcessCall", "processId", "L", "sourceMessageID", "${header.id}", "skipOnDuplicate", "false")
	loop := it.Loop("Loop", "L", "${header.more} = 'y'", "9")
	for name, flows := range map[string][2]*it.Flow{
		"a handler reads":         {with(it.Linear(p1, http, p2), handled), with(it.Linear(http, p2), handled)},
		"a handler misses a call": {with(it.Linear(http), handled), with(with(it.Linear(it.Call("K", "L")), local(http)), handled)},
		"a header falls back":     {it.Linear(p1, header("H", "h", "expression", "${header.p}")), it.Linear(header("H", "h", "expression", "${header.p}"))},
		"a dotted name":           {it.Linear(p1, body("B", "${property.p.trim()}")), it.Linear(body("B", "${property.p.trim()}"))},
		"a computed name":         {it.Linear(p1, body("B", "${property.${header.n}}")), it.Linear(body("B", "${property.${header.n}}"))},
		"an XPath variable":       {it.Linear(p1, header("H", "h", "xpath", "/a[@n=$p]")), it.Linear(header("H", "h", "xpath", "/a[@n=$p]"))},
		"an adapter's field":      {it.Linear(p1, call("C", "credentialName", "${property.p}")), it.Linear(call("C", "credentialName", "${property.p}"))},
		"a type":                  {it.Linear(header("H", "h", "constant", "1")), it.Linear(header("H", "h", "constant", "1", "java.lang.Integer"))},
		"a body as a string":      {it.Linear(body("B", "${bodyAs(String)}"), http), it.Linear(http)},
		"a blank":                 {it.Linear(header("H", "h", "constant", "a")), it.Linear(header("H", "h", "constant", "a "))},
		"a new spelling":          {it.Linear(it.Modifier("D", it.Delete("h"), "", ""), header("H", "h", "constant", "1")), it.Linear(header("H", "h", "constant", "1"))},
		"a number range":          {it.Linear(it.Modifier("N", "", it.Row("n", "numberRange", "R"), "")), it.Linear()},
		"a monitored header":      {it.Linear(header("A", "SAP_Receiver", "constant", "a"), header("B", "SAP_Receiver", "constant", "b")), it.Linear(header("B", "SAP_Receiver", "constant", "b"))},
		"a stop":                  {it.Linear(property("S", "CamelRouteStop", "true"), property("G", "CamelRouteStop", "false"), http), it.Linear(property("G", "CamelRouteStop", "false"), http)},
		"after a gather":          {it.Linear(p1, split, p2, gather, show), it.Linear(split, p2, gather, show)},
		"into a splitter":         {it.Linear(p1, split, http, gather, show), it.Linear(split, p1, http, gather, show)},
		"the next round":          {with(it.Linear(loop), local(show, http, p1)), with(it.Linear(loop), local(show, http))},
		"the end of a process":    {with(it.Linear(once), local(http, call("Two"))), with(it.Linear(once, call("Two")), local(http))},
		"a script's map":          {script("message.setBody(message.properties.toString())", p1), script("message.setBody(message.properties.toString())")},
		"a script's condition":    {script("if (message.getBody(String)) message.setProperty('p', '2'); message.setBody(message.getProperty('p'))", p1), script("if (message.getBody(String)) message.setProperty('p', '2'); message.setBody(message.getProperty('p'))")},
		"a script's exchange":     {script("message.setBody(message.exchange.getProperty('p'))", p1), script("message.setBody(message.exchange.getProperty('p'))")},
		"a jar that has gone":     {script("message.setBody(shop.Prices.all())").File("lib/a.jar", "PK"), script("message.setBody(shop.Prices.all())")},
		"a parameter that reads":  {it.Linear(p1, body("B", "{{text}}")).Parameter("text", "${property.p}"), it.Linear(body("B", "{{text}}")).Parameter("text", "${property.p}")},
	} {
		var subjects [2]*subject
		for i, f := range flows {
			catalog := f.Catalog()
			subjects[i] = newSubject(catalog, catalog.Artifacts[0])
		}
		for i := range subjects {
			if verify.Flows(subjects[i].flows[0], subjects[1-i].flows[0], nil).Verdict == analysis.Equivalent {
				t.Errorf("%s counts as no change", name)
			}
		}
	}
}
