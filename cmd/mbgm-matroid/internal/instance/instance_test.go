package instance_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework"
)

const (
	free     = `{"type": "uniform", "rank": 3}`
	triangle = `{"type": "graphic", "edges": [[0, 1], [1, "top"], ["top", "0"]]}`
	// kite is a triangle and a fourth edge, parallel to the first.
	kite = `{"type": "graphic", "elements": 4, "edges": [[0, 1], [1, 2], [2, 0], [0, 1]]}`
)

// with returns an instance on three elements whose second matroid is free.
func with(first string, more ...string) string {
	return fmt.Sprintf(`{"elements": 3, "first": %s, "second": %s%s}`, first, free, strings.Join(append([]string{""}, more...), ", "))
}

func load(ctx context.Context, text string) (*instance.Instance, *instance.Matroids, error) {
	in, err := instance.Read(strings.NewReader(text), family.ForJSON())
	if err != nil {
		return nil, nil, err
	}
	m, err := in.Build(ctx, instance.Launch{})
	return in, m, err
}

// basesOf gives each matroid its bases.
var basesOf = map[string]string{
	triangle: "01 02 12",
	strings.NewReplacer(`"top"`, "\"\xe9\"", "1", "\"\xe8\"").Replace(triangle):          "01 02 12",
	`{"type": "bases", "bases": [[0, 2], [1, 2]]}`:                                       "02 12",
	`{"type": "laminar", "groups": [0, 1, 1], "parents": [-1, 0], "capacity": [2, 1]}`:   "01 02",
	`{"type": "linear", "field": 0, "vectors": [[0.1, 0.3], ["010/30", 1], [0, 1e-30]]}`: "02 12",
	`{"type": "linear", "field": 3, "vectors": [[1, 2], [-1, 1], [0, 1.0]]}`:             "02 12",
	`{"type": "partition", "parts": [0, 1, 1], "capacity": [0, 1]}`:                      "1 2",
	`{"type": "transversal", "roles": [[0], [0], [0, 1]], "places": [1, 1]}`:             "02 12",
	`{"type": "treatment", "classes": [0, 1, 1], "per_class": [1, 0], "min_size": 2}`:    "01 02",
	`{"type": "uniform", "rank": 1}`:                                                     "0 1 2",

	`{"type": "contraction", "contract": [0], "of": ` + kite + `}`:                                                                 "0 1",
	`{"type": "direct_sum", "of": [{"type": "uniform", "elements": 1, "rank": 0}, {"type": "uniform", "elements": 2, "rank": 1}]}`: "1 2",
	`{"type": "dual", "of": ` + triangle + `}`:                                                                                     "0 1 2",
	`{"type": "elongation", "rank": 3, "of": ` + triangle + `}`:                                                                    "012",
	`{"type": "restriction", "keep": [3, 0, 1], "of": ` + kite + `}`:                                                               "02 12",
	`{"type": "truncation", "rank": 1, "of": ` + triangle + `}`:                                                                    "0 1 2",
	`{"type": "union", "copies": 2, "of": [{"type": "uniform", "rank": 1}]}`:                                                       "01 02 12",
}

func TestEveryType(t *testing.T) {
	for matroid, want := range basesOf {
		_, m, err := load(t.Context(), "\uFEFF"+with(matroid))
		if err != nil {
			t.Errorf("%s: %v", matroid, err)
			continue
		}
		var got []string
		for _, name := range strings.Fields("0 1 2 01 02 12 012") {
			var set []int
			for _, digit := range name {
				set = append(set, int(digit-'0'))
			}
			if len(set) == framework.Rank(m.First) && m.First.Independent(set) {
				got = append(got, name)
			}
		}
		if diff := cmp.Diff(strings.Fields(want), got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", matroid, diff)
		}
	}
}

func nested(depth int, before, after string) string {
	return strings.Repeat(before, depth) + free + strings.Repeat(after, depth)
}

// faults gives each faulty instance the start of its error.
var faults = map[string]string{
	``:                                    "$: not JSON at line 1, column 1",
	`[]`:                                  "$: want an object, but found a list",
	`{} {}`:                               "$: not JSON at line 1, column 4",
	`{}`:                                  "$.elements: missing",
	`{"elements": 2.5}`:                   "$.elements: want an integer from 0 to 1000000, but found 2.5",
	`{"elements": 1000001}`:               "$.elements: want an integer from 0 to 1000000",
	`{"elements": 3, "elements": 3}`:      "$.elements: given twice",
	`{"format_version": 2, "new": 0}`:     "$.format_version: want 1",
	`{"elements": 3, "first": {"type"`:    "$.first.type: not JSON",
	with(free, `"weight": [1, 2, 3]`):     "$.weight: unknown field",
	with(free, `"weights": [1, 2]`):       "$.weights: want a list of 3, but found one of 2",
	with(free, `"weights": [1, 2, null]`): "$.weights[2]: want a number",
	with(`null`):                          "$.first: want an object, but found null",
	with(`{"type": "graph"}`):             "$.first.type: want one of bases, contraction,",

	with("{\"type\": \"graphic\",\n\"edges\": [[0, 1], [1, x]]}"):                     "$.first.edges[1][1]: not JSON at line 2, column 23",
	with(`{"type": "graphic", "edges": [[0, 1], [1], [2, 0]]}`):                       "$.first.edges[1]: want a list of 2",
	with(`{"type": "graphic", "edges": [[0, 1], [1, 2], [2, 0.5]]}`):                  "$.first.edges[2][1]: want a vertex",
	with(`{"type": "partition", "parts": [0, 0, 1], "capacity": [1]}`):                "$.first.parts[2]: want an integer from 0 to 0",
	with(`{"type": "linear", "field": 4, "vectors": [[1], [1], [1]]}`):                "$.first.field: want a prime",
	with(`{"type": "linear", "field": 0, "vectors": [[1], [1, 2], [1]]}`):             "$.first.vectors[1]: want a list of 1",
	with(`{"type": "linear", "field": 0, "vectors": [[1], [1e999999], [1]]}`):         "$.first.vectors[1][0]: want a number",
	with(`{"type": "linear", "field": 0, "vectors": [[1], ["1/0"], [1]]}`):            "$.first.vectors[1][0]: want a number",
	with(`{"type": "bases", "bases": [[0, 0]]}`):                                      "$.first.bases[0][1]: 0 is in the list twice",
	with(`{"type": "dual", "of": {"type": "bases", "bases": [[0], [1, 2]]}}`):         "$.first.of: ",
	with(`{"type": "laminar", "groups": [0, 0, 0], "parents": [0], "capacity": [1]}`): "$.first: ",
	with(`{"type": "treatment", "classes": [0, 0, 0], "per_class": [4]}`):             "$.first: ",
	with(`{"type": "dual", "of": ` + kite + `}`):                                      "$.first.of.elements: want 3",
	with(`{"type": "restriction", "keep": [0], "of": ` + kite + `}`):                  "$.first.keep: leaves 1 elements",
	with(`{"type": "direct_sum", "of": [` + free + `]}`):                              "$.first.of[0].elements: missing",
	with(`{"type": "direct_sum", "of": [` + kite + `]}`):                              "$.first.of: has 4 elements in all",
	with(`{"type": "union", "of": []}`):                                               "$.first: a union needs",
	with(`{"type": "plugin", "path": "p", "sha256": ""}`):                             "$.first.sha256: want a checksum",
	with(`{"type": "plugin", "path": "p", "columns": {"a b": [1, 2, {}]}}`):           `$.first.columns["a b"][2]: want a string or a number`,

	with(nested(instance.MaxDepth, `{"type": "dual", "of": `, `}`)):                                                             "$.first" + strings.Repeat(".of", instance.MaxDepth) + ": matroids are nested deeper",
	with(nested(3, `{"type": "union", "copies": 10, "of": [`, `]}`)):                                                            "$.first.copies: the instance has more than the limit of 1000 matroids",
	`{"elements": 1000000, "first": {"type": "union", "copies": 10, "of": [` + free + `]}}`:                                     "$.first.copies: the instance's matroids have more",
	with(`{"type": "union", "of": [` + strings.Repeat(`{"type": "plugin", "path": "p"},`, instance.MaxPlugins+1) + free + `]}`): "$.first.of[8]: the instance has more",
}

func TestFaultsNameTheirPath(t *testing.T) {
	check := func(text, want string) {
		_, _, err := load(t.Context(), text)
		if _, ok := errors.AsType[*instance.Error](err); !ok || !strings.HasPrefix(err.Error(), want) || errors.Is(err, framework.ErrInfeasible) {
			t.Errorf("%.200s:\ngot  %v\nwant %s", text, err, want)
		}
	}
	for text, want := range faults {
		check(text, want)
	}
	check(strings.Repeat("[", 1e6), "$[0][0]")
	check(with(free)+strings.Repeat(" ", instance.MaxBytes), "$: larger than the limit")
}

func TestDecimalWeightsAreExact(t *testing.T) {
	in, m, err := load(t.Context(), with(triangle, `"weights": [0.1, 2e-1, -10]`))
	if err != nil {
		t.Fatal(err)
	}
	got, err := m.Heaviest(t.Context(), in.Weights)
	if err != nil || got.Weight != "0.3" || got.Certificate.First[2] != "-10" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestFloatWeightsAreRounded(t *testing.T) {
	for _, c := range []struct {
		weights, roundedTo string
		want               []int
		noted              bool
	}{
		{"0.6369616873214543, 0.016527635528529094, 0.016527635528529177", "1e-17", []int{0, 2}, false},
		{"1e-250, 0.5, -1", "1e-17", []int{0, 1}, false},
		{"2e-250, 1e-250, 3e-250", "", []int{0, 2}, false},
		{"1.25e+200, 3e+200, 2e+200", "1e183", []int{1, 2}, false},
		{"1e30, 2, 1", "1e13", []int{0, 1}, true},
	} {
		in, m, err := load(t.Context(), with(triangle, `"weights": [`+c.weights+`]`))
		if err != nil {
			t.Fatal(err)
		}
		got, err := m.Heaviest(t.Context(), in.Weights)
		if err != nil || !slices.Equal(got.Elements, c.want) || got.RoundedTo.String() != c.roundedTo {
			t.Errorf("%s: got %+v, %v", c.weights, got, err)
		}
		if notes := in.Weights.Notes(); (notes != nil) != c.noted {
			t.Errorf("%s: notes %q", c.weights, notes)
		}
	}
}

func TestHeaviestBasisGoesByTheGivenWeights(t *testing.T) {
	in, m, err := load(t.Context(), with(triangle, `"weights": [1e30, 1, 2]`))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := m.Describe(in.Weights); err != nil || !slices.Equal(got.Basis, []int{0, 2}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestWeightedLimitsSpareUnweightedRuns(t *testing.T) {
	half := `{"type": "uniform", "rank": 10000}`
	for text, want := range map[string]string{
		with(free, `"weights": [1, 100000000000000000000, 1]`):                                                                "$.weights[1]: has 21 digits",
		fmt.Sprintf(`{"elements": 20000, "first": %s, "second": %[1]s, "weights": [%s1]}`, half, strings.Repeat("1,", 19999)): "$.elements: 20000 elements times",
	} {
		in, m, err := load(t.Context(), text)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := m.Largest(t.Context()); err != nil {
			t.Error(err)
		}
		if _, err := m.Heaviest(t.Context(), in.Weights); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzInstance checks that a text is refused with a path, or has an answer whose
// certificate holds.
func FuzzInstance(f *testing.F) {
	for matroid := range basesOf {
		f.Add(with(matroid, `"weights": [1, 2.5, -3]`))
	}
	for text := range faults {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		in, m, err := load(ctx, text)
		if errors.Is(err, usage.Err) || err == nil && in.Single() {
			return
		}
		if err == nil {
			_, err = m.Largest(ctx)
		}
		if err == nil && in.Weights != nil {
			_, err = m.Heaviest(ctx, in.Weights)
		}
		if _, located := errors.AsType[*instance.Error](err); err != nil && !located && ctx.Err() == nil {
			t.Error(err)
		}
	})
}
