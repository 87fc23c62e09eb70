package instance

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
)

// MaxPacked limits the elements times the bases of a packing, since that algorithm
// keeps a copy of each element for each basis.
const MaxPacked = 20_000_000

// A Description is what was asked about an instance of one matroid.
type Description struct {
	FormatVersion int         `json:"format_version"`
	Rank          int         `json:"rank"`
	Basis         []int       `json:"basis"`
	Weight        json.Number `json:"weight,omitempty"`
	RoundedTo     json.Number `json:"weights_rounded_to,omitempty"`
	Circuit       []int       `json:"circuit,omitzero"`
	// Bases are as many disjoint bases as there can be, which Certificate proves.
	Bases       [][]int     `json:"bases,omitzero"`
	Certificate Certificate `json:"certificate,omitzero"`
}

// Write writes the description as one line of JSON.
func (d *Description) Write(w io.Writer) error { return json.NewEncoder(w).Encode(d) }

// Describe returns the rank of the first matroid and a basis: the heaviest, or
// if w is nil the one that prefers low numbers.
func (m *Matroids) Describe(w *Weights) (*Description, error) {
	order := m.elements()
	if w != nil {
		if w.err != nil {
			return nil, w.err
		}
		order = w.heaviestFirst()
	}
	basis := framework.NewAsker(m.First).Greedy([]int{}, order, len(order))
	slices.Sort(basis)
	d := &Description{FormatVersion: FormatVersion, Rank: len(basis), Basis: basis}
	if w != nil {
		var total int64
		for _, e := range basis {
			total += w.scaled[e]
		}
		d.Weight, d.RoundedTo = w.number(total), w.roundedTo()
	}
	return d, nil
}

func (m *Matroids) elements() []int {
	all := make([]int, m.First.Len())
	for e := range all {
		all[e] = e
	}
	return all
}

// Circuit returns, in order, the circuit that element forms with basis. If it is in
// basis, the lowest element that can replace it does so first. The list is empty if
// none can, since the element is then in no circuit.
func (m *Matroids) Circuit(basis []int, element int) []int {
	asker := framework.NewAsker(m.First)
	if at, inBasis := slices.BinarySearch(basis, element); inBasis {
		outside := slices.DeleteFunc(m.elements(), func(e int) bool { _, found := slices.BinarySearch(basis, e); return found })
		basis = asker.Greedy(nil, slices.Concat(basis[:at], basis[at+1:], outside), len(basis))
	}
	var circuit framework.Lists
	asker.Circuits(&circuit, basis, []int{element})
	return append([]int{}, slices.Sorted(slices.Values(circuit.At(0)))...)
}

// Pack adds to d as many disjoint bases as the first matroid has, and the proof
// that it has no more. It doubles their number until that fails, then bisects.
func (m *Matroids) Pack(ctx context.Context, d *Description) error {
	if d.Rank == 0 {
		return errors.New("the matroid has rank 0, so the empty set is a basis and a packing holds it any number of times")
	}
	all := m.elements()
	d.Bases, d.Certificate = [][]int{d.Basis}, Certificate{Kind: "shared", Set: all}
	tooMany := len(all)/d.Rank + 1
	for len(d.Bases)+1 < tooMany {
		count := min(2*len(d.Bases), (len(d.Bases)+tooMany)/2, MaxPacked/len(all))
		if count <= len(d.Bases) {
			return fmt.Errorf("the matroid has at least %d disjoint bases, and one more times its %d elements is past the limit of %d",
				len(d.Bases), len(all), MaxPacked)
		}
		var pools framework.Lists
		for range count {
			pools.Append(all)
		}
		packing, err := intersect.DisjointBases(ctx, m.First, d.Rank, &pools)
		if err != nil {
			return err
		}
		if !packing.Complete {
			tooMany, d.Certificate.Set = count, append([]int{}, packing.Shared...)
			continue
		}
		d.Bases = make([][]int, count)
		for i := range d.Bases {
			d.Bases[i] = slices.Sorted(slices.Values(packing.Sets.At(i)))
		}
	}
	return m.checkPacking(d)
}

// checkPacking checks that the bases are independent, and that each takes so many
// elements of the certificate's set that one more basis would find too few.
func (m *Matroids) checkPacking(d *Description) error {
	oracle, shared := framework.Direct(m.First), d.Certificate.Set
	rest := slices.DeleteFunc(m.elements(), func(e int) bool { _, found := slices.BinarySearch(shared, e); return found })
	taken := d.Rank - framework.RankOf(oracle, rest)
	if len(shared) >= (len(d.Bases)+1)*taken || slices.ContainsFunc(d.Bases, func(basis []int) bool { return !oracle.Independent(basis) }) {
		return fmt.Errorf("%w: the packing of its bases fails its check", framework.ErrNotMatroid)
	}
	return nil
}
