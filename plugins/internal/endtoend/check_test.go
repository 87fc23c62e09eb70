//go:build unix

package endtoend

import (
	"strings"
	"testing"
)

func check(path, data string, flags ...string) outcome {
	return invoke(append([]string{"plugin", "check", path, data, "--questions", "2000"}, flags...)...)
}

func TestCheckPassesSoundPlugins(t *testing.T) {
	t.Parallel()
	check(plugin(t, "sound"), study).expect(t, 0, "the rank is 4", "ok  determinism")
	check(plugin(t, "plain-only"), study).expect(t, 0, "the rank is 4")
	check(plugin(t, "promising"), study, "--plugin-arg", "family=treatment", "--plugin-arg", "a=treat", "--plugin-arg", "b=sex").
		expect(t, 0, "the rank is 5", "ok  interchangeable rows")
}

func TestCheckFindsFaults(t *testing.T) {
	for name, phrases := range map[string]string{
		"no-exchange":     "fails on exchange|east",
		"no-heredity":     "fails on heredity",
		"tosses-coins":    "fails on",
		"random-set-up":   "fails on determinism|in one run of the plugin",
		"breaks-promise":  "fails on interchangeable rows|B = rows {322}",
		"wrong-greedy.py": "fails on capability",
		"panics":          "panic: no such schedule",
		"wrong-length":    "broke the protocol",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := plugin(t, name)
			check(path, study).expect(t, 1, append(strings.Split(phrases, "|"), "plugin "+path)...)
			expectNoProcess(t, path)
		})
	}
}

func TestCounterexampleIsInRowsOfTheTable(t *testing.T) {
	data := write(t, "data.csv", "id,zone\n1,north\n2,NA\n3,east\n4,south\n", 0o600)
	check(plugin(t, "no-exchange"), data, "--plugin-arg", "region=zone", "--missing", "drop").
		expect(t, 1, "= rows {3}\n", "= rows {1, 4}\n", "  row  zone\n  1    north\n  3    east\n  4    south\n")
}
