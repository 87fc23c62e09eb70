package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// pairs has two tight pairs, so its cost is 3 and its mean diameter 2.
const pairs = "x\n0\n1\n100\n103\n"

func TestCommand(t *testing.T) {
	folder := t.TempDir()
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", folder, ".", "../mbgm-matroid").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	const flags = "--covariates x --scale none --min-size 2"
	for name, content := range map[string]string{
		"pairs.csv": pairs,
		"cases.tsv": "case\tfile\tflags\tpeer_cost\tpeer_mean\n" +
			"half\tpairs.csv\t" + flags + "\t5\t4\neighth\tpairs.csv\t" + flags + "\t\t16\nalone\tpairs.csv\t" + flags + "\t\t\n",
		"most.tsv":    "case\tfile\tflags\tpeer_loss\na\tpairs.csv\t" + flags + " --blocks most\t2.5\n",
		"typo.tsv":    "case\tfile\tflags\tpeer_mean\na\tpairs.csv\t" + flags + "\tmany\n",
		"failing.tsv": "case\tfile\tflags\na\tpairs.csv\t--covariates x --min-size 9\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, test := range []struct {
		args  string
		fails bool
		want  []string
	}{
		{"quality cases.tsv --shuffle 7", false, []string{
			"| half | 4 | 3.00000 | 3.00000 | yes |  | 5.00000 | 2.00000 | 4.00000 | 0.500 |", "| alone |", "2 cases with a peer", "0.250 × the peer's"}},
		{"quality cases.tsv eighth --repeat 3", false, []string{"0.125 × the peer's", "median of 3 runs"}},
		{"quality cases.tsv ninth", true, []string{"choose from half, eighth, alone"}},
		{"quality most.tsv", false, []string{"| Loss | Peer's loss | Blocks |", "| 2 | 2.5 | 2 of at most 2 |"}},
		{"quality typo.tsv", true, []string{`row 1: peer_mean is "many"`}},
		{"quality failing.tsv", true, []string{"case a: ", "exit status 3"}},
		{"compare wide intersect --units 2000 --elements 20", false, []string{
			"| 200 wide, `--treatment treat` | fast |", "| graphic-graphic-20.json | intersect |", "not measured",
			"quickmatch was left out because it is not installed", "SageMath was left out because it is not installed"}},
		{"compare rank covariates baseline --units 2000", false, []string{
			"| 200 edges on 20 vertices, `--graphic u,v` | fast |", "| 40 mixed, `--treatment treat` | best |", "name one with --baseline"}},
		{"compare few-large --units 6000", false, []string{"| 30 swiss roll, `--min-size 2 --adjacency edges.csv` | best |", "| 30 picture, "}},
		{"compare graphic --units 2000 --timeout 1ns", true, []string{"not done after 1ns", "2 of 2 runs did not finish"}},
	} {
		cmd := exec.CommandContext(t.Context(), filepath.Join(folder, "mbgm-bench"),
			append(strings.Fields(test.args), "--binary", filepath.Join(folder, "mbgm-matroid"))...)
		cmd.Dir, cmd.Env = folder, append(os.Environ(), "PATH=") // so that no peer is found
		output, err := cmd.CombinedOutput()
		for _, want := range test.want {
			if (err != nil) != test.fails || !strings.Contains(string(output), want) {
				t.Errorf("%s: error %v; want %q in:\n%s", test.args, err, want, output)
			}
		}
	}
}
