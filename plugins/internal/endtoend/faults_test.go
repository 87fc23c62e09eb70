//go:build unix

package endtoend

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/mbgm/mbgm-matroid/plugins/internal/fake"
)

// expectFault solves with a plugin, and checks all that a fault must bring.
func expectFault(t *testing.T, path string, code int, flags []string, phrases ...string) {
	t.Helper()
	dir := t.TempDir()
	solveStudy(append(flags, "--plugin", path, "--out", filepath.Join(dir, "blocks.csv"), "--summary", filepath.Join(dir, "summary.json"))...).
		expect(t, code, append(phrases, "plugin "+path)...)
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("files were written: %v %v", left, err)
	}
	expectNoProcess(t, path)
}

func TestFaults(t *testing.T) {
	const (
		unchecked  = "--plugin-skip-check "
		always     = unchecked + "--plugin-ask-always"
		notMatroid = "no matroid|write it as a rule|run: mbgm-matroid plugin check"
	)
	for _, c := range []struct{ plugin, flags, phrases string }{
		{"not-a-plugin", "", "ended before the handshake (exit status 2)|not a plugin|usage: sort FILE"},
		{"never-serves.py", "", "ended before the handshake (exit status 0)"},
		{"lacks-a-package.py", "", "(run by |No module named 'no_such_package'"},
		{"other-service", "", "not a whole mbgm-matroid plugin"},
		{"version-2", "", "speaks protocol version 2, but this program speaks version 1"},
		{"prints-first", "", `printed "loading the model" in place of the handshake`},
		{"prints-first.py", "", `printed "loading the model" in place of the handshake`},
		{"never-shakes", "--plugin-timeout 2s", "did not shake hands within 2s"},
		{"public-socket", "", "others might reach"},
		{"no-listener", "", "failed while describing itself"},

		{"sound", "--plugin-arg lest=1", `takes no argument "lest"|--plugin-arg least=VALUE`},
		{"sound", "--plugin-arg least=few", `refuses its input: argument least is "few"`},
		{"sound.py", "--plugin-arg least=few", `refuses its input: argument least is "few"`},
		{"families", "", "needs --plugin-arg family=VALUE"},
		{"raises-in-set-up.py", "", "while loading the table: raised KeyError|regoin"},

		{"panics", always, "ended while answering (exit status 2)|about to divide|panic: no such schedule"},
		{"has-a-child", always, "panic: no such schedule"},
		{"killed", always, "signal: killed|out of memory, I fear"},
		{"odd-json", always, "exit status 4"},
		{"raises.py", always, "raised ZeroDivisionError|about to fail|return 1 // 0"},
		{"exits.py", always, "raised SystemExit: 7"},
		{"returns-none.py", always, "independent returned None"},
		{"killed.py", always, "signal: killed|about to fail"},
		{"hangs", always + " --plugin-timeout 4s", "hangs: no reply for 4s while answering|--plugin-timeout"},
		{"hangs.py", always + " --plugin-timeout 6s", "hangs: no reply for 6s while answering"},

		{"wrong-length", "", "broke the protocol|answers to"},
		{"out-of-range", unchecked, "broke the protocol|out of range"},
		{"out-of-range.py", "", "broke the protocol|id 500, which is out of range"},
		{"bad-quotas", "", "impossible quotas"},

		{"changes-mind", unchecked, notMatroid},
		{"changes-mind", always, notMatroid},
		{"changes-mind", unchecked + "--method paper", notMatroid},
		{"tosses-coins", unchecked, notMatroid},
		{"tosses-coins", unchecked + "--method fast", notMatroid},
		{"tosses-coins", unchecked + "--method paper", notMatroid},
		{"no-exchange", unchecked, notMatroid},
		{"wrong-greedy.py", unchecked, notMatroid},

		{"no-exchange", "", "fails on exchange|A = rows {|east|no matroid|plugin new --kind rule"},
		{"no-heredity", "", "fails on heredity"},
		{"wrong-greedy.py", "", "fails on capability"},
		{"breaks-promise", "", "fails on interchangeable rows"},
		{"exactly-three", "", "fails on monotonicity|A is enough, but B"},
	} {
		t.Run(c.plugin+" "+c.flags, func(t *testing.T) {
			t.Parallel()
			path := plugin(t, c.plugin)
			expectFault(t, path, 1, strings.Fields(c.flags), strings.Split(c.phrases, "|")...)
			if len(fake.Note(path, "pid")) == 0 {
				t.Error("the plugin never ran")
			}
		})
	}
}

func TestFilesThatCannotRun(t *testing.T) {
	for phrase, path := range map[string]string{
		"no such file":      filepath.Join(t.TempDir(), "missing"),
		"is not a file":     t.TempDir(),
		"is not executable": write(t, "plain", "#!/bin/sh\n", 0o600),
		"is not a program":  write(t, "notes", "some notes\n", 0o700),
		"run go build":      examples + "/graphic/main.go",
	} {
		expectFault(t, path, 1, nil, phrase)
	}
}

func TestPluginFindsTheRequestInfeasible(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"sound", "sound.py"} {
		expectFault(t, plugin(t, name), 3, []string{"--plugin-arg", "least=501"}, "500 rows are too few")
	}
}

func TestMissingColumnSaysHowToPickAnother(t *testing.T) {
	got := solveStudy("--plugin", plugin(t, "sound"), "--plugin-arg", "region=zone")
	if got.code == 0 || !strings.Contains(got.stderr, `no column "zone"`) || !strings.Contains(got.stderr, "--plugin-arg region=COLUMN") {
		t.Errorf("got %+v", got)
	}
}

func TestWrongUsage(t *testing.T) {
	invoke("plugin", "new", filepath.Join(t.TempDir(), "mine.py")).expect(t, 2, "mine --lang python")
	for flags, phrase := range map[string]string{
		"--plugin-arg least":                "KEY=VALUE",
		"--plugin-arg a=1 --plugin-arg a=2": "twice",
		"--plugin-sha256=":                  "64 hexadecimal digits",
		"--plugin-processes -1":             "must be from 1",
		"--plugin-timeout 0s":               "must be positive",
	} {
		solveStudy(append(strings.Fields(flags), "--plugin", "unused")...).expect(t, 2, phrase)
	}
}

func TestChecksumPinsThePlugin(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"sound", "sound.py"} {
		path := plugin(t, name)
		sum := fmt.Sprintf("%x", sha256.Sum256([]byte(read(t, path))))
		expectFault(t, path, 1, []string{"--plugin-sha256", strings.Repeat("0", 64)}, "was not run", sum)
		if pids := fake.Note(path, "pid"); len(pids) > 0 {
			t.Errorf("%s ran all the same", name)
		}
		solveStudy("--plugin", path, "--plugin-sha256", strings.ToUpper(sum), "--method", "fast").expect(t, 0, "[WARN]", "setting up")
		expectNoProcess(t, path)
	}
}

func TestPythonThatLacksGrpcio(t *testing.T) {
	t.Parallel()
	// With -S and -I, Python sees no installed package.
	bare := write(t, "bare-python", "#!/bin/sh\nexec python3 -S -I \"$@\"\n", 0o700)
	path := plugin(t, "sound.py")
	expectFault(t, path, 1, []string{"--plugin-python", bare}, bare+" lacks grpcio and protobuf", bare+" -m pip install grpcio protobuf")
	expectFault(t, path, 1, []string{"--plugin-python", "no-such-python"}, "cannot run the Python no-such-python")
}

func TestPluginEndsWithItsHost(t *testing.T) {
	for _, stop := range []os.Signal{syscall.SIGINT, syscall.SIGHUP} {
		if signal.Ignored(stop) { // A child inherits that, but not a handler.
			signal.Notify(make(chan os.Signal, 1), stop)
		}
	}
	for _, name := range []string{"hangs", "hangs.py", "hangs-with-a-child", "deaf", "never-shakes"} {
		for _, stop := range []syscall.Signal{syscall.SIGINT, syscall.SIGHUP, syscall.SIGKILL} {
			t.Run(name+" "+stop.String(), func(t *testing.T) {
				t.Parallel()
				path, out := plugin(t, name), filepath.Join(t.TempDir(), "blocks.csv")
				host := exec.CommandContext(t.Context(), command,
					"solve", study, "--covariates", "age", "--plugin", path, "--plugin-ask-always", "--plugin-timeout", "1h", "--out", out)
				temporary := shortTempDir(t)
				host.Env = append(os.Environ(), "TMPDIR="+temporary)
				if err := host.Start(); err != nil {
					t.Fatal(err)
				}
				eventually(t, "the plugin hangs", func() bool { return len(fake.Note(path, "hanging")) > 0 })
				if err := host.Process.Signal(stop); err != nil {
					t.Fatal(err)
				}
				expectNoProcess(t, path)
				if host.Wait() == nil {
					t.Error("the host reports success")
				}
				if _, err := os.Stat(out); err == nil {
					t.Error("the host wrote blocks")
				}
				eventually(t, "the plugin's folder is gone", func() bool {
					left, err := os.ReadDir(temporary)
					return err == nil && len(left) == 0
				})
			})
		}
	}
}
