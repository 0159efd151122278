package commands

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// grace is how long an interrupted command may take to end by itself. The analysis of one flow, or
// the reading of a pipe, cannot be stopped.
const grace = 2 * time.Second

// interruptible returns a context that ends with a signal to stop. Until stop is called, a closed
// standard output is an error like any other, so that the command can clean up.
func interruptible() (ctx context.Context, stop func()) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, cancel := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, cancel) // a second interrupt does not wait for the cleaning up
	closedPipe := make(chan os.Signal, 1)
	signal.Notify(closedPipe, syscall.SIGPIPE)
	return ctx, func() { cancel(); signal.Stop(closedPipe) }
}

// await runs work, and gives up on it soon after ctx has ended.
func await(ctx context.Context, work func() int) int {
	status := make(chan int, 1)
	go func() { status <- work() }()
	select {
	case s := <-status:
		return s
	case <-ctx.Done():
	}
	select {
	case s := <-status:
		return s
	case <-time.After(grace):
		return exitInterrupted
	}
}
