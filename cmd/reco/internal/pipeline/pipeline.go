// Package pipeline takes the artifacts of a catalog through import, analysis and rewriting, in
// parallel, and hands on the results in the catalog's order.
package pipeline

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/cmd/reco/internal/collector"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers"
	"github.com/reco/reco/ipcg"
	"github.com/reco/reco/reports"
)

// Pipeline says what is done to each artifact of a catalog.
type Pipeline struct {
	Catalog   *corpus.Catalog
	Importers []importers.Importer
	// Survey, if set, gets every flow before the first is analysed.
	Survey    func(*ipcg.Flow)
	Analyzers []*analysis.Analyzer
	// Review, if set, finishes each result.
	Review func(*ipcg.Flow, *analysis.Result)
	// Faults, if set, is asked at the end for problems that belong to no input, such as a plugin's.
	Faults func() []corpus.Problem
	// Skips, if set, tells the flows that are surveyed, but neither analysed nor reported.
	Skips func(*ipcg.Flow) bool
	// Output, if set, gets each improved artifact, as the rewriter for its kind makes it.
	Output    *corpus.Output
	Rewriters map[corpus.Kind]Rewriter
	// Diff gives each improved flow the changes to its files, whether or not there is an Output.
	Diff bool
	// Jobs is the number of artifacts or flows that are worked on at once.
	Jobs int
	// Progress, if set, is called after each artifact of the survey and of the analysis, by any goroutine.
	Progress func()
}

func (p *Pipeline) progress() {
	if p.Progress != nil {
		p.Progress()
	}
}

// lead is how many artifacts a worker may be ahead of the one whose results are due. It bounds the
// memory that waiting results take, yet lets work go on beside a slow artifact.
const lead = 32

// outcome is what became of one artifact.
type outcome[T any] struct {
	results  []T
	problems []corpus.Problem
}

// Run has the workers call encode on each analysed flow, and calls emit on the results in order.
// It returns the inputs that could not be read, analysed or written. Only an error from emit, or
// the end of ctx, stops it early.
func Run[T any](ctx context.Context, p *Pipeline, encode func(reports.Flow) (T, error), emit func(T) error) ([]reports.Problem, error) {
	return RunWithArtifacts(ctx, p, func(_ *corpus.Artifact, f reports.Flow) (T, error) { return encode(f) }, emit)
}

// Encoder turns a flow of an artifact into a result.
type Encoder[T any] func(*corpus.Artifact, reports.Flow) (T, error)

// RunWithArtifacts is [Run] for work that needs the source of each flow.
func RunWithArtifacts[T any](ctx context.Context, p *Pipeline, encode Encoder[T], emit func(T) error) ([]reports.Problem, error) {
	ctx, stop := context.WithCancel(ctx)
	workers := make(pool, max(p.Jobs, 1))
	var running sync.WaitGroup
	defer running.Wait() // a worker may be writing an artifact
	defer stop()

	collector.Expect(len(p.Catalog.Artifacts))
	kept := p.survey(ctx, workers, keptBytes)
	due := make(chan chan outcome[T], lead*cap(workers))
	tasks := make(chan func())
	for range cap(workers) { // a new goroutine for each artifact would grow its stack anew
		running.Go(func() {
			for task := range tasks {
				task()
				<-workers
			}
		})
	}
	running.Go(func() {
		defer close(due)
		defer close(tasks)
		for i, a := range p.Catalog.Artifacts {
			done, r := make(chan outcome[T], 1), kept[i]
			if kept[i] = nil; !send(ctx, due, done) || !send(ctx, workers, struct{}{}) {
				return
			}
			tasks <- func() { done <- process(p, workers, a, r, encode) }
		}
	})

	problems := p.unskipped(&corpus.Artifact{}, slices.Clone(p.Catalog.Problems))
	for done := range due {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case o := <-done:
			problems = append(problems, o.problems...)
			for _, result := range o.results {
				if err := emit(result); err != nil {
					return nil, err
				}
			}
		}
		p.progress()
	}
	if p.Faults != nil {
		problems = append(problems, p.Faults()...)
	}
	return distinct(problems), ctx.Err()
}

// distinct names a file once, though several importers may have failed on it alike.
func distinct(problems []corpus.Problem) []reports.Problem {
	var listed []reports.Problem
	seen := map[corpus.Problem]bool{}
	for _, p := range problems {
		if !seen[p] {
			seen[p], listed = true, append(listed, reports.Problem(p))
		}
	}
	return listed
}

// process takes one artifact through the pipeline. Its reading is nil unless the survey kept it.
func process[T any](p *Pipeline, workers pool, a *corpus.Artifact, r *reading, encode Encoder[T]) outcome[T] {
	if r == nil {
		r = &reading{}
		r.flows, r.problems = p.read(a)
	}
	r.unpack()
	models, problems := r.flows, p.unskipped(a, r.problems)
	if p.Skips != nil {
		models = slices.DeleteFunc(models, p.Skips)
	}
	flows, failures := make([]reports.Flow, len(models)), make([]error, len(models))
	workers.each(len(models), func(i int) { flows[i], failures[i] = p.Analyze(models[i]) })
	if p.Output != nil || p.Diff {
		problems = append(problems, p.improve(a, flows)...)
	}

	results := make([]T, len(models))
	workers.each(len(models), func(i int) {
		if failures[i] == nil {
			failures[i] = Guard(func() (err error) {
				results[i], err = encode(a, flows[i])
				return err
			})
		}
	})
	o := outcome[T]{problems: problems}
	for i, model := range models {
		if failures[i] == nil {
			o.results = append(o.results, results[i])
		} else {
			o.problems = append(o.problems, problemOf(model, failures[i]))
		}
	}
	return o
}

// unskipped drops the problems of inputs that the user has asked to leave out.
func (p *Pipeline) unskipped(a *corpus.Artifact, problems []corpus.Problem) []corpus.Problem {
	return slices.DeleteFunc(problems, func(problem corpus.Problem) bool {
		standIn := &ipcg.Flow{Package: a.Package, Source: problem.Source}
		if a.Kind == corpus.IFlow {
			standIn.ID, standIn.Name = a.ID, a.Name
		}
		return p.Skips != nil && p.Skips(standIn)
	})
}

func problemOf(f *ipcg.Flow, err error) corpus.Problem {
	return corpus.Problem{Source: f.Source, Message: fmt.Sprintf("flow %s: %v", f.ID, err)}
}

func (p *Pipeline) read(a *corpus.Artifact) (flows []*ipcg.Flow, problems []corpus.Problem) {
	collector.Pause()
	for _, importer := range p.Importers {
		err := Guard(func() error {
			found, unread := importer.Import(p.Catalog, a)
			flows, problems = append(flows, found...), append(problems, unread...)
			return nil
		})
		if err != nil {
			problems = append(problems, corpus.Problem{Source: a.Source, Message: err.Error()})
		}
	}
	for _, f := range flows {
		if ed, rewrite := f.Engine.Editor, p.Rewriters[a.Kind]; ed != nil && !ed.Drawn && rewrite != nil {
			f.Engine.Rehearse = rehearsal(rewrite, a, f)
		}
	}
	return flows, problems
}

// Analyze runs the analyzers on one flow. After a failure the flow has no result.
func (p *Pipeline) Analyze(model *ipcg.Flow) (reports.Flow, error) {
	collector.Pause()
	flow := reports.Flow{Model: model}
	err := Guard(func() (err error) {
		if flow.Result, err = analysis.Run(model, p.Analyzers...); err == nil && p.Review != nil {
			p.Review(model, flow.Result)
		}
		return err
	})
	return flow, err
}
