// Package commands is Reco's command line.
package commands

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/reco/reco/cmd/reco/internal/pipeline"
	"github.com/reco/reco/internal/terminal"
)

// The exit statuses.
const (
	exitDone        = 0
	exitFindings    = 1
	exitWrongCall   = 2 // or nothing readable
	exitUnproven    = 3
	exitInterrupted = 130
	exitClosedPipe  = 141
)

// failure is an error of a command that was called properly.
type failure struct {
	error
	status int
}

func (f failure) Unwrap() error { return f.error }

// Main runs a command line, and returns its exit status.
func Main(args []string, stdout, stderr io.Writer) int {
	ctx, stop := interruptible()
	defer stop()
	status := await(ctx, func() int { return execute(ctx, args, stdout, stderr) })
	if status == exitInterrupted {
		_, _ = fmt.Fprintln(stderr, "reco: interrupted")
	}
	return status
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRoot()
	profiles := addProfiling(root)
	root.SetArgs(append([]string{}, args...)) // given nil, cobra would read os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)
	refuseUnknownTopics(root) // after SetOut, since the completion commands keep the writer
	cmd, err := root.ExecuteContextC(ctx)
	if unsaved := profiles.stop(); unsaved != nil {
		warn(cmd, "warning: %v", unsaved)
	}

	var failed failure
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case err == nil:
		return exitDone
	case errors.Is(err, syscall.EPIPE): // the reader, such as head, has had enough
		return exitClosedPipe
	case errors.As(err, &failed):
		warn(cmd, "%v", err)
		return failed.status
	}
	warn(cmd, "%s", strings.Join(strings.Fields(err.Error()), " "))
	_, _ = fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
	return exitWrongCall
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "reco",
		Short: "Audit and improve integration flows",
		Long: `Reco follows every header, property and payload element through your integration
flows. It tells what is unused and what that costs, and writes improved flows.
It never changes its inputs.`,
		Example: `  reco demo
  reco audit exports/ --out report
  reco optimize exports/ --out improved`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("reco {{.Version}}\n")
	root.AddCommand(
		auditCommand(), optimizeCommand(), exportCommand(), showCommand(), usageCommand(), verifyCommand(), simulateCommand(),
		compareCommand(), pullCommand(), demoCommand(), rulesCommand(), initCommand(), versionCommand(),
	)
	addCompletions(root)
	return root
}

// refuseUnknownTopics makes a wrong call of a word after help or completion that cobra would pass over.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				_, _, err := root.Find(args)
				return err
			}
		case "completion":
			cmd.RunE = func(*cobra.Command, []string) error { return errors.New("give a SHELL: bash, zsh, fish or powershell") }
		}
	}
}

// action marks the errors of a command's work, which no usage hint would help with.
func action(work func(cmd *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		err := pipeline.Guard(func() error { return work(cmd, args) })
		if err == nil || errors.As(err, new(failure)) {
			return err
		}
		return failure{err, exitWrongCall}
	}
}

// warn writes a line to standard error.
func warn(cmd *cobra.Command, format string, args ...any) {
	(&terminal.Printer{W: cmd.ErrOrStderr()}).Line("reco: "+format, args...)
}
