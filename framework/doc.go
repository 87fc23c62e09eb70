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
// Algorithms put their questions through an [Asker], which picks the fastest
// route that the oracle offers. Package oracletest checks an oracle against the
// matroid axioms, and each capability against the plain question.
package framework
