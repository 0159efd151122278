package commands

import (
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis/simulation"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/reports"
)

// simulateRun holds the flags of simulate.
type simulateRun struct {
	format                     reports.Format
	flow                       string
	seed                       uint64
	files, headers, properties []string
	plugins                    pluginFlags
}

func simulateCommand() *cobra.Command {
	var r simulateRun
	cmd := &cobra.Command{
		Use:   "simulate PATH --message FILE",
		Short: "Run a flow on messages, without calling anything",
		Long: `Simulate runs a flow in virtual time. It prints the trace, what each endpoint received,
the replies, the stores, and why a message is stuck. What it cannot work out stands
between ‹ and ›. It exits with 1 if a message fails or is stuck.

A FILE is the body of one message, or a scenario: YAML or JSON whose first key is
"scenario", with several messages, their times, and the replies of endpoints.`,
		Example: `  reco simulate orders.zip --message order.xml --header Priority=high
  reco simulate exports/ --flow Orders --message rush-hour.yaml --format json`,
		Args: cobra.MatchAll(somePaths, cobra.ExactArgs(1)),
		RunE: action(r.run),
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&r.files, "message", "m", nil, "a body or a scenario in this `FILE`; may be repeated")
	flags.StringArrayVar(&r.headers, "header", nil, "give each message that lacks it the header `NAME=VALUE`; may be repeated")
	flags.StringArrayVar(&r.properties, "property", nil, "give each message that lacks it the property `NAME=VALUE`; may be repeated")
	flags.Uint64Var(&r.seed, "seed", 1, "the `NUMBER` that decides conditions on what cannot be worked out")
	flags.StringVar(&r.flow, "flow", "", "the `ID`, name or source of the flow, if PATH holds several")
	addChoice(cmd, &r.format, "format", "what to print", reports.Table, reports.JSON)
	_ = cmd.MarkFlagRequired("message") // the flag exists
	r.plugins.add(cmd)
	return cmd
}

func (r *simulateRun) run(cmd *cobra.Command, paths []string) error {
	scenario, err := r.scenario()
	if err != nil {
		return err
	}
	jobs := runtime.GOMAXPROCS(0)
	p, err := r.plugins.open(cmd, corpus.Find(paths, jobs), jobs)
	if err != nil {
		return err
	}
	flow, others, err := chooseFlow(cmd, *p, paths, r.flow)
	if err != nil {
		return err
	}
	result, err := simulation.Run(cmd.Context(), flow, scenario, simulation.Options{Seed: r.seed, Others: others})
	if err != nil {
		return fmt.Errorf("%s: %w", flow.Source, err)
	}
	for _, warning := range result.Warnings {
		warn(cmd, "warning: %s", warning)
	}
	if r.format == reports.JSON {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(result)
	} else {
		err = printSimulation(cmd.OutOrStdout(), result)
	}
	for i, m := range result.Messages {
		if err == nil && m.Status != "completed" {
			err = failure{fmt.Errorf("message %d has not completed", i+1), exitFindings}
		}
	}
	return err
}

// scenario joins the files, and fills in the headers and properties of the flags.
func (r *simulateRun) scenario() (all simulation.Scenario, err error) {
	for _, name := range r.files {
		one, err := readScenario(name)
		if err != nil {
			return all, err
		}
		all.Messages, all.Scripts = append(all.Messages, one.Messages...), append(all.Scripts, one.Scripts...)
	}
	if len(all.Messages) == 0 {
		return all, fmt.Errorf("%s: there is no message", strings.Join(r.files, ", "))
	}
	for i := range all.Messages {
		m := &all.Messages[i]
		if m.Headers, err = withDefaults(m.Headers, "--header", r.headers, strings.EqualFold); err != nil {
			return all, err
		}
		if m.Properties, err = withDefaults(m.Properties, "--property", r.properties, func(a, b string) bool { return a == b }); err != nil {
			return all, err
		}
	}
	return all, nil
}

func withDefaults(own map[string]string, flag string, pairs []string, same func(a, b string) bool) (map[string]string, error) {
	values, names := map[string]string{}, slices.Collect(maps.Keys(own))
	for _, pair := range pairs {
		name, value, ok := strings.Cut(pair, "=")
		if !ok || name == "" {
			return nil, fmt.Errorf("%s %s: expected NAME=VALUE", flag, pair)
		}
		if !slices.ContainsFunc(names, func(other string) bool { return same(name, other) }) {
			values[name] = value
		}
	}
	maps.Copy(values, own)
	return values, nil
}
