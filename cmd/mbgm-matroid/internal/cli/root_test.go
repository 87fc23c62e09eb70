package cli

import (
	"strings"
	"testing"
)

func TestRootRefusesWrongUsage(t *testing.T) {
	for args, phrase := range map[string]string{
		"":                             "Available Commands",
		"nonsense":                     `unknown command "nonsense"`,
		"help nonsense":                `unknown command "nonsense"`,
		"help plugin chek":             "did you mean check?",
		"completoin":                   "did you mean completion?",
		"completion tcsh":              `unknown command "tcsh"`,
		"--thread 2":                   "did you mean --threads?",
		"completion bash --threads -1": "--threads is -1",
		"--log-level loud":             "choose one of trace, debug",
		"\x1b[2J":                      `\x1b[2J`,
	} {
		t.Run(args, func(t *testing.T) {
			got := invoke("", strings.Fields(args)...).expect(t, exitUsage, phrase, "--help'.")
			if got.stdout != "" {
				t.Errorf("standard output has %q", got.stdout)
			}
		})
	}
}

func TestRootDescribesItself(t *testing.T) {
	for args, phrase := range map[string]string{
		"--version":                 "mbgm-matroid version ",
		"--help":                    "Exit codes",
		"completion bash":           "__start_mbgm-matroid",
		"help plugin check":         "plugin check",
		"help":                      "Exit codes",
		"intersect --help":          "transversal, treatment",
		"completion zsh":            "#compdef mbgm-matroid",
		"__complete --log-level de": "debug",
	} {
		if got := invoke("", strings.Fields(args)...).expect(t, exitDone); !strings.Contains(got.stdout, phrase) {
			t.Errorf("%s: standard output lacks %q:\n%s", args, phrase, got.stdout)
		}
	}
}
