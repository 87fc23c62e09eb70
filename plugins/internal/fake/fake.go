// Package fake turns a test binary into real plugins, sound and misbehaving.
//
// A test calls [Main] first thing in TestMain. [Path] then gives a link to the
// test binary, which acts as the plugin that the link is named after. So under
// the race detector the plugins are checked too.
package fake

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	goplugin "github.com/hashicorp/go-plugin"

	"github.com/mbgm/mbgm-matroid/plugins"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// Path returns a plugin of the given name, in a folder of its own.
func Path(t testing.TB, name string) string {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), name)
	if err := os.Symlink(self, path); err != nil {
		t.Fatal(err)
	}
	return path
}

// Note returns what the plugin at path has noted under a topic, a line each.
// Every process notes its "pid". One that hangs notes "hanging" first.
func Note(path, topic string) []string {
	text, _ := os.ReadFile(path + "." + topic) // no file, no notes
	return strings.Fields(string(text))
}

func note(topic, text string) {
	file, err := os.OpenFile(os.Args[0]+"."+topic, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	fmt.Fprintln(file, text)
}

func hang() {
	note("hanging", "yes")
	time.Sleep(time.Minute)
	os.Exit(9)
}

// Main returns at once, unless the binary was started through [Path] under the
// name of a plugin.
func Main() {
	name := filepath.Base(os.Args[0])
	run, ok := starts[name]
	if test, found := tests[name]; found {
		run, ok = func() { plugins.Serve(kitPlugin(name, test)) }, true
	} else if spoil, found := spoilers[name]; found {
		run, ok = func() { serveRaw(&raw{name: name, spoil: spoil}) }, true
	}
	if ok {
		note("pid", strconv.Itoa(os.Getpid()))
		run()
		os.Exit(0)
	}
}

// starts are the plugins that differ in how they start.
var starts = map[string]func(){
	"families":       func() { plugins.Serve(families(false)) },
	"promising":      func() { plugins.Serve(families(true)) },
	"plain-families": func() { serveRaw(&raw{name: "plain-families"}) },
	"least-sum":      func() { plugins.Serve(leastSum) },
	"no-repeats":     func() { plugins.Serve(noRepeats) },
	"none-or-three":  func() { serveCeiling(noneOrThree) },
	"chaperoned":     func() { serveCeiling(chaperoned) },
	"exactly-three":  func() { plugins.Serve(exactlyThree) },

	"not-a-plugin": func() { fmt.Fprintln(os.Stderr, "usage: sort FILE"); os.Exit(2) },
	"never-shakes": hang,
	"prints-first": func() { fmt.Println("loading the model"); plugins.Serve(kitPlugin("chatty", sound)) },
	"version-2": func() {
		handshake := wire.Handshake()
		handshake.ProtocolVersion = 2
		serve(handshake, wire.PluginSet(&raw{}))
	},
	"other-service": func() { serve(wire.Handshake(), wire.PluginSet(wire.UnimplementedMatroidServer{})) },
	"public-socket": func() { fmt.Printf("1|1|unix|%s.socket|grpc\n", os.Args[0]); hang() },
	"no-listener": func() {
		fmt.Printf("1|1|unix|%s|grpc\n", filepath.Join(os.Getenv(goplugin.EnvUnixSocketDir), "socket"))
		hang()
	},
	"has-a-child":        func() { serveWithChild("panics") },
	"hangs-with-a-child": func() { serveWithChild("hangs") },
}

func serveWithChild(test string) {
	if len(os.Args) > 1 {
		time.Sleep(time.Minute)
		return
	}
	child := exec.Command(os.Args[0], "child")
	child.Stdout, child.Stderr = os.Stdout, os.Stderr
	if err := child.Start(); err != nil {
		log.Fatal(err)
	}
	note("pid", strconv.Itoa(child.Process.Pid))
	plugins.Serve(kitPlugin("parent", tests[test]))
}
