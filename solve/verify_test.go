package solve

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

func line(positions ...float64) metric.Space {
	return must(metric.FromColumns([][]float64{positions}, metric.Options{Scale: metric.Unscaled}))
}

func TestVerifyMeasures(t *testing.T) {
	got := must(Verify(t.Context(), Problem{Space: line(0, 10, 1, 14, 12), MinSize: 2}, []int{70, 3, 70, 3, 3}))
	want := &Result{Block: []int{0, 1, 0, 1, 1}, Diameters: []float64{1, 4}, Cost: 4, MeanDiameter: 2.8, Widest: [2]int{1, 3}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestVerifyFindsEachFault(t *testing.T) {
	space, arms := line(0, 1, 5, 7), must(treatment.FromLabels([]string{"a", "b", "a", "b"}, 1))
	for _, test := range []struct {
		problem Problem
		block   []int
		fault   Fault
		unit    int
	}{
		{Problem{Space: space, Oracle: arms}, []int{0, 0, 1, 0}, NotSpanning, 2},
		{Problem{Space: space, Oracle: arms, MinSize: 3}, []int{0, 0, 1, 1}, TooSmall, 0},
		{Problem{Space: space, Strata: []int{0, 0, 0, 1}}, []int{0, 0, 1, 1}, CrossesStrata, 2},
		{Problem{Space: space, Caliper: 1.5}, []int{0, 0, 1, 1}, TooWide, 2},
		{Problem{Space: space}, []int{0, 0, 0, Unassigned}, NotPlaced, 3},
	} {
		_, err := Verify(t.Context(), test.problem, test.block)
		if got, ok := errors.AsType[*PartitionError](err); !ok || got.Fault != test.fault || got.Unit != test.unit {
			t.Errorf("error = %v, want fault %d at unit %d", err, test.fault, test.unit)
		}
	}
}

// No certificate may prove a bound above the optimum: neither the true one, nor
// any that is made up.
func TestForgedBoundsAreRejected(t *testing.T) {
	t.Parallel()
	eachSample(t, 600, 9, func(s sample, random *rand.Rand) {
		n := s.Space.Len()
		if random.IntN(3) == 0 {
			s.Required = randomMarks(random, n)
		}
		forged := math.Nextafter(s.optimum(s.Required)*(1+2*Tolerance), math.Inf(1))
		certificates := []Certificate{s.solve(t, Best).Certificate, s.solve(t, Paper).Certificate, {Search, upTo(n), nil}, {"oath", nil, nil}}
		for range 20 {
			kind := []CertificateKind{Zero, Ball, Centres, Search, Component, Barrier}[random.IntN(6)]
			certificates = append(certificates, Certificate{kind, draws(random, random.IntN(4), n+1), draws(random, random.IntN(3), n)})
		}
		for _, c := range certificates {
			if VerifyBound(t.Context(), s.Problem, nil, forged, c) == nil {
				t.Fatalf("%+v proved %v, which is above the optimum", c, forged)
			}
		}
	})
}
