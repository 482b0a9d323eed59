// Headrace surveys small hydropower: from terrain, catchments, rainfall and soil
// to ranked, costed schemes and the curve of cumulative capacity against IRR.
//
// Run "headrace help" for the commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		received := <-signals
		signal.Stop(signals) // a second one ends the program at once
		cancel(stopped{received})
	}()
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}
