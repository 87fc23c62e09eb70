package terminal

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

// A Status is a line at the foot of a terminal that says what a long run is
// doing. It appears after a second. Other text is written through it, and goes
// above the line.
type Status struct {
	mu      sync.Mutex
	to      io.Writer
	width   int
	text    string
	started time.Time
	timer   *time.Timer // nil unless running
	shown   int         // characters on the line
	midLine bool        // other text has not ended its line
	relay   func(string)
}

// NewStatus returns a status on w that takes less than width characters. With a
// width of 0 it never shows.
func NewStatus(w io.Writer, width int) *Status { return &Status{to: w, width: width} }

// NewRelay returns a status on w that shows no line, and hands each text to relay.
func NewRelay(w io.Writer, relay func(string)) *Status { return &Status{to: w, relay: relay} }

// Set changes the text, and starts the clock if it is not running.
func (s *Status) Set(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.text = text
	if s.relay != nil {
		s.relay(text)
	}
	if s.timer == nil && s.width > 0 {
		s.started, s.timer = time.Now(), time.AfterFunc(time.Second, s.draw)
	}
}

// Hide, called before any Set, keeps the line from showing.
func (s *Status) Hide() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.width, s.relay = 0, nil
}

// Stop removes the line.
func (s *Status) Stop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.timer != nil {
		s.timer.Stop()
		s.timer = nil
	}
	s.erase()
}

func (s *Status) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
	if len(p) > 0 {
		s.midLine = p[len(p)-1] != '\n'
	}
	return s.to.Write(p)
}

// draw and erase use no escape codes, which some Windows consoles lack.
func (s *Status) draw() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.timer == nil {
		return
	}
	s.timer.Reset(time.Second / 5)
	if !s.midLine {
		line := fmt.Sprintf("%v  %s", time.Since(s.started).Truncate(time.Second), s.text)
		s.shown = min(max(s.shown, len(line)), s.width-1)
		fmt.Fprintf(s.to, "\r%-*.*s", s.shown, s.shown, line)
	}
}

func (s *Status) erase() {
	if s.shown > 0 {
		fmt.Fprintf(s.to, "\r%s\r", strings.Repeat(" ", s.shown))
		s.shown = 0
	}
}
