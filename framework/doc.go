// Package framework is the contract between a matroid and the algorithms that
// use it.
//
// A matroid is an [Oracle]: it has numbered elements and says whether a set of
// them is independent. That one question is enough for everything in this
// module. Speed is opt-in: an oracle may also be a [Grower], a [Batcher], a
// [CircuitFinder] or a [QuotaHolder]. Algorithms find these capabilities by
// type assertion, and each has a fallback on the plain question that gives the
// same answer.
//
// A block must span a matroid or meet a [Rule], which stays met when elements are
// added. It may also have to fit a [Ceiling], which stays met when they leave.
//
// Algorithms put their questions through an [Asker], which picks the fastest
// route that the oracle offers. Package oracletest checks an oracle against the
// matroid axioms, and each capability against the plain question.
package framework
