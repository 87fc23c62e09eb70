package host

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/go-hclog"
)

const (
	tailLines   = 20
	longestLine = 64 << 10 // the rest of a longer line is dropped
	shownLine   = 300      // bytes of a line that an error shows
)

// An output takes what a plugin prints, logs it, and keeps the end of it.
type output struct {
	log hclog.Logger

	mu      sync.Mutex
	streams []*stream
	lines   []string
	traced  int // lines since a Go plugin began its dying words
}

func newOutput(log hclog.Logger) *output { return &output{log: log} }

// stream returns a writer for one of the plugin's pipes.
func (o *output) stream() io.Writer {
	o.mu.Lock()
	defer o.mu.Unlock()
	s := &stream{output: o}
	o.streams = append(o.streams, s)
	return s
}

type stream struct {
	output  *output
	partial []byte
}

func (s *stream) Write(p []byte) (int, error) {
	s.output.mu.Lock()
	defer s.output.mu.Unlock()
	for piece := range bytes.Lines(p) {
		s.partial = append(s.partial, piece[:min(len(piece), longestLine-len(s.partial))]...)
		if piece[len(piece)-1] == '\n' {
			s.flush()
		}
	}
	return len(p), nil
}

func (s *stream) flush() {
	line := strings.TrimRight(string(s.partial), " \t\r\n")
	s.partial = s.partial[:0]
	if line != "" {
		s.output.keep(s.output.forward(line))
	}
}

// forward logs a line, at the level that it gives if it is go-hclog's JSON, and
// returns its text.
func (o *output) forward(line string) string {
	var fields map[string]any
	if !strings.HasPrefix(line, "{") || json.Unmarshal([]byte(line), &fields) != nil {
		fields = nil
	}
	message, isLog := fields["@message"].(string)
	name, _ := fields["@level"].(string)
	level := hclog.LevelFromString(name)
	if !isLog || level == hclog.NoLevel || level == hclog.Off {
		o.log.Debug(line)
		return line
	}
	var pairs []any
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		if !strings.HasPrefix(key, "@") {
			pairs = append(pairs, key, fields[key])
		}
	}
	o.log.Log(level, message, pairs...)
	return "[" + level.String() + "] " + message
}

// keep adds a line to the tail. Go gives the cause of a crash before a trace of
// any length, so of that trace only the start is kept.
func (o *output) keep(line string) {
	if o.traced > 0 || strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ") {
		o.traced++
		if o.traced > tailLines*3/4 {
			return
		}
	}
	if len(line) > shownLine {
		line = strings.ToValidUTF8(line[:shownLine], "") + "…"
	}
	if len(o.lines) == tailLines {
		o.lines = slices.Delete(o.lines, 0, 1)
	}
	o.lines = append(o.lines, line)
}

// tail returns the last lines.
func (o *output) tail() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, s := range o.streams {
		s.flush()
	}
	return strings.Join(o.lines, "\n")
}
