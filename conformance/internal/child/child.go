// Package child runs the other program of a conformance test.
package child

import (
	"io"
	"os"
	"os/exec"
	"testing"
)

// Start returns the input and the output of a program that ends with its input. The test waits for
// that, and fails if the program does.
func Start(t *testing.T, program *exec.Cmd) (io.Writer, io.Reader) {
	t.Helper()
	program.Stderr = os.Stderr
	in, err := program.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	out, err := program.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := program.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		in.Close()
		if err := program.Wait(); err != nil {
			t.Error(err)
		}
	})
	return in, out
}
