package plugincheck

import (
	"context"
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

// A secondProcess of a plugin starts while the first is being tested.
type secondProcess struct {
	subject Subject
	err     error
	stop    context.CancelFunc
	ready   chan struct{}
}

func (s *Subject) startSecond(ctx context.Context) *secondProcess {
	p := &secondProcess{subject: Subject{Rows: s.Rows, Cells: s.Cells, TableRows: s.TableRows}, ready: make(chan struct{})}
	ctx, p.stop = context.WithCancel(ctx)
	go func() {
		defer close(p.ready)
		if p.subject.Plugin, p.err = s.Plugin.StartAgain(ctx); p.err == nil {
			p.err = p.subject.Load()
		}
	}()
	return p
}

func (p *secondProcess) wait() (*Subject, error) {
	<-p.ready
	return &p.subject, p.err
}

func (p *secondProcess) close() {
	p.stop()
	<-p.ready
	if p.subject.Plugin != nil {
		p.subject.Plugin.Close()
	}
}

// checkRestart catches a set-up that depends on the clock, on chance, or on the
// order of a hash table.
func checkRestart(ctx context.Context, first, second tester, sets [][]int) *oracletest.Counterexample {
	differs := func(set []int) bool { return first.test(set) != second.test(set) }
	at := first.first(ctx, len(sets), func(i int) bool { return differs(sets[i]) })
	if at < 0 {
		return nil
	}
	return &oracletest.Counterexample{
		Rule:   oracletest.Determinism,
		Reason: fmt.Sprintf("A is %s in one run of the plugin and %s in another", first.yes, first.no),
		Sets:   []oracletest.Set{{Name: "A", Elements: shrink(ctx, sets[at], differs)}},
	}
}
