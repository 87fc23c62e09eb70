// Package endtoend holds the tests that run the command with real plugins: every
// fault, the examples, and the tutorial.
package endtoend
