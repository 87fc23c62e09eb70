// Package pluginflags connects a plugin to the command line and to the user's table.
package pluginflags

import (
	"encoding/hex"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

// Flags say how to run a plugin.
type Flags struct {
	args    []string
	python  string
	sha256  string
	timeout time.Duration
	set     *pflag.FlagSet
}

// Add declares the flags.
func (f *Flags) Add(flags *pflag.FlagSet) {
	f.set = flags
	flags.StringArrayVar(&f.args, "plugin-arg", nil, "give the plugin an argument, or pick one of its columns: `KEY=VALUE` (repeat for more)")
	flags.StringVar(&f.python, "plugin-python", "", "run a .py plugin with this `PYTHON` (default: the first on PATH that has grpcio)")
	flags.DurationVar(&f.timeout, "plugin-timeout", 0, "wait at most `TIME` for any one test or other step of the plugin (default: 10s to start, then 1m)")
	flags.StringVar(&f.sha256, "plugin-sha256", "", "run the plugin only if its file has this `CHECKSUM`")
}

// Config checks the parsed flags and returns how to run the plugin at path.
func (f *Flags) Config(path string, log hclog.Logger) (host.Config, error) {
	config := host.Config{Path: path, Args: map[string]string{}, Python: f.python, SHA256: f.sha256, Timeout: f.timeout, Logger: log}
	// An empty checksum, as from an unset shell variable, must not lift the pin.
	if sum, err := hex.DecodeString(f.sha256); f.set.Changed("plugin-sha256") && (err != nil || len(sum) != 32) {
		return config, usage.Errorf("--plugin-sha256 takes 64 hexadecimal digits, not %s", table.Quote(f.sha256))
	}
	if f.set.Changed("plugin-timeout") && f.timeout <= 0 {
		return config, usage.Errorf("--plugin-timeout must be positive, such as 30s or 5m, not %v", f.timeout)
	}
	for _, arg := range f.args {
		key, value, ok := strings.Cut(arg, "=")
		if !ok || key == "" {
			return config, usage.Errorf("--plugin-arg takes KEY=VALUE, not %s", table.Quote(arg))
		}
		if _, twice := config.Args[key]; twice {
			return config, usage.Errorf("--plugin-arg gives %s twice", table.Quote(key))
		}
		config.Args[key] = value
	}
	return config, nil
}

// Words returns the flags that decide which matroid is served, as one would type
// them.
func (f *Flags) Words() []string {
	var words []string
	add := func(flag, value string) {
		if strings.ContainsAny(value, " \t'\"\\&|;<>()*?#") {
			value = strconv.Quote(value)
		}
		words = append(words, flag, value)
	}
	for _, arg := range f.args {
		add("--plugin-arg", arg)
	}
	if f.python != "" {
		add("--plugin-python", f.python)
	}
	return words
}
