//go:build conformance

package groovy

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/reco/reco/conformance/internal/child"
	"github.com/reco/reco/conformance/internal/maven"
)

// groovy is a JVM that runs the harness.
type groovy struct {
	in  *json.Encoder
	out *json.Decoder
}

// outcome is what a script did with one message. Elements are spelled as a kind, a blank and a name.
type outcome struct {
	Failure, Detail string
	Reads, Log      []string
	Writes          map[string]string
}

func startGroovy(t *testing.T) *groovy {
	t.Helper()
	classes := t.TempDir()
	jars, err := maven.ClassPath()
	if err != nil {
		t.Fatal(err)
	}
	sources, _ := filepath.Glob("harness/*.java")
	javac := exec.Command("javac", append([]string{"-proc:none", "-cp", jars, "-d", classes}, sources...)...)
	if output, err := javac.CombinedOutput(); err != nil {
		t.Fatalf("javac: %v\n%s", err, output)
	}

	java := exec.Command("java", "-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
		"-cp", classes+string(os.PathListSeparator)+jars, "reco.Runner")
	java.Dir = t.TempDir()
	in, out := child.Start(t, java)
	return &groovy{json.NewEncoder(in), json.NewDecoder(out)}
}

func (g *groovy) ask(t *testing.T, request map[string]any) (o outcome) {
	t.Helper()
	if err := g.in.Encode(request); err != nil {
		t.Fatalf("Groovy has stopped: %v", err)
	}
	if err := g.out.Decode(&o); err != nil {
		t.Fatalf("Groovy has stopped: %v", err)
	}
	return o
}
