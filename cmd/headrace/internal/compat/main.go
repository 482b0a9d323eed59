// Compat guards the module's exported Go names against those of earlier releases.
// Run it at the module's root:
//
//	compat write FILE      stores the declarations of the public packages
//	compat check FILE...   fails if a program written against a stored FILE could break
//
// The comparison is that of golang.org/x/exp/apidiff. Its own command is not
// used, because it compares a type of another package by import path alone. With
// a public alias of an internal type, it would refuse a harmless move and accept
// the loss of a field. So both sides are first written as Go declarations in
// which a public package declares every internal type that it exposes.
package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
)

func main() {
	if err := run(".", os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "compat:", err)
		os.Exit(1)
	}
}

func run(moduleDir string, args []string) error {
	writing := len(args) == 2 && args[0] == "write"
	checking := len(args) >= 2 && args[0] == "check"
	if !writing && !checking {
		return errors.New("usage: compat write FILE, or compat check FILE [FILE ...]")
	}
	current, err := loadModule(moduleDir)
	if err != nil {
		return err
	}
	if writing {
		return os.WriteFile(args[1], current.snapshot(), 0o666)
	}
	var failures []error
	for _, file := range args[1:] {
		failures = append(failures, check(current, file))
	}
	return errors.Join(failures...)
}

func check(current *module, file string) error {
	released, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	changes, err := current.breakingChanges(released)
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	if len(changes) > 0 {
		return fmt.Errorf("%s: these changes break programs written against that release:\n  %s", file, strings.Join(changes, "\n  "))
	}
	fmt.Printf("%s: every exported name still holds\n", file)
	return nil
}
