// Package solve splits units into blocks that each span a matroid or meet a rule,
// keeping the widest block narrow, and proves how far from optimal it can be.
//
// The problem is that of Mestre and Stier-Moses, "Tight approximation for the
// minimum bottleneck generalized matching problem". It is NP-hard to approximate
// below a factor of 2. For one matroid, every [Method] stays within that factor of a
// lower bound that comes with a [Certificate], and for any other rule within 4.
// Blocks can also be held to a ceiling, such as a largest size, or be connected in a graph, with a bound
// but no promised factor. [Best] mostly closes the gap altogether.
//
// [Solve] is the one call that most programs need. [Verify] and [VerifyBound]
// check an answer from any source.
package solve
