package plugins

import (
	"context"
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// A server speaks the protocol for a [Plugin].
type server struct {
	wire.UnimplementedMatroidServer
	plugin    Plugin
	log       hclog.Logger
	stderr    *os.File     // the process's own
	askSocket net.Listener // nil if questions travel by gRPC

	mu       sync.Mutex // held while the author's code may run
	answerer answerer
}

func (s *server) Describe(_ context.Context, request *wire.DescribeRequest) (*wire.Description, error) {
	// By now go-plugin has pointed both at a gRPC stream, which would lose what a
	// plugin prints just before it crashes.
	os.Stdout, os.Stderr = s.stderr, s.stderr
	description := s.plugin.description()
	if request.GetAskSocket() {
		// Without the socket, questions travel by gRPC.
		s.askSocket, _ = net.Listen("unix", filepath.Join(os.Getenv(goplugin.EnvUnixSocketDir), wire.AskSocket))
		description.AskSocket = s.askSocket != nil
	}
	return description, nil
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
		if chunk.GetColumn() == "" {
			in.tableRows = wire.Widen(in.tableRows, chunk.GetTableRows())
			continue
		}
		cells := in.columns[chunk.GetColumn()]
		in.columns[chunk.GetColumn()] = append(slices.Grow(cells, max(0, in.Rows-len(cells))), chunk.GetCells()...)
	}
	loaded, err := s.setUp(in, first)
	if errors.Is(err, framework.ErrInfeasible) {
		return status.Error(codes.FailedPrecondition, err.Error())
	} else if err != nil {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	return stream.SendAndClose(loaded)
}

// setUp builds the author's constraint. The first chunk says which kind the host expects.
func (s *server) setUp(in *Input, first *wire.TableChunk) (_ *wire.Loaded, err error) {
	a := &s.answerer
	switch {
	case s.plugin.SetupCeiling != nil && !first.GetCeiling():
		return nil, errors.New("it is a ceiling, which needs a later mbgm-matroid")
	case s.plugin.SetupCeiling != nil:
		a.ceiling, err = setUp(s.plugin, "SetupCeiling", s.plugin.SetupCeiling, in)
		return &wire.Loaded{}, err
	case s.plugin.SetupRule == nil:
		a.oracle, err = setUp(s.plugin, "Setup", s.plugin.Setup, in)
		_, quotas := framework.QuotasOf(a.oracle)
		loaded := &wire.Loaded{Greedy: true, Circuits: true, Quotas: quotas, Derived: true}
		switch a.oracle.(type) {
		case framework.Grower, framework.Batcher, framework.CircuitFinder:
			loaded.Derived = false
		}
		return loaded, err
	case !first.GetRule():
		return nil, errors.New("it is a rule, which needs a later mbgm-matroid")
	}
	a.rule, err = setUp(s.plugin, "SetupRule", s.plugin.SetupRule, in)
	_, reduces := a.rule.(framework.Reducer)
	return &wire.Loaded{Reduce: true, Derived: !reduces}, err
}

func (s *server) Quotas(_ *wire.QuotasRequest, stream wire.Matroid_QuotasServer) error {
	const chunk = 1 << 17
	s.mu.Lock()
	defer s.mu.Unlock()
	quotas, _ := framework.QuotasOf(s.answerer.oracle)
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
	var channel wire.Channel = stream
	if s.askSocket != nil {
		conn, err := s.askSocket.Accept()
		if err != nil {
			return err
		}
		defer conn.Close()
		channel = wire.NewFrames(conn)
	}
	for {
		var questions wire.Questions
		if err := channel.RecvMsg(&questions); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		answers, err := s.answerer.answer(&questions)
		if err != nil {
			return status.Error(codes.Internal, err.Error())
		}
		if err := channel.SendMsg(answers); err != nil {
			return err
		}
	}
}

func (s *server) Progress(context.Context, *wire.ProgressRequest) (*wire.Steps, error) {
	return &wire.Steps{Done: s.answerer.steps.Load()}, nil
}
