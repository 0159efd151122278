package simulate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reco/reco/analysis/internal/dbnet"
	"github.com/reco/reco/analysis/internal/exception"
	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/analysis/internal/translate"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// unboundedRetries is how often a step is tried again where the model knows no bound.
const unboundedRetries = 3

// before notes the token of a transition. One that takes a timer and has an output is a timeout.
func (s *simulator) before(in dbnet.Token, hasOutput bool) {
	s.attempt, s.pending, s.undoings = nil, nil, nil
	timer, expires := in.(translate.Timer)
	if !expires {
		s.token = in.(translate.Token)
	} else if s.token = timer.Token; hasOutput {
		s.release(groupKey{s.Node(s.token.Place), timer.Correlation}, "timeout")
	}
}

// after traces the failure of a step.
func (s *simulator) after(firing dbnet.Firing) {
	if !firing.Abort {
		return
	}
	n, cause := s.Node(s.token.Place), firing.Rollback[0].(translate.Token).Exit.Cause
	if s.failures[cause] == nil {
		a := s.newAttempt(nil, cause, s.token.Message)
		if n.Type == ipcg.Condition {
			a.fail(exception.Exception, s.Text("no route fits"))
		}
		a.fail(exception.Exception, s.Text("the flow ends in an error at "+label(n)))
		s.failures[cause] = a.failure
	}
	s.trace(n, "fails with %s", s.failures[cause].Failure)
}

// String spells a failure as Java does.
func (f Failure) String() string { return strings.TrimSuffix(f.Type+": "+f.Message, ": ") }

// Value implements [semantics.Evaluator].
func (s *simulator) Value(run semantics.Run) (term.Term, bool) {
	return s.work(run.Program, run.Term, run.Before).yield, true
}

// Effect implements [semantics.Evaluator]. It replaces all that the machine has guessed.
func (s *simulator) Effect(run semantics.Run, _ bool, after *semantics.Message) {
	n := run.Node
	switch {
	case run.Whole() && (n.Fan != nil || n.Type == ipcg.Fork) && run.Count != term.Absent:
		copy(after.Values, run.Before.Values)
		s.nextCopy(run, after)
	case run.Whole() && n.Pattern == ipcg.PatternAggregator && n.Invokes == nil:
		s.emit(n, after)
	case run.Whole() && n.Pattern == ipcg.PatternLoop:
		copy(after.Values, run.Before.Values)
		s.set(after, ipcg.Named(ipcg.Property, "CamelLoopIndex"), run.Count)
	case run.Whole() && n.Pattern == ipcg.PatternAggregator:
		copy(after.Values, run.Before.Values)
	case run.Row != nil && s.attempt != nil: // a row with a computed name has two runs
		copy(after.Values, s.work(run.Program, cmp.Or(s.rowRun(run), run.Term), run.Before).out.Values)
	default:
		copy(after.Values, s.work(run.Program, run.Term, run.Before).out.Values)
	}
}

func (s *simulator) rowRun(run semantics.Run) term.Term {
	if s.attempt.program == run.Program {
		return s.attempt.run
	}
	return term.Absent
}

// Observe implements [semantics.Oracle].
func (s *simulator) Observe(e semantics.Event) bool {
	run, args := e.Run, s.Args(e.Run.Term)
	switch last := args[len(args)-1]; run.Name {
	case "":
		s.work(run.Program, run.Term, run.Before)
	case translate.Reply:
		s.finish(Outcome{Status: Completed, Reply: s.state(run.Before, run.Own.Reads)})
	case translate.Failure:
		s.finish(Outcome{Status: Failed, Reply: s.state(run.Before, run.Own.Reads), Failure: &s.cause(last).Failure})
	case translate.LostFailure:
		s.trace(nil, "nobody waits for the copy that has failed with %s", s.cause(last).Failure)
	case translate.Transaction:
		s.endTransaction(last == term.Of(int(translate.Failed)))
	}
	return true
}

func (s *simulator) cause(x term.Term) *failure {
	return cmp.Or(s.failures[s.settle(x)], &failure{Failure: Failure{Type: exception.Exception}})
}

func (s *simulator) finish(o Outcome) {
	s.result.Messages[s.number()-1] = o
	s.endMessage(o.Status == Failed)
	s.trace(nil, "the message has %s", o.Status)
}

// Decide implements [semantics.Oracle].
func (s *simulator) Decide(q semantics.Question) (yes, known bool) {
	switch q.Topic {
	case semantics.Holds:
		yes = s.newAttempt(q.Program, q.About, q.Message).holds(q.About)
	case semantics.Fails:
		a := s.work(q.Program, q.About, q.Message)
		yes = a.failure != nil
	case semantics.Catches:
		yes = s.catches(q)
	case semantics.More:
		yes = s.more(q)
	case semantics.Enters:
		yes = s.letsIn(q)
	case semantics.Precedes:
		yes = true
	case semantics.Unconfirmed:
		yes = s.departs(q)
	case semantics.Summarises:
	}
	return yes, true
}

// catches lets the first handler of a block that fits take a failure, and of a route the nearest in type.
func (s *simulator) catches(q semantics.Question) bool {
	f, h := s.cause(q.About), q.Handler
	distance, fits := exception.Distance(f.Type, h.Handler.Catches)
	switch {
	case !fits || f.final:
		return false
	case s.Index.Scope(h.Parent).Kind == ipcg.ScopeBlock:
		return true
	case s.routes[h.ID] != f.route:
		return false
	}
	return !slices.ContainsFunc(s.flow.Scopes, func(other *ipcg.Scope) bool {
		if other.Parent != h.Parent || other.Handler == nil {
			return false
		}
		a, when := s.newAttempt(nil, q.About, q.Message), other.Handler.When
		d, ok := exception.Distance(f.Type, other.Handler.Catches)
		return ok && d < distance && (when == nil || a.holds(a.evaluate(when, asTest)))
	})
}

func (s *simulator) more(q semantics.Question) bool {
	count, _ := q.Count.Int()
	if q.Program == nil {
		return count < unboundedRetries
	}
	n := q.Program.Node
	if _, known := s.parts[q.About]; !known && n.Fan == nil {
		rounds := 1 // of custom code around steps
		if n.Invokes.Count != nil {
			rounds += s.guess(2)
			s.trace(n, "the seed decides that %s is %d", s.brief(q.About), rounds)
		}
		s.parts[q.About] = make([]term.Term, rounds)
	}
	return count < len(s.parts[q.About])
}

func (s *simulator) letsIn(q semantics.Question) bool {
	if q.Program.Node.Pattern == ipcg.PatternAggregator {
		return s.newAttempt(q.Program, q.About, q.Message).hold()
	}
	enters, known := s.enters[q.About]
	return enters || !known
}

// departs answers as Camel behaves, which is what the net takes for usual, unless the model says otherwise.
func (s *simulator) departs(q semantics.Question) bool {
	if q.Handler == nil {
		n := s.Node(s.token.Place)
		return n != nil && n.Ending == ipcg.EndEscalate && s.Index.Scope(n.Scope).Kind == ipcg.ScopeLocal
	}
	roles := map[string]string{string(ipcg.ResumeFinish): "handled", string(ipcg.ResumeStep): "continued"}
	resume, resumes := strings.CutPrefix(q.Doubt, "a handler resumes by ")
	for _, n := range s.Index.Members(q.Handler.ID) {
		if e := nodes.Expression(n, roles[resume]); resumes && e != nil && n.Type == ipcg.Start {
			a := s.newAttempt(s.Program(n), q.Term, q.Message)
			return a.holds(a.evaluate(e, asTest))
		}
		if !resumes && nodes.Argument(n, "original") == "body" {
			return true
		}
	}
	return false
}
