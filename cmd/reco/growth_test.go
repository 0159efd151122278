package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/cmd/reco/internal/commands"
	it "github.com/reco/reco/internal/iflowtest"
)

// BenchmarkGrowth audits one iFlow whose steps, script or schema are as large as real ones get, and ten times that.
func BenchmarkGrowth(b *testing.B) {
	for _, c := range []struct {
		unit  string
		usual int
		build func(size int) *it.Flow
		flags []string
	}{
		{"steps", 990, longFlow, nil},
		{"alike-steps", 990, alikeSteps, nil},
		{"idle-steps", 990, idleSteps, nil},
		{"steps-to-join", 990, stepsToJoin, nil},
		{"steps-that-clash", 990, stepsThatClash, nil},
		{"steps-of-990-rows", 9, longTables, nil},
		{"steps-of-990-idle-rows", 9, idleTables, nil},
		{"assumed-rewrites", 90, idleParses, []string{"--assume", "valid-input"}},
		{"script-lines", 1000, longScript, nil},
		{"MB-of-EDMX", 5, largeService, nil},
	} {
		for _, size := range []int{c.usual, 10 * c.usual} {
			b.Run(fmt.Sprint(size, "-", c.unit), func(b *testing.B) {
				dir := b.TempDir()
				if err := os.CopyFS(dir, c.build(size).FS()); err != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					if status := commands.Main(append([]string{"audit", dir, "--format", "json"}, c.flags...), io.Discard, io.Discard); status != 0 {
						b.Fatalf("exit status %d", status)
					}
				}
			})
		}
	}
}

// longFlow has a dead write and two modifiers to join in every tenth stretch.
func longFlow(size int) *it.Flow {
	var steps []it.Step
	for i := range size / 2 {
		name := fmt.Sprint("p", i%50)
		steps = append(steps, it.Modifier(fmt.Sprint("Set", i), "", it.Row(name, "xpath", fmt.Sprint("/Order/Field", i), "java.lang.String"), ""))
		if i%10 == 0 {
			steps = append(steps, it.Modifier(fmt.Sprint("Idle", i), "", it.Row(fmt.Sprint("unread", i), "constant", "x"), ""))
		} else {
			steps = append(steps, it.Task(fmt.Sprint("Call", i), "ExternalCall").Via("HTTP", "httpAddressWithoutQuery", "https://example.com/${property."+name+"}"))
		}
	}
	return it.Linear(steps...)
}

// row returns a flow of so many steps and a call, which reads all headers and no property.
func row(size int, step func(id string) it.Step) *it.Flow {
	var steps []it.Step
	for i := range size {
		steps = append(steps, step(fmt.Sprint("Step", i)))
	}
	return it.Linear(append(steps, it.Task("Call", "ExternalCall").Via("HTTP", "httpAddressWithoutQuery", "https://example.com", "allowedRequestHeaders", "*"))...)
}

func alikeSteps(size int) *it.Flow {
	return row(size, func(id string) it.Step { return it.Activity(id, "Encoder", "encoderType", "Base64 Encode") })
}

func idleSteps(size int) *it.Flow {
	return row(size, func(id string) it.Step { return it.Modifier(id, "", it.Row(id, "constant", "x"), "") })
}

func stepsToJoin(size int) *it.Flow {
	return row(size, func(id string) it.Step { return it.Modifier(id, it.Row(id, "constant", "x"), "", "") })
}

func stepsThatClash(size int) *it.Flow {
	return row(size, func(id string) it.Step {
		return it.Modifier(id, it.Row("count", "expression", "${header.count}"+id), "", "")
	})
}

func idleParses(size int) *it.Flow {
	return row(size, func(id string) it.Step {
		return it.Modifier(id, "", it.Row(id, "xpath", "/Order/"+id, "java.lang.String"), "")
	})
}

func longTable(id string) string {
	var table strings.Builder
	for i := range 990 {
		table.WriteString(it.Row(fmt.Sprint(id, "-", i), "constant", "x"))
	}
	return table.String()
}

func longTables(size int) *it.Flow {
	return row(size, func(id string) it.Step { return it.Modifier(id, longTable(id), "", "") })
}

func idleTables(size int) *it.Flow {
	return row(size, func(id string) it.Step { return it.Modifier(id, "", longTable(id), "") })
}

func longScript(lines int) *it.Flow {
	var script strings.Builder
	script.WriteString("def processData(message) {\n  def order = new XmlSlurper().parseText(message.getBody(String))\n")
	for i := range lines / 4 {
		fmt.Fprintf(&script, "  def v%d = order.Field%[1]d.text()\n  if (v%[1]d) {\n    message.setProperty('p%[1]d', v%[1]d)\n  }\n", i)
	}
	script.WriteString("  return message\n}\n")
	return it.Linear(it.Activity("Run", "Script", "script", "long.groovy")).File("script/long.groovy", script.String())
}

func largeService(megabytes int) *it.Flow {
	var schema strings.Builder
	schema.WriteString(`<edmx:Edmx xmlns:edmx="urn:edmx"><edmx:DataServices><Schema Namespace="S">`)
	types := 0
	for ; schema.Len() < megabytes<<20; types++ {
		fmt.Fprintf(&schema, `<EntityType Name="T%d"><NavigationProperty Name="next" Type="S.T%d"/><NavigationProperty Name="first" Type="S.T0"/>`, types, types+1)
		for i := range 40 {
			fmt.Fprintf(&schema, `<Property Name="field%d" Type="Edm.String" Nullable="true" MaxLength="40" label="Field %[1]d"/>`, i)
		}
		schema.WriteString("</EntityType>\n")
	}
	fmt.Fprintf(&schema, `<EntityType Name="T%d"/><EntityContainer><EntitySet Name="Orders" EntityType="S.T0"/></EntityContainer></Schema></edmx:DataServices></edmx:Edmx>`, types)
	call := it.Task("Query", "ExternalCall").Via("HCIOData", "operation", "Query(GET)", "resourcePath", "Orders", "edmxFilePath", "edmx/shop.edmx")
	return it.Linear(call, it.Modifier("Read", it.Row("id", "xpath", "//field1", "java.lang.String"), "", "done")).File("edmx/shop.edmx", schema.String())
}

func TestALongFlowListsEverySuggestionButProvesOnlyTheFirst(t *testing.T) {
	var steps []it.Step
	for i := range 130 {
		steps = append(steps, it.Modifier(fmt.Sprint("Set", i), "", it.Row(fmt.Sprint("unread", i), "xpath", fmt.Sprint("/Order/Field", i), "java.lang.String"), ""))
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, it.Linear(steps...).FS()); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	commands.Main([]string{"audit", dir, "--format", "json", "--rule", "dead-write"}, &out, io.Discard)
	var audit struct{ Flows []analysis.Result }
	if err := json.Unmarshal(out.Bytes(), &audit); err != nil || len(audit.Flows[0].Rewrites) != len(steps) {
		t.Fatalf("%v: %.300s", err, &out)
	}
	first, last := audit.Flows[0].Rewrites[0], audit.Flows[0].Rewrites[len(steps)-1]
	if first.Verdict != analysis.Equivalent || last.Verdict != analysis.Unproven || !strings.Contains(last.Reason, "too many suggestions") {
		t.Errorf("the first is %s, and the last %s: %s", first.Verdict, last.Verdict, last.Reason)
	}
}

func TestJoinedStepsStayWithinTheLimitOfRows(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, longTables(2).FS()); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	commands.Main([]string{"audit", dir, "--format", "json", "--rule", "merge-modifiers"}, &out, io.Discard)
	var audit struct{ Flows []analysis.Result }
	if err := json.Unmarshal(out.Bytes(), &audit); err != nil {
		t.Fatal(err)
	}
	if r := audit.Flows[0].Rewrites; len(r) != 1 || r[0].Status != analysis.Rejected || !strings.Contains(r[0].Reason, "1000 rows") {
		t.Errorf("%+v", r)
	}
}
