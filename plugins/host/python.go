package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/mbgm/mbgm-matroid/plugins/python"
)

const pythonEnv = "MBGM_MATROID_PYTHON"

// findPython returns the chosen interpreter, or else the first on PATH that can
// serve a plugin.
func findPython(ctx context.Context, chosen string) (string, error) {
	candidates := pythonsOnPath()
	chosen = cmp.Or(chosen, os.Getenv(pythonEnv))
	if chosen != "" {
		path, err := exec.LookPath(chosen)
		if err != nil {
			return "", fmt.Errorf("cannot run the Python %s: %w", chosen, errors.Unwrap(err))
		}
		candidates = []string{path}
	}
	if len(candidates) == 0 {
		return "", errors.New("needs Python, but there is no python3 on PATH: install it, or name one with --plugin-python")
	}
	var tried strings.Builder
	for _, path := range candidates {
		lack := probe(ctx, path)
		if lack == "" {
			return path, nil
		}
		fmt.Fprintf(&tried, "\n  %s %s", path, lack)
	}
	return "", cmp.Or(ctx.Err(), fmt.Errorf("needs Python 3.9 or later with grpcio and protobuf, but:%s\n"+
		"Run `%s -m pip install grpcio protobuf` (on Debian: apt install python3-grpcio python3-protobuf), "+
		"or pick another Python with --plugin-python", tried.String(), candidates[0]))
}

// pythonsOnPath lists one Python for each folder of PATH that has any.
func pythonsOnPath() []string {
	var found []string
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		if !filepath.IsAbs(dir) {
			continue
		}
		for _, name := range []string{"python3", "python"} {
			if path, err := exec.LookPath(filepath.Join(dir, name)); err == nil {
				if !slices.Contains(found, path) {
					found = append(found, path)
				}
				break
			}
		}
	}
	return found
}

// The probe finds the packages without importing them, which would be slow. It
// first takes the working folder off the module path.
const probeScript = `
import sys
sys.path = [folder for folder in sys.path if folder]
if sys.version_info < (3, 9):
    print("is version %d.%d" % sys.version_info[:2])
    sys.exit()
from importlib.util import find_spec
lacks = [] if find_spec("grpc") else ["grpcio"]
if not (find_spec("google") and find_spec("google.protobuf")):
    lacks.append("protobuf")
print("lacks " + " and ".join(lacks) if lacks else "ready")
`

// probe says why a Python cannot serve a plugin, or nothing if it can.
func probe(ctx context.Context, path string) string {
	ctx, cancel := context.WithTimeout(ctx, defaultHandshakeTimeout)
	defer cancel()
	cmd := exec.CommandContext(ctx, path, "-c", probeScript)
	cmd.WaitDelay = time.Second
	output, err := cmd.Output()
	text := strings.TrimSpace(string(output))
	switch verdict := text[strings.LastIndexByte(text, '\n')+1:]; {
	case err != nil:
		return fmt.Sprintf("does not run (%v)", err)
	case verdict == "ready":
		return ""
	default:
		return cmp.Or(verdict, "is no Python")
	}
}

// lendKit writes the Python kit under dir, so that a plugin runs with nothing of
// ours installed, and returns the variable that makes Python find it.
func lendKit(dir string) (string, error) {
	path := filepath.Join(dir, "python")
	if err := os.CopyFS(path, python.Kit()); err != nil {
		return "", err
	}
	if own := os.Getenv("PYTHONPATH"); own != "" {
		path = own + string(filepath.ListSeparator) + path
	}
	return "PYTHONPATH=" + path, nil
}
