package camelsource

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/internal/camelmerge"
	"github.com/reco/reco/internal/cameltree"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// blueprint tells how a kind of step is spelled.
type blueprint struct {
	element string
	// attributes lists "argument=attribute".
	attributes string
	// role is that of the expression which the element must hold, if any.
	role string
}

// blueprints are the steps by pattern and operation, or by pattern alone.
var blueprints = map[string]blueprint{
	"xslt xslt":             {element: "to"},
	"content-filter xslt":   {element: "to"},
	"process-call call":     {element: "to"},
	"splitter":              {element: "split", attributes: "streaming=streaming", role: "split"},
	"multicast":             {element: "multicast"},
	"claim-check push":      {element: "claimCheck", attributes: "filter=filter"},
	"claim-check pop":       {element: "claimCheck", attributes: "filter=filter"},
	"aggregator":            {element: "aggregate", attributes: "size=completionSize timeout-ms=completionTimeout interval-ms=completionInterval"},
	"delay throttle":        {element: "throttle", attributes: "period-ms=timePeriodMillis reject=rejectExecution", role: "limit"},
	"delay threads":         {element: "threads", attributes: "threads=poolSize max-threads=maxPoolSize"},
	"block circuit-breaker": {element: "circuitBreaker"},
}

var strategies = map[string]string{"latest": "UseLatest", "original": "UseOriginal", "list": "GroupedBody"}

// build returns the element for a new step. gather is the node that closes it, if it is a fan.
func (r *route) build(step, gather *ipcg.Node) (*node, error) {
	if step == nil {
		return nil, errors.New("the edit carries no step")
	}
	n, err := element(step)
	if err != nil {
		return nil, err
	}
	n.Attrs = append(cameltree.New("", "id", step.ID).Attrs, n.Attrs...)
	r.steps[step.ID] = n
	switch {
	case step.Operation == "xslt":
		n.Set("uri", "xslt:"+cmp.Or(r.resources[step.Resource], step.Resource))
	case step.Pattern == ipcg.PatternProcessCall && step.Invokes != nil:
		n.Set("uri", "direct:"+step.Invokes.Scope)
	case step.Pattern == ipcg.PatternClaimCheck:
		n.Set("operation", strings.ToUpper(step.Operation[:1])+step.Operation[1:])
	case step.Pattern == ipcg.PatternAggregator:
		key, err := expression(step, "correlation")
		if err != nil {
			return nil, err
		}
		return n, setStrategy(n.Add(cameltree.New("correlationExpression").Add(key)), step.Operation)
	case step.Operation == "circuit-breaker":
		failFast(n, step)
	case step.Fan != nil:
		return n, closeFan(n, *step.Fan, gather)
	}
	return n, nil
}

func element(step *ipcg.Node) (*node, error) {
	if step.Pattern == ipcg.PatternModifier {
		return modifier(step)
	}
	b, ok := blueprints[string(step.Pattern)+" "+step.Operation]
	if !ok {
		if b, ok = blueprints[string(step.Pattern)]; !ok {
			return nil, fmt.Errorf("no step of Camel is a %s %s", step.Operation, step.Pattern)
		}
	}
	n := cameltree.New(b.element)
	for pair := range strings.FieldsSeq(b.attributes) {
		name, attribute, _ := strings.Cut(pair, "=")
		for _, a := range step.Arguments {
			if a.Key == name {
				n.Set(attribute, a.Value)
			}
		}
	}
	if b.role == "" {
		return n, nil
	}
	e, err := expression(step, b.role)
	return n.Add(e), err
}

// modifier spells a step with one row, which is all that every release takes.
func modifier(step *ipcg.Node) (*node, error) {
	if len(step.Assignments) != 1 {
		return nil, errors.New("a step of Camel sets one element")
	}
	row := step.Assignments[0]
	noun := map[ipcg.Kind]string{ipcg.Payload: "Body", ipcg.Header: "Header", ipcg.Property: "Property", ipcg.Variable: "Variable"}[row.Target.Kind]
	switch {
	case noun == "" || row.Target.Wild || row.Value == nil && noun == "Body":
		return nil, fmt.Errorf("no step of Camel changes the %s so", row.Target)
	case row.Value == nil:
		return cameltree.New("remove"+noun, "name", row.Target.Name), nil
	}
	value, err := language(row.Value)
	if err == nil && row.Convert != "" {
		value.Set("resultType", row.Convert)
	}
	return cameltree.New("set"+noun, "name", row.Target.Name).Add(value), err
}

func expression(step *ipcg.Node, role string) (*node, error) {
	if e := nodes.Expression(step, role); e != nil {
		return language(e)
	}
	return nil, fmt.Errorf("the new step has no %s expression", role)
}

func language(e *ipcg.Expression) (*node, error) {
	name := e.Language
	switch name {
	case "property":
		name = "exchangeProperty"
	case "constant", "simple", "xpath", "jsonpath", "header", "variable":
	default:
		return nil, fmt.Errorf("no expression can be written in %s", name)
	}
	n := cameltree.NewText(name, cmp.Or(e.Raw, e.Text))
	if n.Text != strings.TrimSpace(n.Text) {
		n.Set("trim", "false")
	}
	for _, ns := range e.Namespaces {
		n.Namespaces = append(n.Namespaces, cameltree.Attr{Name: ns.Key, Value: ns.Value})
	}
	return n, nil
}

// failFast makes a breaker fail while it is open, if the step says so, and leaves that failure to the
// route's handlers. It opens after some failures in a row.
func failFast(n *node, step *ipcg.Node) {
	const inARow = "5"
	if !slices.Contains(step.Arguments, ipcg.Setting{Key: "when-open", Value: "fail"}) {
		return
	}
	config := cameltree.New("resilience4jConfiguration", "throwExceptionWhenHalfOpenOrOpenState", "true",
		"failureRateThreshold", "100", "slidingWindowSize", inARow, "minimumNumberOfCalls", inARow)
	for _, a := range step.Arguments {
		if a.Key == "retry-after" {
			config.Set("waitDurationInOpenState", a.Value)
		}
	}
	n.Set("inheritErrorHandler", "true").Add(config)
}

// closeFan picks the strategy that leaves what the gather says.
func closeFan(n *node, fan ipcg.Fan, gather *ipcg.Node) error {
	if fan.Parallel {
		n.Set("parallelProcessing", "true")
	}
	if fan.StopOnError {
		n.Set("stopOnException", "true")
	}
	if gather == nil || gather.Gather == nil {
		return fmt.Errorf("a %s must be put around steps", n.Name)
	}
	if strategy, ok := camelmerge.Of(gather.Arguments); ok && gather.Operation == ipcg.MergeChanges {
		n.Set("aggregationStrategy", "#class:"+camelmerge.Package+"."+strategy.Class())
		return nil
	}
	usual := ipcg.SurvivorLatest
	if n.Name == "split" {
		usual = ipcg.SurvivorOriginal
	}
	if gather.Operation == "" && *gather.Gather == (ipcg.Gather{Payload: usual, State: usual}) {
		return nil
	}
	return setStrategy(n, gather.Operation)
}

func setStrategy(n *node, operation string) error {
	if strategies[operation] == "" {
		return fmt.Errorf("no strategy of Camel merges by %q", operation)
	}
	n.Set("aggregationStrategy", "#class:org.apache.camel.processor.aggregate."+strategies[operation]+"AggregationStrategy")
	return nil
}
