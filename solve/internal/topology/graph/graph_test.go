package graph_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
)

func eachGraph(t *testing.T, test func(s coretest.Sample, block []int32)) {
	coretest.Each(t, 900, 40, func(s coretest.Sample) {
		if block := s.Reached(s.Shuffled()[:s.Len()*3/4]); !s.AlwaysConnected() && len(block) > 1 {
			test(s, block)
		}
	})
}

func TestStaysConnectedAgreesWithAFullWalk(t *testing.T) {
	answers := map[bool]int{}
	eachGraph(t, func(s coretest.Sample, block []int32) {
		w, slot := s.NewWorker(), slices.Repeat([]int32{core.None}, s.Len())
		for _, u := range block {
			slot[u] = 0
		}
		for i, out := range block {
			in, rest := s.Random.Int32N(int32(s.Len())), slices.Delete(slices.Clone(block), i, i+1)
			if slot[in] == 0 || !w.Touches(slot, in, 0) {
				in = core.None
			} else {
				rest = append(rest, in)
			}
			want := len(s.Reached(rest)) == len(rest)
			if answers[want]++; w.StaysConnected(slot, 0, in, out) != want {
				t.Fatalf("%v with %d and without %d is connected: %t", block, in, out, want)
			}
		}
	})
	if answers[true] < 100 || answers[false] < 100 {
		t.Errorf("answers: %v", answers)
	}
}

func TestEveryCutOfATreeLeavesTwoConnectedPieces(t *testing.T) {
	eachGraph(t, func(s coretest.Sample, block []int32) {
		order, sizes := s.NewWorker().Tree(block)
		if diff := cmp.Diff(slices.Sorted(slices.Values(block)), slices.Sorted(slices.Values(order))); diff != "" {
			t.Fatal(diff)
		}
		for lo := 1; lo < len(order); lo++ {
			hi := lo + int(sizes[lo])
			for _, piece := range [][]int32{order[lo:hi], slices.Concat(order[:lo], order[hi:])} {
				if len(s.Reached(piece)) < len(piece) {
					t.Fatalf("%v of %v is not connected", piece, order)
				}
			}
		}
	})
}
