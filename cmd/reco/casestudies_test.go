package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	heterogeneous = "heterogeneous-parallel"
	enricher      = `<setHeader id="enrich" name="AppID"><xpath resultType="java.lang.String">/a/id</xpath></setHeader>`
	translator    = `<to id="map" uri="xslt:a.xsl"/>`
	receiver      = `<to id="send" uri="kafka:out"/>`
)

func TestReplicateMaterialWithALocalEnricher(t *testing.T) {
	for _, path := range []string{sample("Replicate_Material"), routeProject(t, "direct:in", enricher+translator+receiver)} {
		onlyMatch(t, matchesOf(t, heterogeneous, path, "--assume", "valid-input"), "rejected", "0.017 is not below 0.005")
	}
}

func TestReplicateMaterialWithARemoteEnricher(t *testing.T) {
	const (
		prices  = "http://prices.example/list?httpMethod=GET"
		handler = `<onException><exception>java.lang.Exception</exception><handled><constant>true</constant></handled><to uri="kafka:errors"/></onException>`
	)
	measured := statsFlag(t, "steps: {enrich: {latency: 0.021}, Set application ID: {latency: 0.021}}")
	check := func(t *testing.T, path, assume, status, says string) {
		t.Helper()
		w := onlyMatch(t, matchesOf(t, heterogeneous, path, measured, "--assume", assume), status, says)
		mustContain(t, w.Summary, "0.017 < 0.021")
		if w.Nodes.After != w.Nodes.Before+3 || w.Latency.After >= w.Latency.Before || w.Verdict != "equivalent" {
			t.Errorf("the price is %+v", w)
		}
	}
	check(t, sample("Replicate_Material"), "valid-input", "suggested", "Gather cannot restore the header AppID")
	for name, steps := range map[string]string{
		"by the statistics": enricher,
		"under a handler":   handler + enricher,
		"into a variable":   `<to uri="` + prices + `" variableReceive="prices"/>`,
		"by enrich":         `<enrich variableReceive="prices"><constant>http://prices.example/list</constant></enrich>`,
		"from a database":   `<to uri="sql:select id from apps where name = 'crm'?outputHeader=AppID"/>`,
		"around a parked body": `<setProperty name="in"><simple>${body}</simple></setProperty><to uri="` + prices + `"/>` +
			`<setHeader name="AppID"><simple>${body}</simple></setHeader><setBody><simple>${exchangeProperty.in}</simple></setBody>`,
	} {
		t.Run(name, func(t *testing.T) {
			route, assume := routeProject(t, "direct:in", steps+translator+receiver), "valid-input"
			if strings.Contains(steps, "http:") { // Camel decodes the body in the charset of the last reply
				check(t, route, assume, "suggested", "charset")
				assume += ",same-charset"
			}
			check(t, route, assume, "applied", "")
		})
	}
	out := t.TempDir()
	summary, _ := reco(t, 0, "optimize", routeProject(t, "direct:in", enricher+translator+receiver), measured, "--out", out)
	mustContain(t, summary, "adding 1 step;")
	if files := digests(t, out); len(files) != 2 || files[filepath.ToSlash("src/main/java/reco/MergeBranchesBody2.java")] == [32]byte{} {
		t.Errorf("the files are %v", files)
	}
}

func TestReplicateMaterialExportedToCamel(t *testing.T) {
	route := t.TempDir()
	reco(t, 0, "export", sample("Replicate_Material"), "--to", "camel-xml", "--optimized", "--out", route)
	remote := statsFlag(t, "steps: {Set application ID: {latency: 0.021}}")
	mustContain(t, onlyMatch(t, matchesOf(t, heterogeneous, route, remote, "--flow", "replicate-material.integration-process"), "applied", "").Summary, "0.017 < 0.021")
}

func TestAnExportTakesTheChoicesOfTheOptimizer(t *testing.T) {
	out := t.TempDir()
	flags := []string{"export", sample("Replicate_Material"), "--to", "bpmn", "--assume", "valid-input", "--out", out}
	reco(t, 2, flags...)
	reco(t, 0, append(flags, "--optimized")...)
	diagram, _ := os.ReadFile(filepath.Join(out, "Replicate_Material.bpmn"))
	mustContain(t, string(diagram), "Keep used elements")
}

func TestItalyInvoicingIsNotParallelised(t *testing.T) {
	route := routeProject(t, "direct:in", enricher+`<marshal><base64/></marshal>`+receiver)
	for _, path := range []string{sample("Italy_Invoicing"), route} {
		onlyMatch(t, matchesOf(t, heterogeneous, path, "--assume", "valid-input"), "rejected", "0.017 is not below")
	}
}
