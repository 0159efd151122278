//go:build conformance

package xslt

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/reco/reco/conformance/internal/child"
	"github.com/reco/reco/conformance/internal/maven"
)

// saxon is a JVM that runs Runner.java.
type saxon struct {
	in  io.Writer
	out *bufio.Reader
}

// outcome is what a stylesheet did with one input.
type outcome struct {
	failed bool
	// output holds the cause of a failure.
	output, effects string
}

func startSaxon(t *testing.T) *saxon {
	t.Helper()
	classPath, err := maven.ClassPath()
	if err != nil {
		t.Fatal(err)
	}
	java := exec.Command("java", "-Xmx512m", "-XX:TieredStopAtLevel=1", "-cp", classPath, "Runner.java")
	in, out := child.Start(t, java)
	return &saxon{in, bufio.NewReader(out)}
}

func (s *saxon) ask(t *testing.T, command, text string) outcome {
	t.Helper()
	fmt.Fprintln(s.in, command, base64.StdEncoding.EncodeToString([]byte(text)))
	line, err := s.out.ReadString('\n')
	if err != nil {
		t.Fatalf("Saxon has stopped: %v", err)
	}
	words := append(strings.Split(strings.TrimRight(line, "\r\n"), " "), "")
	decode := func(word string) string {
		data, err := base64.StdEncoding.DecodeString(word)
		if err != nil {
			t.Fatalf("Saxon answers %q: %v", line, err)
		}
		return string(data)
	}
	return outcome{words[0] != "ok", renumber(decode(words[1])), decode(words[2])}
}

var generatedID = regexp.MustCompile(`\bd\d+[eat]\d+\b`)

// renumber replaces the results of generate-id, which differ from run to run, with their rank.
func renumber(output string) string {
	ranks := map[string]int{}
	return generatedID.ReplaceAllStringFunc(output, func(id string) string {
		if ranks[id] == 0 {
			ranks[id] = len(ranks) + 1
		}
		return fmt.Sprint("id", ranks[id])
	})
}
