package solve_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/solve"
)

// withoutVectors makes a Go program see a processor with no AVX2.
const withoutVectors = "cpu.avx2=off"

// digestOfSolves solves problems that search in batches and through the sieve, and
// returns a hash of all the results.
func digestOfSolves(t *testing.T) string {
	const n = 1200
	digest := sha256.New()
	for _, c := range []struct {
		dims, strata int
		step         float64 // to which values are rounded, so that distances tie
		norm         metric.Metric
	}{
		{2, 1, 1e-9, metric.Euclidean},
		{3, 3, 0.25, metric.Euclidean},
		{13, 2, 1e-9, metric.Euclidean},
		{25, 1, 2, metric.Euclidean},
		{17, 1, 0.5, metric.Manhattan},
	} {
		random := rand.New(rand.NewPCG(5, uint64(c.dims)))
		rows, arms, strata := make([][]float64, n), make([]string, n), make([]int, n)
		for i := range rows {
			for range c.dims {
				rows[i] = append(rows[i], c.step*math.Round(random.NormFloat64()/c.step))
			}
			arms[i], strata[i] = fmt.Sprint(random.IntN(4) == 0), i%c.strata
		}
		space, err := metric.FromRows(rows, metric.Options{Metric: c.norm})
		if err != nil {
			t.Fatal(err)
		}
		oracle, err := treatment.FromLabels(arms, 1)
		if err != nil {
			t.Fatal(err)
		}
		problem := solve.Problem{Space: space, Oracle: oracle}
		if c.strata > 1 {
			problem.Strata = strata
		}
		result, err := solve.Solve(t.Context(), problem, solve.Options{Method: solve.Fast})
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintln(digest, result.Block, result.Diameters, result.LowerBound, result.Certificate)
	}
	return fmt.Sprintf("%x", digest.Sum(nil))
}

func TestAnswersAreTheSameWithoutVectorInstructions(t *testing.T) {
	digest := digestOfSolves(t)
	if os.Getenv("GODEBUG") == withoutVectors {
		fmt.Println(digest)
		return
	}
	again := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	again.Env = append(os.Environ(), "GODEBUG="+withoutVectors)
	output, err := again.CombinedOutput()
	if err != nil || !strings.Contains(string(output), digest) {
		t.Errorf("with vectors the answers hash to %s, and without (error %v):\n%s", digest, err, output)
	}
}
