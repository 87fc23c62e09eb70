package solve

import (
	"math/rand/v2"
	"testing"
)

func TestRoutineAtEveryRadius(t *testing.T) {
	crowded := 0
	eachSample(t, 600, 10, func(s sample, _ *rand.Rand) {
		byFlow := must(newInstance(s.Problem, 1))
		if byFlow.Rank == 0 {
			return
		}
		hidden := s.Problem
		hidden.Oracle, hidden.MinSize = plain(byFlow.Oracle), 0
		byIntersection := must(newInstance(hidden, 1))
		optimum, radii := s.optimum(nil), map[float64]bool{}
		for u := range s.Space.Len() {
			for v := range u + 1 {
				radii[s.Space.Distance(u, v)] = true
			}
		}
		for g := range radii {
			var succeeded [2]bool
			for i, in := range []*instance{byFlow, byIntersection} {
				part, bound, err := (&routine{Worker: in.NewWorker(), g: g}).run(t.Context())
				if err != nil {
					t.Fatal(err)
				}
				if succeeded[i] = part != nil; succeeded[i] {
					result := must(in.describe(part))
					result.Optimal, result.Guaranteed, result.Certificate.Kind = result.Cost == 0, result.Cost == 0, Zero
					if result.Guaranteed {
						result.Guarantee = 2
					}
					if s.check(t, result); !within(2, result.Cost, g) {
						t.Fatalf("cost %v at g = %v", result.Cost, g)
					}
					continue
				}
				if !(g < bound.Value && bound.Value <= optimum) {
					t.Fatalf("failed at g = %v with bound %v, but the optimum is %v", g, bound.Value, optimum)
				}
				certificate := in.certificate(bound)
				if err := VerifyBound(t.Context(), s.Problem, nil, bound.Value, certificate); err != nil {
					t.Fatal(err)
				}
				if certificate.Kind == Centres {
					crowded++
				}
			}
			if succeeded[0] != succeeded[1] {
				t.Fatalf("at g = %v, flow and intersection succeed as %v", g, succeeded)
			}
		}
	})
	if crowded < 20 {
		t.Errorf("only %d failures came from centres that compete, too few to test them", crowded)
	}
}
