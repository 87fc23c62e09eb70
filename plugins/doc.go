// Package plugins is the kit for writing a matroid or a rule as a plugin in Go.
//
// A plugin is a program whose main calls [Serve] with a [Plugin]: a name, the
// columns and arguments that it takes, and a function that sets up an oracle.
// The oracle need only say whether a set of rows is independent. The kit answers
// the solver's batched questions from that, inside the plugin's process, and
// uses any faster capability of package framework that the oracle has.
//
// A constraint that is no matroid sets up a [framework.Rule] instead, which says
// whether a set of rows is enough for a block.
//
// The kit calls the oracle or rule from one goroutine, so it may keep scratch
// memory. [Plugin.Load] and [Plugin.LoadRule] build it with no host, for unit
// tests, and package oracletest checks it.
//
// To run a plugin from a Go program, see package host instead.
package plugins

//go:generate go run ../tools/protogen
