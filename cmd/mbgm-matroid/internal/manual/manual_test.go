// Package manual_test keeps the manual true: it runs the pages' commands and
// follows their links. docs/development.md says which blocks are run.
package manual_test

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/cli"
)

const program = "mbgm-matroid"

var update = flag.Bool("update", false, "rewrite the outputs that the pages show")

// testedElsewhere are the pages whose commands the plugin tests run.
var testedElsewhere = []string{"plugins.md", "plugin-protocol.md"}

var interpreters = map[string][]string{
	"sh":     {"bash", "-e", "-c"},
	"r":      {"Rscript", "--vanilla", "-"},
	"python": {"python3", "-"},
	"sage":   {"sage", "-c", "exec(preparse(sys.stdin.read()))"},
}

// optional are the interpreters whose blocks run only where they are installed.
var optional = []string{"Rscript", "sage"}

// Under the program's name the test binary is the program, so the go command
// knows that these tests depend on its code.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == program {
		os.Exit(cli.Run(os.Args[1:], cli.Process{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}))
	}
	if err := os.Chdir("../../../../docs"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func pages() []string { return append(must(filepath.Glob("*.md")), "../README.md") }

// fence matches a fenced block: its mark as checked output, language and body.
var fence = regexp.MustCompile("(?ms)^(<!-- output -->\n)?```(\\w*)\n(.*?)^```$")

func TestCommandsRun(t *testing.T) {
	hasPackages := setUpPath(t)
	for _, page := range pages() {
		if !slices.Contains(testedElsewhere, page) {
			t.Run(filepath.Base(page), func(t *testing.T) { runPage(t, page, hasPackages) })
		}
	}
}

func runPage(t *testing.T, page string, hasPackages bool) {
	scratch := t.TempDir()
	if err := os.CopyFS(filepath.Join(scratch, "examples"), os.DirFS("../examples")); err != nil {
		t.Fatal(err)
	}
	text, printed, ran := string(must(os.ReadFile(page))), "", true
	current := fence.ReplaceAllStringFunc(text, func(block string) string {
		parts := fence.FindStringSubmatch(block)
		mark, language, body := parts[1], parts[2], parts[3]
		if mark != "" && ran {
			return mark + "```" + language + "\n" + printed + "```"
		}
		interpreter := interpreters[strings.ToLower(language)]
		if interpreter == nil {
			return block
		}
		cmd := exec.Command(interpreter[0], interpreter[1:]...)
		lacksInterpreter := cmd.Err != nil && slices.Contains(optional, interpreter[0])
		if ran = !lacksInterpreter && (hasPackages || !usesPackages.MatchString(body)); !ran {
			t.Logf("what this block needs is not installed, so it is not run:\n%s", block)
			return block
		}
		if language == "sh" {
			cmd.Args = append(cmd.Args, strings.ReplaceAll(body, "go run ./cmd/"+program, program))
		} else {
			cmd.Stdin = strings.NewReader(body)
		}
		cmd.Dir = scratch
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s\n%v:\n%s", block, err, out)
		}
		printed = string(out)
		return block
	})
	if *update && current != text {
		if err := os.WriteFile(page, []byte(current), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(text, current); diff != "" {
		t.Errorf("an output is out of date: run go test ./cmd/mbgm-matroid/internal/manual -update\n%s", diff)
	}
}

var (
	link      = regexp.MustCompile(`(?:\]\(|src=")([^)"#\s]*)(?:#([^)"\s]*))?[)"]`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)$`)
	codeSpan  = regexp.MustCompile("`[^`\n]*`")
	notInSlug = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func prose(page string) string { return fence.ReplaceAllString(string(must(os.ReadFile(page))), "") }

func anchors(page string) (slugs []string) {
	for _, h := range heading.FindAllStringSubmatch(prose(page), -1) {
		slugs = append(slugs, strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
	}
	return slugs
}

func TestLinksResolve(t *testing.T) {
	for _, page := range pages() {
		for _, l := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(prose(page), ""), -1) {
			target, anchor := page, l[2]
			if strings.Contains(l[1], ":") {
				continue
			} else if l[1] != "" {
				target = filepath.Join(filepath.Dir(page), l[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.Contains(anchors(target), anchor) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	readme := prose("../README.md")
	for _, page := range must(filepath.Glob("*.md")) {
		if !strings.Contains(readme, "(docs/"+page+")") {
			t.Errorf("README.md does not link to docs/%s", page)
		}
	}
}
