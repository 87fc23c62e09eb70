package host

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// expectError checks that err says want, or is nil if want is empty.
func expectError(t *testing.T, what any, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("%v: got error %v, want %q", what, err, want)
	}
}

func packed(all ...[]int) *wire.Lists {
	lists := &wire.Lists{}
	for _, list := range all {
		lists.Append(list)
	}
	return lists
}

func TestCheckReply(t *testing.T) {
	questions := &wire.Questions{
		Sets:   packed([]int{1}),
		Greedy: packed([]int{4, 5, 6}), Limits: []uint32{2},
		Independent: packed([]int{1, 2}), Outsiders: packed([]int{8, 9}),
	}
	for want, spoil := range map[string]func(*wire.Answers){
		"":                               func(*wire.Answers) {},
		"0 answers to 1 plain":           func(a *wire.Answers) { a.Independent = nil },
		"0 bases where 1":                func(a *wire.Answers) { a.Bases = nil },
		"sizes do not add up":            func(a *wire.Answers) { a.Bases.Sizes[0] = 1 << 31 },
		"kept 3 rows":                    func(a *wire.Answers) { a.Bases = packed([]int{4, 5, 6}) },
		"id 4 repeated or out of order":  func(a *wire.Answers) { a.Bases = packed([]int{6, 4}) },
		"id 5 repeated or out of order":  func(a *wire.Answers) { a.Bases = packed([]int{5, 5}) },
		"basis with id 77, which is out": func(a *wire.Answers) { a.Bases = packed([]int{77}) },
		"1 circuits where 2":             func(a *wire.Answers) { a.Circuits = packed(nil) },
		"for id 9 that ends in id 2":     func(a *wire.Answers) { a.Circuits = packed(nil, []int{9, 2}) },
		"circuit with id 3":              func(a *wire.Answers) { a.Circuits = packed([]int{3, 8}, nil) },
	} {
		answers := &wire.Answers{Independent: []bool{true}, Bases: packed([]int{4, 6}), Circuits: packed(nil, []int{2, 9})}
		spoil(answers)
		_, err := checkReply(questions, answers)
		expectError(t, answers, err, want)
	}
}

func TestCheckQuotas(t *testing.T) {
	for want, quotas := range map[string]framework.Quotas{
		"":                         {Class: []int{0, 1, 1}, Need: []int{1, 1}, Free: 1},
		"2 classes for 3 rows":     {Class: []int{0, 1}, Need: []int{1, 1}},
		"row 3 is of class 2":      {Class: []int{0, 1, 2}, Need: []int{1, 1}},
		"class 0 needs 2 rows and": {Class: []int{0, 1, 1}, Need: []int{2, 1}},
		"2 free places for the 1":  {Class: []int{0, 1, 1}, Need: []int{1, 1}, Free: 2},
	} {
		expectError(t, quotas, checkQuotas(quotas, 3), want)
	}
}

func TestCheckHandshake(t *testing.T) {
	folder := filepath.Join("tmp", "private")
	socket := filepath.Join(folder, "socket")
	loopback := ""
	if unixSockets {
		loopback = "others might reach"
	}
	for line, want := range map[string]string{
		"1|1|unix|" + socket + "|grpc":     "",
		"1|1|unix|" + socket + "|grpc|":    "",
		"1|7|unix|" + socket + "|grpc":     "protocol version 7",
		"1|1|unix|" + socket:               "should read",
		"1|1|unix|" + socket + "|netrpc":   "should read",
		"1|1|unix|" + folder + "/../|grpc": "others might reach",
		"1|1|unix|@abstract|grpc":          "others might reach",
		"1|1|tcp|0.0.0.0:1234|grpc":        "others might reach",
		"1|1|tcp|127.0.0.1:1234|grpc":      loopback,
		"a|b|c|d|e":                        "in place of the handshake",
		"":                                 "in place of the handshake",
	} {
		expectError(t, line, checkHandshake(line, folder), want)
	}
}

func TestOutputIsLoggedAtItsOwnLevel(t *testing.T) {
	var logged strings.Builder
	out := newOutput(hclog.New(&hclog.LoggerOptions{Output: &logged, Level: hclog.Info, DisableTime: true}))
	stream := out.stream()
	for _, piece := range []string{`{"@level":"warn","@mess`, `age":"slow","rows":3}` + "\r\nplain\n", `{"@message":1}` + "\nno newline"} {
		fmt.Fprint(stream, piece)
	}
	if diff := cmp.Diff("[warn] slow\nplain\n{\"@message\":1}\nno newline", out.tail()); diff != "" {
		t.Errorf("tail (-want +got):\n%s", diff)
	}
	if diff := cmp.Diff("[WARN]  slow: rows=3\n", logged.String()); diff != "" {
		t.Errorf("log (-want +got):\n%s", diff)
	}
}

func TestTailIsShortAndKeepsTheCauseOfAPanic(t *testing.T) {
	out := newOutput(hclog.NewNullLogger())
	text := strings.Repeat("chatter\n", 99) + strings.Repeat("x", 1<<20) + "\npanic: the cause\n" + strings.Repeat("frame\n", 99)
	if _, err := io.Copy(out.stream(), strings.NewReader(text)); err != nil {
		t.Fatal(err)
	}
	if tail := out.tail(); !strings.Contains(tail, "x…\npanic: the cause\nframe") || len(tail) > 1000 {
		t.Errorf("the tail is:\n%.2000s", tail)
	}
}
