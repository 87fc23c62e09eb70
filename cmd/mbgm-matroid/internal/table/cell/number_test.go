package cell

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var plainForm = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE]([-+]\d{1,4}|\d{1,5}))?$`)

func agreesWithStrconv(t *testing.T, text string) {
	t.Helper()
	want, err := strconv.ParseFloat(text, 64)
	valid := err == nil && plainForm.MatchString(text)
	swapped := strings.NewReplacer(".", ",", ",", ".").Replace(text)
	for mark, cell := range map[byte]string{'.': text, ',': swapped} {
		if got, ok := ParsePlain([]byte(cell), mark); ok != valid || ok && math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q gives %v, %v, want %v, %v", cell, got, ok, want, valid)
		}
	}
}

func FuzzParsePlain(f *testing.F) {
	for _, text := range []string{
		"0", "-0", "+.5", "5.", ".", "1e5", "1e", "1_0", "1e1_0", "0x1p2", "inf", "1e309", "4.9e-324", "1,5", "1.2345678e9", "1.234567:9", "-0.12345/7", "1.2345.678",
		"9007199254740993", "0.30000000000000004", "18446744073709551617", "0.0000000000000000001",
	} {
		f.Add(text)
	}
	f.Fuzz(agreesWithStrconv)
}

func TestParsePlainRoundsAsStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		point := random.IntN(len(digits) + 1)
		agreesWithStrconv(t, digits[:point]+"."+digits[point:])
	}
}

func TestAppendCount(t *testing.T) {
	for n := 0; n < 2e8; n += 1 + n/10_000 {
		if got, want := string(AppendCount([]byte("x"), n)), "x"+strconv.Itoa(n); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}
