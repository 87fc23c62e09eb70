package family_test

import (
	"errors"
	"io"
	"math/bits"
	"os"
	"strings"
	"testing"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework"
)

// clinic is small enough to try every block. Its two columns of vertices differ
// in letter case.
const clinic = `arm,region,site,from,to,dose,double,skills
a,north,1,x,Y,0.1,0.2,nurse;driver
b,north,1,y,Z,0.2,0.4,nurse
a,north,2,z,X,0.3,0.6,Nurse
b,north,3,x,Y,0.1,0.2,
a,south,1,y,Z,0.2,0.4,cook | nurse
b,south,1,z,X,0.3,0.6,driver
c,south,2,x,X,0.1,0.2,cook
c,south,2,y,X,0.1,0.2,"driver, cook"
`

// build returns the first part, if any.
func build(t *testing.T, csv, args string) (family.Part, error) {
	t.Helper()
	parts, err := buildAll(t, csv, args)
	if len(parts) == 0 {
		return family.Part{}, err
	}
	return parts[0], err
}

// buildAll goes from a command line and a table to its parts, as a command does.
func buildAll(t *testing.T, csv, args string) ([]family.Part, error) {
	t.Helper()
	set := pflag.NewFlagSet("test", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	options := table.Options{Stdin: strings.NewReader(csv)}
	options.AddFlags(set)
	flags := family.AddFlags(set)
	if err := set.Parse(strings.Fields(args)); err != nil {
		return nil, usage.Errorf("%w", err)
	}
	constraint, err := flags.Open(t.Context(), hclog.NewNullLogger())
	if err != nil {
		return nil, err
	}
	defer constraint.Close()
	source, err := table.Open(t.Context(), "-", options)
	if err != nil {
		t.Fatal(err)
	}
	defer source.Close()
	data, err := source.Load(t.Context(), constraint.Requests()...)
	if err != nil {
		return nil, err
	}
	return constraint.Build(t.Context(), family.Setting{Table: source, Data: data})
}

// A block is a mask of the clinic's rows, with row 1 in the lowest bit.
type block uint8

func (b block) units() (units []int) {
	for ; b != 0; b &= b - 1 {
		units = append(units, bits.TrailingZeros8(uint8(b)))
	}
	return units
}

// count counts the block's rows among some rows, which count from 1.
func (b block) count(rows ...int) (n int) {
	for _, row := range rows {
		n += int(b >> (row - 1) & 1)
	}
	return n
}

func (b block) meets(rows ...int) int { return min(1, b.count(rows...)) }

func (b block) arms() int  { return b.meets(1, 3, 5) + b.meets(2, 4, 6) + b.meets(7, 8) }
func (b block) doses() int { return b.meets(1, 4, 7, 8) + b.meets(2, 5) + b.meets(3, 6) }

func (b block) sites() (north, south int) {
	return b.meets(1, 2) + b.meets(3) + b.meets(4), b.meets(5, 6) + b.meets(7, 8)
}

func (b block) connected() bool { return b.meets(1, 4, 8)+b.meets(2, 5)+b.meets(3, 6) >= 2 }

func (b block) crewed() bool {
	return b.count(1, 2, 3, 5) >= 1 && b.count(1, 6, 8) >= 1 && b.count(1, 2, 3, 5, 6, 8) >= 2
}

func twice(good func(block) bool) func(block) bool {
	return func(b block) bool {
		for part := b; part != 0; part = (part - 1) & b {
			if good(part) && good(b&^part) {
				return true
			}
		}
		return false
	}
}

func TestWhatEachFlagAsksOfABlock(t *testing.T) {
	allArms := func(b block) bool { return b.arms() == 3 }
	twoArms := func(b block) bool { return b.arms() >= 2 }
	twoDoses := func(b block) bool { return b.doses() >= 2 }
	tests := []struct {
		args, phrase string
		good         func(block) bool
	}{
		{"--treatment arm", `has at least 1 unit of each of the 3 values of "arm"`, allArms},
		{"--treatment arm --per-class 2", "at least 2 units of each", twice(allArms)},
		{"--treatment arm --copies 2", "2 times over", twice(allArms)},
		{"--treatment arm --per-class A=2 --per-class c=0", `at least 2 of "a" and 1 of "b"`,
			func(b block) bool { return b.count(1, 3, 5) >= 2 && b.count(2, 4, 6) >= 1 }},
		{"--treatment arm --per-class 0,c=2", `at least 2 of "c"`, func(b block) bool { return b.count(7, 8) == 2 }},
		{"--partition arm --capacity 9,a=1,b=0", `1 of "a" and 2 of "c"`,
			func(b block) bool { return b.count(1, 3, 5) >= 1 && b.count(7, 8) == 2 }},
		{"--graphic from,to", "connects all 3 vertices", block.connected},
		{"--graphic from,to --copies 2", "2 times over", twice(block.connected)},
		{"--graphic from,to --bipartite", "all 6 vertices", nil},
		{"--graphic dose,double --bipartite", "each of the 3 components", func(b block) bool { return b.doses() == 3 }},
		{"--linear dose", `regression on "dose" (2 coefficients)`, twoDoses},
		{"--linear dose --copies 2", "2 times over", twice(twoDoses)},
		{"--linear dose,double", "2 of its 3 coefficients", twoDoses},
		{"--linear dose --no-intercept", "(1 coefficient)", func(b block) bool { return b != 0 }},
		{"--linear arm", "(3 coefficients)", allArms},
		{"--linear arm --no-intercept", "(3 coefficients)", allArms},
		{"--distinct arm=2", `at least 2 different values of "arm"`, twoArms},
		{"--distinct arm=3", "3 different values", allArms},
		{"--distinct arm=2 --copies 2", "2 times over", twice(twoArms)},
		{"--laminar region=2,site=1", `2 units of each value of "region", counting at most 1 of any one "site"`,
			func(b block) bool { north, south := b.sites(); return north >= 2 && south >= 2 }},
		{"--laminar 3,region=2,site=1", "at least 3 units, counting",
			func(b block) bool { north, south := b.sites(); return min(north, 2)+min(south, 2) >= 3 }},
		{"--transversal skills --roles nurse,driver", `"nurse" and "driver", each with a different unit (2 units can fill none)`, block.crewed},
		{"--transversal skills --roles nurse,driver --copies 2", "2 times over", twice(block.crewed)},
		{"--transversal skills --roles cook=2", `2 × "cook"`, func(b block) bool { return b.count(5, 7, 8) >= 2 }},
		{"--transversal skills", `"nurse", "driver" and "cook"`, func(b block) bool {
			return b.crewed() && b.count(5, 7, 8) >= 1 && b.count(1, 2, 3, 5, 7, 8) >= 2 && b.count(1, 5, 6, 7, 8) >= 2 && b.count(1, 2, 3, 5, 6, 7, 8) >= 3
		}},
	}
	for _, test := range tests {
		t.Run(test.args, func(t *testing.T) {
			m, err := build(t, clinic, test.args)
			if err != nil || !strings.Contains(m.Phrase, test.phrase) {
				t.Fatalf("got %q, %v; want %q", m.Phrase, err, test.phrase)
			}
			if test.good == nil {
				return
			}
			for _, minSize := range []int{0, 5, 7} {
				oracle, err := framework.Elongate(m.Oracle, minSize)
				if err != nil {
					t.Fatal(err)
				}
				for mask := range 1 << 8 {
					units := block(mask).units()
					if want := test.good(block(mask)) && len(units) >= minSize; framework.Spans(oracle, units) != want {
						t.Fatalf("with a least size of %d, units %v span: %t", minSize, units, !want)
					}
				}
			}
		})
	}
}

func TestNoFamily(t *testing.T) {
	if m, err := build(t, clinic, ""); err != nil || m.Oracle != nil {
		t.Errorf("got %v, %v", m, err)
	}
}

func TestCopiesKeepQuotas(t *testing.T) {
	m, err := build(t, clinic, "--treatment arm --copies 2")
	if _, ok := framework.QuotasOf(m.Oracle); err != nil || !ok {
		t.Errorf("no quotas; error %v", err)
	}
}

func TestMissingLabels(t *testing.T) {
	const gaps = "arm,x\na,1\n,2\nb,3\nNA,4\nc,\n"
	if _, err := build(t, gaps, "--treatment arm"); err == nil || !strings.Contains(err.Error(), `2 in column "arm"`) {
		t.Errorf("got %v", err)
	}
	// Class c goes with its only row.
	m, err := build(t, gaps, "--linear arm,x --missing drop")
	if err != nil || m.Oracle.Len() != 2 || !strings.Contains(m.Phrase, "2 of its 3 coefficients") {
		t.Errorf("got %v, %v", m, err)
	}
}

func TestCategoricalCodesAreDifferentVertices(t *testing.T) {
	for args, want := range map[string]string{"": "all 2 vertices", " --categorical u,v": "all 3 vertices"} {
		if m, err := build(t, "u,v\n250.0,7\n7,250.00\n", "--graphic u,v"+args); err != nil || !strings.Contains(m.Phrase, want) {
			t.Errorf("with %q: got %q, %v", args, m.Phrase, err)
		}
	}
}

func TestNumberedSkillsAreNoDecimals(t *testing.T) {
	m, err := build(t, "x;skills\n1;1,2\n2;2,3\n3;3\n", "--transversal skills")
	if err != nil || !strings.Contains(m.Phrase, `"1", "2" and "3"`) {
		t.Errorf("got %q, %v", m.Phrase, err)
	}
}

func TestBasesFile(t *testing.T) {
	for content, want := range map[string]string{
		"\ufeff1 3\r\n\r\n1,4\r\n4;3": "",
		"1 2\n\n3 4\n":                "no row on line 3 can replace row 1 on line 1",
		"1 2\n3\n":                    "line 1 has 2 rows and line 2 has 1",
		"1 9\n":                       `line 1: "9" is no row number from 1 to 8`,
		"2 1 2\n":                     "row 2 is listed twice",
		"\n":                          "lists no basis",
	} {
		t.Chdir(t.TempDir())
		if err := os.WriteFile("bases.txt", []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		m, err := build(t, clinic, "--bases bases.txt")
		switch {
		case want != "":
			if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, usage.Err) {
				t.Errorf("%q: got %v, want %q", content, err, want)
			}
		case err != nil:
			t.Errorf("%q: %v", content, err)
		case !framework.Spans(m.Oracle, []int{2, 3}) || framework.Spans(m.Oracle, []int{0, 1}):
			t.Errorf("%q: the wrong rows span", content)
		}
	}
}
