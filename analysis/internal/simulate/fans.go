package simulate

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/simulate/payload"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/analysis/internal/translate"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// split cuts the body. The seed decides how many parts a symbolic one has.
func (a *attempt) split() {
	parts, known := a.cut()
	if a.failure != nil {
		return
	}
	if known {
		a.say("splits the message into %d parts", len(parts))
	} else {
		for i := range 1 + a.guess(2) {
			parts = append(parts, a.unknown("part "+strconv.Itoa(i+1)+" of "+a.origin()))
		}
		a.say("cannot be run, and the seed decides that there are %d parts", len(parts))
	}
	a.parts[a.run] = parts
}

func (a *attempt) cut() (parts []term.Term, known bool) {
	n, e, subject := a.node, nodes.Expression(a.node, "split"), a.body()
	if e != nil && e.Tree != nil && n.Operation != "xpath" {
		subject = a.evaluate(e, asIs)
	}
	if items, ok := a.marked(subject, listMark); ok {
		return items, true
	}
	if term.Missing(subject) && e != nil && e.Language == "tokenize" {
		a.fail("java.lang.NullPointerException", a.Text("source"))
	}
	text, concrete := a.spell(subject)
	if !concrete {
		return nil, false
	}
	texts, known := a.cutText(text, e)
	for _, text := range texts {
		parts = append(parts, a.text(text))
	}
	return parts, known
}

var separators = strings.NewReplacer(`\n`, "\n", `\r`, "\r", `\t`, "\t")

func (a *attempt) cutText(text string, e *ipcg.Expression) (parts []string, known bool) {
	n := a.node
	group, _ := strconv.Atoi(nodes.Argument(n, "group"))
	group = max(group, 1)
	token := separators.Replace(nodes.Argument(n, "token"))
	if n.Operation == "idoc" {
		e = &ipcg.Expression{Language: "xpath", Basic: nodes.Argument(n, "path")}
	}
	switch {
	case n.Operation == "zip":
		parts, err := payload.Unzip(text)
		return parts, a.succeeds(err)
	case n.Operation == "lines":
		return payload.Group(payload.Tokens(strings.ReplaceAll(text, "\r\n", "\n"), "\n"), group, "\n"), true
	case e == nil:
		return nil, false
	case e.Language == "xpath":
		selection, ok := a.selection(e)
		if ok && nodes.Argument(n, "envelope") == "true" {
			parts, err := selection.Enveloped(group)
			return parts, a.succeeds(err)
		}
		return payload.Group(selection.Items(), group, ""), ok
	case e.Language == "tokenize":
		if token == "" || nodes.Argument(n, "end-token")+nodes.Argument(n, "xml")+nodes.Argument(n, "regex") != "" || strings.Contains(token, "${") {
			return nil, false
		}
		if parts = payload.Tokens(text, token); nodes.Argument(n, "skip-first") == "true" {
			parts = parts[min(len(parts), 1):]
		}
		return payload.Group(parts, group, token), true
	case e.Tree != nil:
		return payload.Tokens(text, separators.Replace(cmp.Or(nodes.Argument(n, "delimiter"), ","))), true
	}
	return nil, false
}

// nextCopy gives a copy its part.
func (s *simulator) nextCopy(run semantics.Run, msg *semantics.Message) {
	index, _ := run.Count.Int()
	parts := s.parts[run.Term]
	if run.Node.Type == ipcg.Fork || index >= len(parts) {
		s.trace(run.Node, "starts branch %d", index+1)
		return
	}
	msg.Values[semantics.Payload] = parts[index]
	s.set(msg, ipcg.Named(ipcg.Property, "CamelSplitIndex"), run.Count)
	s.set(msg, ipcg.Named(ipcg.Property, "CamelSplitSize"), term.Of(len(parts)))
	s.set(msg, ipcg.Named(ipcg.Property, "CamelSplitComplete"), term.Bool(index == len(parts)-1))
	s.trace(run.Node, "starts part %d with %s", index+1, s.brief(parts[index]))
}

// gather combines the bodies of the copies, which the net has listed in the payload.
func (a *attempt) gather() {
	for at, value := range a.in.Values {
		a.out.Values[at] = a.settle(value)
	}
	var bodies []term.Term
	for args, ok := a.marked(a.body(), translate.Part); ok; args, ok = a.marked(args[0], translate.Part) {
		bodies = append(bodies, args[3])
	}
	slices.Reverse(bodies)
	switch {
	case a.node.Own.Opaque != "":
		a.cannotRun()
	case len(bodies) > 0:
		a.replaceBody(a.combine(a.node.Operation, bodies))
	}
}

// combine makes one body of several.
func (a *attempt) combine(operation string, bodies []term.Term) term.Term {
	switch operation {
	case "latest":
		return bodies[len(bodies)-1]
	case "original":
		return bodies[0]
	case "list":
		return a.list(slices.DeleteFunc(slices.Clone(bodies), func(x term.Term) bool { return term.Missing(a.settle(x)) }))
	case "concatenate":
		return a.join(bodies...)
	case "combine", "combine-numbered":
		texts := payload.Envelope(len(bodies), operation == "combine-numbered")
		parts := []term.Term{a.Text(texts[0])}
		for i, body := range bodies {
			if text, concrete := a.spell(body); concrete {
				if bare, err := payload.Bare(text); a.succeeds(err) {
					body = a.Text(bare)
				}
			}
			parts = append(parts, body, a.Text(texts[i+1]))
		}
		return a.join(parts...)
	}
	return a.unknown(strconv.Itoa(len(bodies)) + " bodies combined by " + label(a.node))
}
