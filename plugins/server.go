package plugins

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// A server speaks the protocol for a [Plugin].
type server struct {
	wire.UnimplementedMatroidServer
	plugin Plugin
	log    hclog.Logger
	stderr *os.File // the process's own

	mu     sync.Mutex // held while the author's code may run
	oracle framework.Oracle
}

func (s *server) Describe(context.Context, *wire.DescribeRequest) (*wire.Description, error) {
	// By now go-plugin has pointed both at a gRPC stream, which would lose what a
	// plugin prints just before it crashes.
	os.Stdout, os.Stderr = s.stderr, s.stderr
	return s.plugin.description(), nil
}

func (s *server) Load(stream wire.Matroid_LoadServer) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	in := &Input{Rows: int(first.GetRows()), Log: s.log, columns: map[string][]string{}, args: first.GetArguments()}
	for {
		chunk, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		cells := in.columns[chunk.GetColumn()]
		in.columns[chunk.GetColumn()] = append(slices.Grow(cells, max(0, in.Rows-len(cells))), chunk.GetCells()...)
	}
	if s.oracle, err = s.plugin.setUp(in); errors.Is(err, framework.ErrInfeasible) {
		return status.Error(codes.FailedPrecondition, err.Error())
	} else if err != nil {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	_, quotas := framework.QuotasOf(s.oracle)
	return stream.SendAndClose(&wire.Loaded{Greedy: true, Circuits: true, Quotas: quotas})
}

func (s *server) Quotas(_ *wire.QuotasRequest, stream wire.Matroid_QuotasServer) error {
	const chunk = 1 << 17
	s.mu.Lock()
	defer s.mu.Unlock()
	quotas, _ := framework.QuotasOf(s.oracle)
	for at, free := 0, quotas.Free; at == 0 || at < max(len(quotas.Class), len(quotas.Need)); at, free = at+chunk, 0 {
		part := func(all []int) []uint32 { return wire.Narrow(nil, all[min(at, len(all)):min(at+chunk, len(all))]) }
		if err := stream.Send(&wire.QuotasChunk{Classes: part(quotas.Class), Needs: part(quotas.Need), Free: uint32(free)}); err != nil {
			return err
		}
	}
	return nil
}

func (s *server) Ask(stream wire.Matroid_AskServer) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	a := answerer{oracle: s.oracle, asker: framework.NewAsker(s.oracle)}
	for {
		questions, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		answers := a.answer(questions)
		if err := framework.Err(s.oracle); err != nil {
			return status.Error(codes.Internal, err.Error())
		}
		if err := stream.Send(answers); err != nil {
			return err
		}
	}
}

// An answerer keeps its scratch memory from one message to the next.
type answerer struct {
	oracle         framework.Oracle
	asker          *framework.Asker
	set, outsiders []int
	lists, found   framework.Lists
}

func (a *answerer) answer(q *wire.Questions) *wire.Answers {
	answers := &wire.Answers{Independent: make([]bool, len(q.GetSets().GetSizes()))}
	for i, set := range q.GetSets().All() {
		a.set = wire.Widen(a.set[:0], set)
		answers.Independent[i] = a.oracle.Independent(a.set)
	}

	limits := q.GetLimits()
	for i, list := range q.GetGreedy().All() {
		a.lists.Items = wire.Widen(a.lists.Items, list)
		a.lists.End()
		if i+1 == len(limits) || limits[i+1] != limits[i] {
			a.asker.GreedyBases(&a.found, &a.lists, int(limits[i]))
			a.lists.Reset()
		}
	}
	answers.Bases = a.takeFound()

	outsiders := q.GetOutsiders().GetRows()
	for i, set := range q.GetIndependent().All() {
		count := q.GetOutsiders().GetSizes()[i]
		a.set, a.outsiders = wire.Widen(a.set[:0], set), wire.Widen(a.outsiders[:0], outsiders[:count])
		outsiders = outsiders[count:]
		a.asker.Circuits(&a.found, a.set, a.outsiders)
	}
	answers.Circuits = a.takeFound()
	return answers
}

func (a *answerer) takeFound() *wire.Lists {
	if a.found.Len() == 0 {
		return nil
	}
	lists := &wire.Lists{Rows: make([]uint32, 0, len(a.found.Items)), Sizes: make([]uint32, 0, a.found.Len())}
	for i := range a.found.Len() {
		lists.Append(a.found.At(i))
	}
	a.found.Reset()
	return lists
}
