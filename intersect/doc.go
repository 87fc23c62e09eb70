// Package intersect finds sets that are independent in two matroids at once.
//
// [Largest] is Cunningham's algorithm for any two oracles, and [Heaviest] is
// Frank's for elements with weights. [DisjointBases] runs the first on a ground
// set with one copy of an element for each pool that holds it, to give every pool
// a basis of its own. Each answer comes with a certificate that no better one
// exists.
//
// Answers depend on the matroids and on the order of elements alone: an oracle's
// capabilities change how fast they come, never what they are. The package knows
// nothing of distances.
package intersect
