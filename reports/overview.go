package reports

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/internal/secrets"
)

// flowSummary is what stays in memory of a flow.
type flowSummary struct {
	identity
	Category, Parallel string
	Totals             totals
	// LatencyGain is the share of its latency that rewrites could save.
	LatencyGain float64
	// Page is the name of the flow's page in the report's folder.
	Page string
	// rules are the checks and rewrites that have something to say of it.
	rules []string
	ports []port

	// The overview takes these over.
	fixes           []*fix
	fresh           []freshFinding
	checks, reasons []*tally
}

// fix is all that one rule does, or suggests, for one flow.
type fix struct {
	Flow *flowSummary
	// Rewrite is the match that saves most, but with the savings of all.
	analysis.Rewrite
	Matches int
}

// Share is the part of its flow's cost that the fix saves.
func (f *fix) Share() float64 { return min(share(f.Saving, f.Flow.Totals.Cost.Before), 1) }

// Notable reports whether the fix saves enough of its flow's cost to be ranked by that.
func (f *fix) Notable() bool { return f.Share() >= 0.01 }

// byGain ranks notable savings first, and then the fixes that remove most steps.
func byGain(a, b *fix) int {
	if a.Notable() && b.Notable() {
		return byWorth(a.Rewrite, b.Rewrite)
	}
	return cmp.Or(one(b.Notable())-one(a.Notable()), b.StepsRemoved-a.StepsRemoved, byWorth(a.Rewrite, b.Rewrite))
}

// tally counts findings of one rule, or steps that are opaque for one reason.
type tally struct {
	Label        string
	Severity     analysis.Severity
	Count, Flows int
	// Example is the message of the first one, and Flow where it stands.
	Example string
	Flow    *flowSummary
}

// overview is the whole catalog at a glance.
type overview struct {
	Options              Options
	Totals               totals
	Flows                []*flowSummary
	Ready, Suggested     []*fix
	Checks, Reasons      []*tally
	All                  *evaluation
	Categories, Packages []*evaluation
	Map                  callMap
	Problems             []Problem
	Notes                []string
	// fresh are the first findings that the baseline lacks, the most severe first.
	fresh []freshFinding

	checks, reasons map[string]*tally
	pages           map[string]int
	models, listed  map[string]bool
}

func newOverview(options Options) *overview {
	return &overview{
		Options: options, checks: map[string]*tally{}, reasons: map[string]*tally{},
		pages: map[string]int{}, models: map[string]bool{}, listed: map[string]bool{},
	}
}

func summarize(r *record) *flowSummary {
	s := &flowSummary{identity: r.identity, Category: r.Category, Parallel: r.Parallel, Totals: r.totals, Page: pageStem(r.identity)}
	for _, w := range slices.SortedStableFunc(slices.Values(r.Rewrites), byWorth) {
		s.addRewrite(w)
	}
	for _, f := range r.Findings {
		s.checks = s.tally(s.checks, f.Rule, f.Severity, f.Message)
		if r.options != nil && r.options.Baseline && !f.Known {
			s.fresh = append(s.fresh, freshFinding{s, f})
		}
	}
	for _, step := range r.Steps {
		if step.Opaque && r.options != nil && (r.options.Format == Table || r.options.Folder != nil) { // no other form tells the reasons
			s.reasons = s.tally(s.reasons, reason(step), "", step.Why)
		}
	}
	for _, f := range s.fixes {
		s.rules = append(s.rules, f.Rule)
	}
	for _, t := range s.checks {
		s.rules = append(s.rules, t.Label)
	}
	slices.Sort(s.rules)
	s.rules, s.LatencyGain = slices.Compact(s.rules), latencyGain(r.Rewrites)
	return s
}

func (s *flowSummary) addRewrite(w analysis.Rewrite) {
	if w.Status == analysis.Rejected {
		return
	}
	for _, f := range s.fixes {
		if f.Rule == w.Rule && f.Status == w.Status && f.Verdict == w.Verdict {
			f.Saving += w.Saving
			f.StepsRemoved += w.StepsRemoved
			f.Matches++
			return
		}
	}
	w.Steps, w.Elements, w.Before, w.After = nil, nil, nil, nil
	s.fixes = append(s.fixes, &fix{Flow: s, Rewrite: w, Matches: 1})
}

func (s *flowSummary) tally(tallies []*tally, label string, severity analysis.Severity, example string) []*tally {
	for _, t := range tallies {
		if t.Label == label && t.Severity == severity {
			t.Count++
			return tallies
		}
	}
	return append(tallies, &tally{Label: label, Severity: severity, Count: 1, Flows: 1, Example: strings.Clone(example), Flow: s})
}

var (
	// namedFile allows for spaces in the name.
	namedFile   = regexp.MustCompile(`^(the \w+) [^:]*?\.[A-Za-z]\w+ `)
	namedBean   = regexp.MustCompile(`\b(the (?:bean|processor)) \S+$`)
	particulars = regexp.MustCompile(`"[^"]*"|“[^”]*”|[^\s"]*\w\.[A-Za-z]\w+|\d+`)
)

// reason is why a step is opaque, less the names and numbers that tell it from others of its kind.
func reason(step analysis.Step) string {
	why := step.Why
	if strings.HasPrefix(why, "the ") {
		why = namedFile.ReplaceAllString(why, "$1 … ")
	}
	if why, _, _ = strings.Cut(why, "; "); strings.Contains(why, "the bean ") || strings.Contains(why, "the processor ") {
		why = namedBean.ReplaceAllString(why, "$1 …")
	}
	if strings.ContainsAny(why, `"“.0123456789`) {
		why = particulars.ReplaceAllString(why, "…")
	}
	return cmp.Or(why, string(step.Pattern))
}

// pageStem gives a flow the same page in every audit, so that links to it last.
func pageStem(i identity) string {
	const longest = 48
	slug := strings.Join(strings.FieldsFunc(strings.ToLower(i.ID), func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < '0' || r > '9')
	}), "-")
	sum := sha256.Sum256([]byte(i.Source + "\x00" + i.File + "\x00" + i.ID))
	return fmt.Sprintf("flows/%s-%x", cmp.Or(slug[:min(len(slug), longest)], "flow"), sum[:4])
}

func (o *overview) add(s *flowSummary) {
	if o.pages[s.Page]++; o.pages[s.Page] > 1 {
		s.Page += fmt.Sprintf("-%d", o.pages[s.Page])
	}
	s.Page += ".html"
	o.Flows = append(o.Flows, s)
	o.Totals.add(s.Totals)
	o.fresh, s.fresh = mostSevere(append(o.fresh, s.fresh...)), nil
	merge(o.checks, s.checks)
	merge(o.reasons, s.reasons)
	// Copies of a flow would crowd the lists of fixes, and the map.
	if model := s.ID + "\x00" + s.Digest; o.models[model] {
		s.ports = nil
	} else {
		o.models[model] = true
		for _, f := range s.fixes {
			// So would other versions of it, in which the same holds.
			same := key(s.Title(), f.Summary, string(f.Status), number(f.Saving))
			if o.listed[same] {
				continue
			}
			if o.listed[same] = true; f.Status == analysis.Applied {
				o.Ready = append(o.Ready, f)
			} else {
				o.Suggested = append(o.Suggested, f)
			}
		}
	}
	s.fixes, s.checks, s.reasons = nil, nil, nil
}

func merge(into map[string]*tally, tallies []*tally) {
	for _, t := range tallies {
		key := t.Label + "\x00" + string(t.Severity)
		if sum := into[key]; sum != nil {
			sum.Count += t.Count
			sum.Flows++
		} else {
			into[key] = t
		}
	}
}

func (o *overview) close(problems []Problem) {
	o.Problems = edited(problems, func(p *Problem) { p.Message = secrets.Text(p.Message) })
	for _, fixes := range [][]*fix{o.Ready, o.Suggested} {
		slices.SortStableFunc(fixes, byGain)
	}
	o.Checks, o.Reasons = ranked(o.checks), ranked(o.reasons)
	o.All, o.Categories = evaluate("All flows", o.Flows), evaluateBy(o.Flows, categoryOf)
	o.Packages, o.Map = evaluateBy(o.Flows, func(s *flowSummary) string { return s.Package }), mapCalls(o.Flows)
}

func byWorth(a, b analysis.Rewrite) int {
	return cmp.Or(cmp.Compare(b.Saving, a.Saving), cmp.Compare(b.StepsRemoved, a.StepsRemoved))
}

func bySeverity(a, b analysis.Severity) int {
	order := []analysis.Severity{analysis.Error, analysis.Warning, analysis.Info}
	return cmp.Compare(slices.Index(order, a), slices.Index(order, b))
}

func ranked(tallies map[string]*tally) []*tally {
	return slices.SortedFunc(maps.Values(tallies), func(a, b *tally) int {
		return cmp.Or(bySeverity(a.Severity, b.Severity), cmp.Compare(b.Count, a.Count),
			cmp.Compare(a.Label, b.Label), cmp.Compare(a.Severity, b.Severity))
	})
}
