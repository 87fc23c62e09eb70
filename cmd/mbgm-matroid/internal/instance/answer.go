package instance

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
)

// MaxCircuits limits the elements times the rank of a weighted instance, since
// that algorithm keeps a circuit for each element.
const MaxCircuits = 100_000_000

// An Answer is the result of an instance, whose certificate has been checked.
type Answer struct {
	FormatVersion int         `json:"format_version"`
	Size          int         `json:"size"`
	Weight        json.Number `json:"weight,omitempty"`
	RoundedTo     json.Number `json:"weights_rounded_to,omitempty"`
	Elements      []int       `json:"elements"`
	Certificate   Certificate `json:"certificate"`
	OracleCalls   int         `json:"oracle_calls"`
}

// A Certificate is that of an [intersect.Result], of the kind "ranks", or of an
// [intersect.WeightedResult], of the kind "split", or of a packing of bases, of the
// kind "shared".
type Certificate struct {
	Kind   string        `json:"kind"`
	Set    []int         `json:"set,omitzero"`
	First  []json.Number `json:"first,omitzero"`
	Second []json.Number `json:"second,omitzero"`
}

// Largest finds a largest common independent set.
func (m *Matroids) Largest(ctx context.Context) (*Answer, error) {
	r, err := intersect.Largest(ctx, m.First, m.Second)
	if err != nil {
		return nil, err
	}
	if err = r.Check(m.First, m.Second); errors.Is(err, intersect.ErrCertificate) {
		err = fmt.Errorf("%w: %w", intersect.ErrNotMatroid, err)
	}
	if err != nil {
		return nil, err
	}
	return &Answer{
		FormatVersion: FormatVersion, Size: len(r.Elements), Elements: r.Elements, OracleCalls: r.Calls,
		Certificate: Certificate{Kind: "ranks", Set: r.Certificate},
	}, nil
}

// Heaviest finds a heaviest common independent set.
func (m *Matroids) Heaviest(ctx context.Context, w *Weights) (*Answer, error) {
	if w.err != nil {
		return nil, w.err
	}
	if n := int64(m.First.Len()); n*n > MaxCircuits {
		if rank := int64(min(framework.Rank(m.First), framework.Rank(m.Second))); n*rank > MaxCircuits {
			return nil, &Error{Path: "$.elements", Err: fmt.Errorf(
				"%d elements times a rank of %d is more than the limit of %d for weighted intersection", n, rank, MaxCircuits)}
		}
	}
	r, err := intersect.Heaviest(ctx, m.First, m.Second, w.scaled) // which checks its certificate
	if err != nil {
		return nil, err
	}
	return &Answer{
		FormatVersion: FormatVersion, Size: len(r.Elements), Weight: w.number(r.Weight), RoundedTo: w.roundedTo(),
		Elements: r.Elements, OracleCalls: r.Calls,
		Certificate: Certificate{Kind: "split", First: w.numbers(r.First), Second: w.numbers(r.Second)},
	}, nil
}

// Write writes the answer as one line of JSON.
func (a *Answer) Write(w io.Writer) error { return json.NewEncoder(w).Encode(a) }
