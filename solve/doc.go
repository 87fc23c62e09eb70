// Package solve splits units into blocks that each span a matroid, keeping the
// widest block narrow, and proves how far from optimal its answer can be.
//
// The problem is that of Mestre and Stier-Moses, "Tight approximation for the
// minimum bottleneck generalized matching problem". It is NP-hard to approximate
// below a factor of 2. Every [Method] stays within that factor of a lower bound
// that comes with a [Certificate]; [Best] mostly closes the gap altogether.
//
// [Solve] is the one call that most programs need. [Verify] and [VerifyBound]
// check an answer from any source.
package solve
