package oracletest

import (
	"sync"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/framework"
)

// remote reports whether the oracle answers many goroutines as fast as one. Any
// other is asked from one goroutine, so that a data race shows as what it is.
func (c *checker) remote() bool { return framework.InFlight(c.oracle) > 1 }

// each calls try for 0 to count-1, and returns the first failure in that order.
// For a remote oracle the calls run at once, each with a copy of the checker.
func (c *checker) each(count int, try func(c *checker, i int) *failure) *failure {
	if !c.remote() || count == 1 {
		for i := 0; i < count && c.interrupted() == nil; i++ {
			if failed := try(c, i); failed != nil {
				return failed
			}
		}
		return nil
	}
	copies, failures := make([]checker, count), make([]*failure, count)
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(count, framework.InFlight(c.oracle)) {
		group.Go(func() {
			for i := int(next.Add(1) - 1); i < count && c.interrupted() == nil; i = int(next.Add(1) - 1) {
				copies[i] = checker{ctx: c.ctx, oracle: c.oracle, rule: c.rule, known: c.known}
				failures[i] = try(&copies[i], i)
				if failures[i] != nil {
					next.Store(int64(count)) // all before it have been taken
				}
			}
		})
	}
	group.Wait()
	for i, failed := range failures {
		if failed != nil {
			return failed
		}
		c.spent += copies[i].spent
		c.history = append(c.history, copies[i].history...)
	}
	return nil
}

// askAll is the plain question about each of count sets.
func (c *checker) askAll(count int, set func(i int) []int) []bool {
	verdicts := make([]bool, count)
	c.each(count, func(c *checker, i int) *failure {
		verdicts[i] = c.ask(set(i))
		return nil
	})
	return verdicts
}
