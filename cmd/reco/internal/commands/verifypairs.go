package commands

import (
	"slices"
	"strings"

	"github.com/reco/reco/ipcg"
)

// withoutParts leaves out the flows that only one side has, and that another flow of their file holds as a
// local process: they are compared as a part of that one.
func withoutParts(flows, others []*ipcg.Flow) []*ipcg.Flow {
	parts, kept := map[[2]string]bool{}, map[string]bool{}
	for _, f := range flows {
		for _, s := range f.Scopes {
			if s.Kind == ipcg.ScopeLocal && s.ID != f.ID {
				parts[[2]string{f.Source, s.ID}] = true
			}
		}
	}
	for _, f := range others {
		kept[f.ID] = true
	}
	return slices.DeleteFunc(slices.Clone(flows), func(f *ipcg.Flow) bool { return parts[[2]string{f.Source, f.ID}] && !kept[f.ID] })
}

// matchFlows pairs flows by id. Of several with one id, it pairs those in the same place first.
func matchFlows(before, after []*ipcg.Flow, roots []string) []comparedFlow {
	if len(before) == 1 && len(after) == 1 {
		return []comparedFlow{{models: [2]*ipcg.Flow{before[0], after[0]}}}
	}
	list := make([]comparedFlow, len(before))
	for i, f := range before {
		list[i].models[0] = f
	}
	place := func(f *ipcg.Flow, side int) string {
		_, below, _ := strings.Cut(f.Source, strings.TrimSuffix(strings.TrimPrefix(roots[side], "./"), "/"))
		return below + "!" + f.File
	}
	for _, key := range []func(*ipcg.Flow, int) [2]string{
		func(f *ipcg.Flow, side int) [2]string { return [2]string{f.ID, place(f, side)} },
		func(f *ipcg.Flow, _ int) [2]string { return [2]string{f.ID, f.Digest} },
		func(f *ipcg.Flow, _ int) [2]string { return [2]string{f.ID} },
	} {
		single := map[[2]string][]*comparedFlow{}
		for i := range list {
			if c := &list[i]; c.models[1] == nil {
				single[key(c.models[0], 0)] = append(single[key(c.models[0], 0)], c)
			}
		}
		after = slices.DeleteFunc(after, func(f *ipcg.Flow) bool {
			waiting := single[key(f, 1)]
			if len(waiting) > 0 {
				waiting[0].models[1], single[key(f, 1)] = f, waiting[1:]
			}
			return len(waiting) > 0
		})
	}
	for _, f := range after {
		list = append(list, comparedFlow{models: [2]*ipcg.Flow{nil, f}})
	}
	return list
}
