package framework

import (
	"errors"
	"fmt"
)

// An Oracle is a matroid on the elements 0 to Len()-1.
//
// Its methods, and those of its capabilities, may be called from several
// goroutines at once. They must neither change nor keep their arguments, and
// the same question must always get the same answer.
type Oracle interface {
	// Len returns the number of elements.
	Len() int
	// Independent reports whether set is independent. The elements of set are
	// distinct, in range and in no particular order.
	Independent(set []int) bool
}

// Func returns the oracle on n elements whose plain question is independent.
func Func(n int, independent func(set []int) bool) Oracle {
	return funcOracle{n, independent}
}

type funcOracle struct {
	n           int
	independent func([]int) bool
}

func (f funcOracle) Len() int                   { return f.n }
func (f funcOracle) Independent(set []int) bool { return f.independent(set) }

// ErrInfeasible matches, under [errors.Is], every error that says that no
// partition can meet a request.
var ErrInfeasible = errors.New("no feasible partition")

// ErrNotMatroid matches every error that says that an oracle contradicted the
// matroid axioms or its own earlier answers.
var ErrNotMatroid = errors.New("the oracle is no matroid, or it changes its answers")

// ErrNotRule matches every error that says that a [Rule] did not stay met when
// elements were added, or contradicted its own earlier answers.
var ErrNotRule = errors.New("the rule does not stay met when units are added, or it changes its answers")

// Infeasiblef returns an error that matches [ErrInfeasible], and whose text is
// just the formatted message. The message should say what is short.
func Infeasiblef(format string, args ...any) error {
	return infeasibleError(fmt.Sprintf(format, args...))
}

type infeasibleError string

func (e infeasibleError) Error() string      { return string(e) }
func (infeasibleError) Is(target error) bool { return target == ErrInfeasible }
