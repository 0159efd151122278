package verify_test

import (
	"strings"
	"testing"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/verify"
	"github.com/reco/reco/importers/camel"
	"github.com/reco/reco/internal/cameltest"
	"github.com/reco/reco/ipcg"
)

// A receiver sees a header as it was first spelled.
func TestTheSpellingOfAHeaderCounts(t *testing.T) {
	set := func(name, value string) string {
		return `<setHeader name="` + name + `"><constant>` + value + `</constant></setHeader>`
	}
	const remove, send = `<removeHeader name="key"/>`, `<to uri="kafka:out"/>`
	for _, c := range []struct {
		before, after string
		want          analysis.Verdict
	}{
		{set("Key", "1") + set("key", "2"), set("key", "2"), analysis.Unproven},
		{set("Key", "2"), set("key", "2"), analysis.Unproven},
		{remove + set("key", "2"), set("key", "2"), analysis.Unproven},
		{set("Key", "1") + set("KEY", "1") + set("key", "2"), set("Key", "1") + set("key", "2"), analysis.Equivalent},
		{set("Key", "1") + remove + set("key", "2"), remove + set("key", "2"), analysis.Equivalent},
		{set("key", "1") + set("key", "2"), set("key", "2"), analysis.Equivalent},
	} {
		got := verify.Flows(route(t, c.before+send), route(t, c.after+send), nil)
		if got.Verdict != c.want || got.Verdict == analysis.Unproven && !strings.Contains(got.Reason, "spelling") {
			t.Errorf("%s\n%s\n%+v", c.before, c.after, got)
		}
	}
}

// A fallback starts from the exchange as it was before the breaker's block.
func TestAFallbackSeesEarlierPropertiesAndVariables(t *testing.T) {
	for tag, read := range map[string]string{"setProperty": "${exchangeProperty.p}", "setVariable": "${variable.p}"} {
		set := func(value string) string {
			return "<" + tag + ` name="p"><constant>` + value + "</constant></" + tag + ">"
		}
		for message, seen := range map[string]bool{read: true, "sorry": false} {
			rest := "<circuitBreaker>" + set("2") + `<to uri="kafka:a"/><onFallback><log message="` + message + `"/></onFallback></circuitBreaker>` + set("3")
			if got := verify.Flows(routeFrom(t, "kafka:in", set("1")+rest), routeFrom(t, "kafka:in", rest), nil); (got.Verdict == analysis.Equivalent) == seen {
				t.Errorf("%s\n%+v", rest, got)
			}
		}
	}
}

func route(t *testing.T, steps string) *ipcg.Index {
	t.Helper()
	return routeFrom(t, "direct:in", steps)
}

func routeFrom(t *testing.T, uri, steps string) *ipcg.Index {
	t.Helper()
	flows, _ := camel.New().Import(nil, cameltest.Project(t, map[string]string{"r.xml": cameltest.Route(uri, steps)}))
	return flows[0].Index()
}

// Camel tells each pair apart, or cannot, by where a failure or a stop goes.
func TestVerdictsThatDependOnHowCamelLeavesABlock(t *testing.T) {
	const (
		handler       = `<onException><exception>java.lang.Exception</exception><log message="handled"/></onException>`
		try           = `<doTry><to uri="mock:a"/><doFinally><log message="last"/></doFinally></doTry>`
		set           = `<setBody><constant>x</constant></setBody>`
		a, b          = `<to uri="kafka:a"/>`, `<to uri="kafka:b"/>`
		when, counter = "<choice><when><header>h</header>", `<bean beanType="shop.Counter"/>`
		stopped       = "<doTry>" + a + "<doFinally><stop/></doFinally></doTry>"
		once          = `<idempotentConsumer skipDuplicate="false" completionEager="true"><header>id</header>`
		index         = `<setHeader name="n"><exchangeProperty>CamelMulticastIndex</exchangeProperty></setHeader>`
		id            = `<log message="${exchangeId}"/>`
		catch         = `<throwException exceptionType="java.lang.IllegalStateException" message="no"/>` +
			`<doCatch><exception>java.lang.RuntimeException</exception>` + set + `</doCatch></doTry>`
	)
	failover := func(branches ...string) string {
		return "<loadBalance><failoverLoadBalancer/><pipeline>" + strings.Join(branches, "</pipeline><pipeline>") + "</pipeline></loadBalance>"
	}
	for _, c := range []struct {
		before, after string
		never         analysis.Verdict
	}{
		{handler + try, handler + "<pipeline>" + try + "</pipeline>", analysis.Equivalent},
		{"<doTry>" + set + "<stop/><doFinally>" + set + "</doFinally></doTry>", "<doTry><stop/><doFinally>" + set + "</doFinally></doTry>", analysis.Equivalent},
		{failover(a+b, b+b), failover(a, b) + b, analysis.Equivalent},
		{when + counter + "</when><otherwise>" + counter + "</otherwise></choice>", counter, analysis.Equivalent},
		{handler + "<step>" + stopped + "</step>", handler + "<step>" + strings.Replace(stopped, "<stop/>", "", 1) + "</step><stop/>", analysis.Equivalent},
		{failover(a + b), failover(a) + b, analysis.Equivalent},
		{once + a + b + "</idempotentConsumer>", once + a + "</idempotentConsumer>" + b, analysis.Equivalent},
		{"<multicast><pipeline>" + index + a + "</pipeline><pipeline>" + index + b + "</pipeline></multicast>", index + "<multicast>" + a + b + "</multicast>", analysis.Equivalent},
		{id + "<multicast>" + id + "</multicast>", id + id, analysis.Equivalent},
		{`<step id="a"><log message="${stepId}"/></step>`, `<step id="b"><log message="${stepId}"/></step>`, analysis.Equivalent},
		{"<doTry>" + catch, "<doTry>" + strings.Replace(set, "x", "y", 1) + catch, analysis.Different},
	} {
		if got := verify.Flows(route(t, c.before), route(t, c.after), nil); got.Verdict == c.never {
			t.Errorf("%s\n%s\n%+v", c.before, c.after, got)
		}
	}
}

func TestThePropertiesOfAPipeCount(t *testing.T) {
	pipe := func(broker string) *ipcg.Index {
		flows, _ := camel.New().Import(nil, cameltest.Project(t, map[string]string{"p.yaml": `apiVersion: camel.apache.org/v1
kind: Pipe
metadata: {name: p}
spec:
  integration:
    traits:
      camel:
        properties: [camel.component.kafka.brokers=` + broker + `]
  source: {uri: "timer:tick"}
  sink: {uri: "kafka:out"}
`}))
		return flows[0].Index()
	}
	if got := verify.Flows(pipe("a"), pipe("b"), nil); got.Verdict != analysis.Unproven {
		t.Errorf("%+v", got)
	}
}
