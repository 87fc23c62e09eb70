package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
)

func TestBasisEndsTheShortestPrefixThatIsEnough(t *testing.T) {
	coretest.Each(t, 500, 200, func(s coretest.Sample) {
		w, list := s.NewWorker(), s.Shuffled()[:s.Random.IntN(min(s.Len(), 9))]
		if s.Random.IntN(2) == 0 { // a long list that is enough as late as can be
			var early, late []int32
			for _, u := range s.Shuffled() {
				if s.Enough(append(slices.Clip(early), u)) {
					late = append(late, u)
				} else {
					early = append(early, u)
				}
			}
			list = append(early, late...)
		}
		basis := w.Basis(nil, list)
		if enough := s.Enough(list); enough != (len(basis) > 0) || enough != w.Enough(list) {
			t.Fatalf("%v has basis %v, but enough is %v", list, basis, enough)
		}
		if len(basis) == 0 {
			return
		}
		last := slices.Index(list, basis[len(basis)-1])
		inOrder := slices.IsSortedFunc(basis, func(u, v int32) int { return slices.Index(list, u) - slices.Index(list, v) })
		if !s.Enough(basis) || s.Enough(list[:last]) || !inOrder || len(basis) < s.Rank {
			t.Fatalf("%v is no basis of %v", basis, list)
		}
		var bases core.Lists
		w.Bases(&bases, &core.Lists{Units: slices.Concat(list, list[:last]), Ends: []int{len(list), len(list) + last}})
		if diff := cmp.Diff([][]int32{basis, nil}, [][]int32{bases.At(0), bases.At(1)}, cmpopts.EquateEmpty()); diff != "" {
			t.Fatalf("a batch differs (-want +got):\n%s", diff)
		}
	})
}

func TestRadiusIsTheLeastAtWhichTheBallIsEnough(t *testing.T) {
	coretest.Each(t, 300, 60, func(s coretest.Sample) {
		units := s.Shuffled()
		u, want := units[0], math.Inf(1)
		for _, rim := range units {
			ball := slices.DeleteFunc(slices.Clone(units), func(v int32) bool { return s.Distance(u, v) > s.Distance(u, rim) })
			if s.Enough(s.Reached(ball)) {
				want = min(want, s.Distance(u, rim))
			}
		}
		if got, _ := s.NewWorker().Radius(u); got.Value != want {
			t.Fatalf("radius %v, want %v", got, want)
		}
	})
}

func TestCompleteMakesABlockIfThePoolHoldsOne(t *testing.T) {
	coretest.Each(t, 500, 20, func(s coretest.Sample) {
		pool := s.Shuffled()[:2+s.Random.IntN(s.Len()-1)]
		members, reached := pool[:2], s.Reached(pool)
		block := s.NewWorker().Complete(members, pool)
		if possible := s.Enough(reached) && slices.Contains(reached, members[1]); possible != (block != nil) {
			t.Fatalf("got %v from %v, but possible is %v", block, pool, possible)
		}
		outside := func(list []int32) func(int32) bool { return func(u int32) bool { return !slices.Contains(list, u) } }
		if block != nil && (!s.Legal(block) || slices.ContainsFunc(members, outside(block)) || slices.ContainsFunc(block, outside(pool))) {
			t.Fatalf("%v does not complete %v in %v", block, members, pool)
		}
	})
}

func TestBlockKeepsItsExactWidth(t *testing.T) {
	coretest.Each(t, 100, 80, func(s coretest.Sample) {
		w, units := s.NewWorker(), s.Shuffled()
		var b core.Block
		w.Fill(&b, units[:len(units)/2])
		for range 200 {
			u := units[s.Random.IntN(len(units))]
			if at := b.Find(u); at < 0 {
				ends, _ := w.EndsWith(&b, u, core.Unlimited)
				w.Add(&b, u, false, ends)
			} else if len(b.Members) > 1 {
				b.Remove(at, w.EndsWithout(&b, u))
			}
			if want := s.Width(b.Units(nil)); b.Width() != want {
				t.Fatalf("width %v, want %v", b.Width(), want)
			}
		}
	})
}

func TestSetAgreesWithAMap(t *testing.T) {
	random, want := rand.New(rand.NewPCG(1, 2)), map[int32]bool{}
	var set core.Set
	for range 100_000 {
		if random.IntN(500) == 0 {
			set.Reset()
			clear(want)
		}
		u := random.Int32N(2000)
		if set.Has(u) != want[u] || set.Add(u) == want[u] {
			t.Fatalf("wrong about %d", u)
		}
		want[u] = true
	}
}

func TestTheGateAgreesWithTheDefinition(t *testing.T) {
	answers := map[bool]int{}
	coretest.Each(t, 1000, 20, func(s coretest.Sample) {
		s.Cap(2 + s.Random.IntN(4))
		w, units := s.NewWorker(), s.Reached(s.Shuffled()[:1+s.Random.IntN(min(s.Len(), 6))])
		scale := w.NewScale()
		load := make(core.Load, scale.Size())
		for _, u := range units {
			scale.Add(load, u, 1)
		}
		want, miss := s.Legal(units), scale.Miss(load)+scale.MissOf(units)
		if answers[want]++; w.Legal(units) != want || (miss == 0) != want {
			t.Fatalf("%v is legal: %t, but the gate says %t and a miss of %v", units, want, w.Legal(units), miss)
		}
		if want && !w.Extendable(units[1:]) {
			t.Fatalf("%v is legal, but the gate rules out a part of it", units)
		}
	})
	if answers[true] < 100 || answers[false] < 100 {
		t.Errorf("answers: %v", answers)
	}
}
