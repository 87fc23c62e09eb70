// Package crosscheck holds the tests that every family shares. Each family has
// a generator of random instances, paired with its definition written out with
// no thought for speed.
package crosscheck
