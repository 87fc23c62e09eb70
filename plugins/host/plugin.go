package host

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"math"
	"net"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"

	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// Config says which plugin to run, and how. Only Path is needed.
type Config struct {
	// Path is the plugin's executable, or its Python file if it ends in ".py".
	// It is never looked up on PATH. See [Attached] for a plugin that already runs.
	Path string
	// Args are the plugin's arguments. A key that is the name of one of the
	// plugin's columns picks the table's column for it.
	Args map[string]string
	// Python runs a Python file. If empty, it is $MBGM_MATROID_PYTHON, or else
	// the first Python on PATH that has grpcio and protobuf.
	Python string
	// SHA256, if not empty, is the hexadecimal checksum that Path must have.
	SHA256 string
	// Timeout is the longest wait for the plugin at any one step, such as one
	// test of a set. Zero allows 10 seconds for the handshake and a minute for each
	// later step, or any time if the plugin is [Attached].
	Timeout time.Duration
	// Logger, if not nil, hears the plugin's logs.
	Logger hclog.Logger
	// AskAlways sends every question to the plugin, even one whose answer follows
	// from earlier answers. It is for testing and measuring a plugin.
	AskAlways bool
	// Processes is the most processes of the plugin to run. Zero means one for each
	// core if the plugin allows several, and else one. The host adds them only as
	// the plugin proves slow.
	Processes int
}

const (
	defaultHandshakeTimeout = 10 * time.Second
	defaultTimeout          = time.Minute
)

// A Plugin is a running plugin. Its methods are for one goroutine, but Close may
// be called from any.
type Plugin struct {
	config    Config
	log       hclog.Logger
	python    string // the interpreter, or empty
	process   *process
	client    *goplugin.Client
	attached  *grpc.ClientConn // in place of a process and a client
	askSocket net.Conn         // nil if questions travel by gRPC
	service   wire.MatroidClient
	watch     *watchdog

	calls   context.Context // of every call; it ends with the first failure
	hangUp  context.CancelFunc
	failing sync.Once
	failure atomic.Pointer[Error]
	closing sync.Once

	description *wire.Description
	binding     wire.Binding
	startUp     time.Duration // spent in Start
	tableRows   []int
	queue       *queue // nil until it is loaded
	countsFor   *queue // see StartAgain
	plainOnly   bool   // it is only to be tested, so nothing is worth inferring
}

// Start runs the plugin and checks config.Args against its description. Unless
// Start fails, the caller must call [Plugin.Close].
//
// The end of ctx stops Start and Load, but not the oracle, since a solve that
// is cancelled still rechecks its answer. From then on the plugin has two
// seconds for each answer, whatever the timeout.
//
// Its errors, like those of Load and of the oracle, are of type [*Error].
func Start(ctx context.Context, config Config) (*Plugin, error) {
	p := &Plugin{config: config, log: hclog.NewNullLogger()}
	if config.Logger != nil {
		p.log = config.Logger.Named(filepath.Base(config.Path))
	}
	began, token, timeout := time.Now(), rand.Text(), defaultTimeout
	if Attached(config.Path) {
		token, timeout = os.Getenv(wire.TokenEnv), math.MaxInt64
	}
	p.calls, p.hangUp = context.WithCancel(metadata.AppendToOutgoingContext(context.Background(), wire.TokenKey, token))
	p.watch = newWatchdog(ctx, cmp.Or(max(config.Timeout, 0), timeout), p.fail)
	err := p.launch(ctx, token)
	if err == nil {
		err = p.describe()
	}
	if err != nil {
		p.fail(err)
		p.Close()
		return nil, p.err()
	}
	p.startUp = time.Since(began)
	return p, nil
}

// StartAgain runs p's program a second time, to test that it gives the same
// answers. Once the result is closed, p counts its questions as its own.
func (p *Plugin) StartAgain(ctx context.Context) (*Plugin, error) {
	config := p.config
	config.AskAlways, config.Processes, config.Logger = true, 1, nil
	again, err := Start(ctx, config)
	if err == nil {
		again.tableRows, again.countsFor, again.plainOnly = p.tableRows, p.queue, true
	}
	return again, err
}

// step runs one call of the start-up under the timeout and the context.
func (p *Plugin) step(doing string, call func() error) error {
	defer p.stopWithContext()()
	p.watch.begin(doing)
	err := call()
	p.watch.end()
	if err != nil {
		p.failCall(doing, err)
	}
	return p.err()
}

// stopWithContext fails the plugin if its context ends before the result is called.
func (p *Plugin) stopWithContext() (cancel func() bool) {
	return context.AfterFunc(p.watch.ctx, func() { p.fail(p.watch.ctx.Err()) })
}

// Name returns the name that the plugin gives itself.
func (p *Plugin) Name() string { return p.description.GetName() }

// IsRule reports whether the plugin is a rule, for [Plugin.LoadRule], and not a
// matroid, for [Plugin.Load].
func (p *Plugin) IsRule() bool { return p.description.GetRule() }

// IsCeiling reports whether the plugin is a ceiling, for [Plugin.LoadCeiling].
func (p *Plugin) IsCeiling() bool { return p.description.GetCeiling() }

// Python returns the interpreter that runs the plugin, if it has one.
func (p *Plugin) Python() string { return p.python }

// Columns returns the names of the table's columns that Load needs.
func (p *Plugin) Columns() []string {
	var names []string
	for _, c := range p.binding.Columns {
		if !slices.Contains(names, c.Source) {
			names = append(names, c.Source)
		}
	}
	return names
}

// InterchangeableRows reports whether the plugin promises that swapping rows
// with equal cells never changes an answer.
func (p *Plugin) InterchangeableRows() bool { return p.description.GetInterchangeableRows() }

// Usage lists the plugin's columns and arguments, for people.
func (p *Plugin) Usage() string { return p.description.Usage() }

var errClosed = errors.New("is closed")

// Close ends the plugin's processes, and any that they started, and waits for that.
// It may be called more than once. Afterwards the oracle has failed.
func (p *Plugin) Close() {
	p.closing.Do(func() {
		p.failing.Do(func() {
			p.failure.Store(p.newError(errClosed))
			p.hangUp()
			if p.process != nil {
				p.process.dismiss()
			}
		})
		p.watch.stop()
		if p.client != nil {
			p.process.kill()
			p.client.Kill()
			p.process.removeFolder()
		}
		if p.attached != nil {
			_ = p.attached.Close() // nothing is waiting to be sent
		}
		if p.queue != nil {
			p.queue.pool.close()
			loaded := remote{queue: p.queue}
			traffic := loaded.Traffic()
			if p.countsFor != nil {
				p.countsFor.mu.Lock()
				p.countsFor.asked = p.countsFor.asked.Plus(loaded.Asked())
				p.countsFor.mu.Unlock()
			}
			p.log.Info("plugin ended", "round_trips", traffic.RoundTrips, "questions", traffic.Questions,
				"tests", loaded.Asked().Tests, "processes", p.queue.pool.size())
		}
	})
}
