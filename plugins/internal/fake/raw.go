package fake

import (
	"context"
	"errors"
	"io"

	goplugin "github.com/hashicorp/go-plugin"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// spoilers are the plugins that speak the protocol with no kit, by what they do
// to each of their answers.
var spoilers = map[string]func(*wire.Answers){
	"plain-only":   nil,
	"bad-quotas":   nil,
	"deaf":         func(*wire.Answers) { hang() },
	"wrong-length": func(a *wire.Answers) { a.Independent = append(a.Independent, true) },
	"out-of-range": func(a *wire.Answers) {
		for i := range a.GetBases().GetRows() {
			a.Bases.Rows[i] += 1_000_000
		}
	},
}

// A raw plugin is one as a third language might have it. It has gRPC's default
// limits, and ignores its lifeline. Unless it spoils its answers, it takes only
// the plain question.
type raw struct {
	name   string
	spoil  func(*wire.Answers)
	oracle framework.Oracle
	wire.UnimplementedMatroidServer
}

func serve(handshake goplugin.HandshakeConfig, set goplugin.PluginSet) {
	goplugin.Serve(&goplugin.ServeConfig{HandshakeConfig: handshake, Plugins: set, GRPCServer: goplugin.DefaultGRPCServer})
}

func serveRaw(r *raw) { serve(wire.Handshake(), wire.PluginSet(r)) }

func (r *raw) Describe(context.Context, *wire.DescribeRequest) (*wire.Description, error) {
	if r.name == "plain-families" {
		return &wire.Description{Columns: []*wire.Column{{Name: "a"}, {Name: "b"}}, Arguments: []*wire.Argument{{Name: "family"}}}, nil
	}
	return &wire.Description{Columns: []*wire.Column{{Name: "region"}}}, nil
}

func (r *raw) Load(stream wire.Matroid_LoadServer) error {
	columns, family := map[string][]string{}, ""
	chunk, err := stream.Recv()
	for ; err == nil; chunk, err = stream.Recv() {
		family += chunk.GetArguments()["family"]
		columns[chunk.GetColumn()] = append(columns[chunk.GetColumn()], chunk.GetCells()...)
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if region := columns["region"]; region != nil {
		r.oracle = framework.Func(len(region), func(rows []int) bool { return sound(question{rows: rows, region: region}) })
	} else if r.oracle, err = Family(family, columns["a"], columns["b"]); err != nil {
		return err
	}
	return stream.SendAndClose(&wire.Loaded{Greedy: r.spoil != nil, Quotas: r.name == "bad-quotas"})
}

func (r *raw) Quotas(_ *wire.QuotasRequest, stream wire.Matroid_QuotasServer) error {
	return stream.Send(&wire.QuotasChunk{Classes: make([]uint32, r.oracle.Len()), Needs: []uint32{1 << 30}})
}

func (r *raw) Ask(stream wire.Matroid_AskServer) error {
	asker := framework.NewAsker(r.oracle)
	for {
		q, err := stream.Recv()
		if err != nil {
			return err
		}
		answers := &wire.Answers{Bases: &wire.Lists{}}
		for _, set := range q.GetSets().All() {
			answers.Independent = append(answers.Independent, r.oracle.Independent(wire.Widen(nil, set)))
		}
		if r.spoil != nil {
			for i, list := range q.GetGreedy().All() {
				answers.Bases.Append(asker.Greedy(nil, wire.Widen(nil, list), int(q.GetLimits()[i])))
			}
			r.spoil(answers)
		}
		if err := stream.Send(answers); err != nil {
			return err
		}
	}
}
