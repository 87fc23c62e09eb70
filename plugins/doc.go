// Package plugins is the kit for writing a matroid, a rule or a ceiling as a plugin in Go.
//
// A plugin is a program whose main calls [Serve] with a [Plugin]: a name, the
// columns and arguments that it takes, and a function that sets up an oracle.
// The oracle need only say whether a set of rows is independent. The kit answers
// the solver's batched questions from that, inside the plugin's process, and
// uses any faster capability of package framework that the oracle has.
//
// A constraint that is no matroid sets up a [framework.Rule] instead, which says
// whether a set of rows is enough for a block. An upper limit sets up a
// [framework.Ceiling], which says whether a set of rows fits in one.
//
// The kit calls the constraint from one goroutine, so it may keep scratch memory.
// [Plugin.Load], [Plugin.LoadRule] and [Plugin.LoadCeiling] build it with no host,
// for unit tests, and package oracletest checks it.
//
// To run a plugin from a Go program, see package host instead.
package plugins

//go:generate go run ../tools/protogen
