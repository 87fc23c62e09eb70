package framework_test

import (
	"errors"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
)

func largestSize(n, most int) framework.Ceiling {
	return framework.CeilingFunc(n, func(set []int) bool { return len(set) <= most })
}

func TestAllCeilingsComeApartAgain(t *testing.T) {
	nested := framework.AllCeilings(largestSize(5, 4), framework.AllCeilings(largestSize(5, 2), largestSize(5, 3)))
	if nested.Len() != 5 || !nested.Fits([]int{0, 1}) || nested.Fits([]int{0, 1, 2}) {
		t.Error("the tightest of the ceilings does not decide")
	}
	for want, c := range map[int]framework.Ceiling{0: nil, 1: largestSize(5, 1), 3: nested} {
		if got := len(framework.CeilingsOf(c)); got != want {
			t.Errorf("got %d parts, want %d", got, want)
		}
	}
	if _, ok := framework.BinsOf(nested); ok {
		t.Error("plain ceilings have bins")
	}
}

// A staleProxy is a remote oracle that has failed, and whose own answers differ from
// those of its direct view.
type staleProxy struct {
	framework.Oracle
	direct framework.Oracle
}

var errGone = errors.New("gone")

func (staleProxy) Err() error                 { return errGone }
func (staleProxy) InFlight() int              { return 7 }
func (s staleProxy) Direct() framework.Oracle { return s.direct }

func TestCeilingsPassOnARemoteOracle(t *testing.T) {
	local := largestSize(2, 2)
	if framework.CeilingErr(local) != nil || framework.CeilingInFlight(local) != 0 {
		t.Error("a local ceiling is taken for remote")
	}
	c := framework.AllCeilings(local, framework.Independence(staleProxy{oneOfEach("a", "b"), oneOfEach("a", "a")}))
	if err, inFlight := framework.CeilingErr(c), framework.CeilingInFlight(c); !errors.Is(err, errGone) || inFlight != 7 {
		t.Errorf("got the failure %v and %d in flight, want the oracle's", err, inFlight)
	}
	if both := []int{0, 1}; !c.Fits(both) || framework.DirectCeiling(c).Fits(both) {
		t.Error("the direct view does not bypass the proxy")
	}
}
