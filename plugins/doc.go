// Package plugins is the kit for writing a matroid as a plugin in Go.
//
// A plugin is a program whose main calls [Serve] with a [Plugin]: a name, the
// columns and arguments that it takes, and a function that sets up an oracle.
// The oracle need only say whether a set of rows is independent. The kit answers
// the solver's batched questions from that, inside the plugin's process, and
// uses any faster capability of package framework that the oracle has.
//
// The kit calls the oracle from one goroutine, so it may keep scratch memory.
// [Plugin.Load] builds the same oracle with no host, for unit tests, and package
// oracletest checks it against the matroid axioms.
//
// To run a plugin from a Go program, see package host instead.
package plugins

//go:generate go run ../tools/protogen
