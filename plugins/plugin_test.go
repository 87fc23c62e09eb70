package plugins

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
)

var table = map[string][]string{"u": {"a", "b"}, "v": {"b", "c"}, "x": {"0.5", "-2"}, "y": {"1", "Inf"}}

// spy returns a plugin that keeps its input in *in.
func spy(in **Input) Plugin {
	return Plugin{
		Columns: []Column{{Name: "u"}, {Name: "w"}},
		Args:    []Arg{{Name: "k", Default: "2"}, {Name: "on", Required: true, ListsColumns: true}},
		Setup: func(given *Input) (framework.Oracle, error) {
			*in = given
			return framework.Func(2, nil), nil
		},
	}
}

func TestInput(t *testing.T) {
	var in *Input
	if _, err := spy(&in).Load(2, table, map[string]string{"w": "v", "on": "x,y,u"}); err != nil {
		t.Fatal(err)
	}
	codes, count := in.Codes("u", "w")
	x, _ := in.Floats("x")
	_, infinite := in.Floats("y")
	k, _ := in.IntArg("k", 2)
	_, small := in.IntArg("k", 3)
	got := []any{codes, count, x, infinite.Error(), k, small.Error()}
	want := []any{
		[][]int{{0, 1}, {1, 2}}, 3, []float64{0.5, -2}, `row 2 of column "y" is "Inf", which is no number`,
		2, `argument k is "2", but must be a whole number of at least 3`,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLoadRefuses(t *testing.T) {
	type args = map[string]string
	for want, spoil := range map[string]func(*Plugin, args){
		`takes no argument "j"`:        func(_ *Plugin, a args) { a["j"] = "1" },
		"needs --plugin-arg on=VALUE":  func(_ *Plugin, a args) { delete(a, "on") },
		`needs the column "w"`:         func(_ *Plugin, a args) { delete(a, "w") },
		"with no name, in place 2":     func(_ *Plugin, a args) { a["on"] = "x,,y" },
		`already stands for "v"`:       func(_ *Plugin, a args) { a["on"] = "w" },
		"each needs a name of its own": func(p *Plugin, _ args) { p.Args[0].Name = "u" },
		"has no Setup":                 func(p *Plugin, _ args) { p.Setup = nil },
		"has 5 elements, but the table has 2": func(p *Plugin, _ args) {
			p.Setup = func(*Input) (framework.Oracle, error) { return framework.Func(5, nil), nil }
		},
	} {
		p, given := spy(new(*Input)), args{"w": "v", "on": "x"}
		spoil(&p, given)
		if _, err := p.Load(2, table, given); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestKitNeedsNoOtherPartOfTheModule(t *testing.T) {
	output, err := exec.Command("go", "list", "-deps", "-f", "{{if .Module}}{{if .Module.Main}}{{.Name}}{{end}}{{end}}").Output()
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"framework", "wire", "plugins"}, strings.Fields(string(output))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
