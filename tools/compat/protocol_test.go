package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/bufbuild/protocompile"
	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func compile(path string) protoreflect.FileDescriptor {
	compiler := protocompile.Compiler{Resolver: &protocompile.SourceResolver{}}
	return must(compiler.Compile(context.Background(), path))[0]
}

// wireFacts lists all that the bytes on the wire depend on, and the fields' names,
// which generated code depends on.
func wireFacts(file protoreflect.FileDescriptor) (facts []string) {
	for i := range file.Messages().Len() {
		fields := file.Messages().Get(i).Fields()
		for j := range fields.Len() {
			field := fields.Get(j)
			kind := field.Kind().String()
			if field.Message() != nil {
				kind = string(field.Message().FullName())
			}
			facts = append(facts, fmt.Sprintf("%v %s %s = %d", field.Cardinality(), kind, field.FullName(), field.Number()))
		}
	}
	for i := range file.Services().Len() {
		methods := file.Services().Get(i).Methods()
		for j := range methods.Len() {
			m := methods.Get(j)
			facts = append(facts, fmt.Sprintf("rpc %s(%s, stream %t) returns (%s, stream %t)",
				m.FullName(), m.Input().FullName(), m.IsStreamingClient(), m.Output().FullName(), m.IsStreamingServer()))
		}
	}
	return facts
}

func TestProtocolKeepsItsMessages(t *testing.T) {
	now := wireFacts(compile(filepath.Join(root, protocolSource)))
	eachRelease(t, protocolFile, func(t *testing.T, path string) {
		for _, fact := range wireFacts(compile(path)) {
			if !slices.Contains(now, fact) {
				t.Errorf("the protocol has lost: %s", fact)
			}
		}
	})
}

// protocolEnv, if set, makes the test binary a plugin that speaks the protocol in
// the file that it names.
const protocolEnv = "COMPAT_PROTOCOL"

// ruleEnv, if set, makes that plugin a rule.
const ruleEnv = "COMPAT_RULE"

func TestPluginOfTheReleaseRuns(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the plugin listens on a Unix socket")
	}
	eachRelease(t, protocolFile, func(t *testing.T, path string) {
		t.Setenv(protocolEnv, must(filepath.Abs(path)))
		stored, plugin := filepath.Join(filepath.Dir(path), storedFolder), must(os.Executable())
		blocks, summary := filepath.Join(t.TempDir(), "blocks.csv"), filepath.Join(t.TempDir(), "summary.json")
		succeed := func(args ...string) {
			if code, _, stderr := command.run(stored, args...); code != 0 {
				t.Errorf("%s: exit code %d\n%s", args, code, stderr)
			}
		}
		succeed("plugin", "check", plugin, "units.csv", "--questions", "200")
		succeed("verify", "pairs.csv", "--covariates", "x,y", "--plugin", plugin, "--summary", "pairs.json")
		succeed("solve", "units.csv", "--covariates", "x,y", "--plugin", plugin, "--out", blocks, "--summary", summary)
		succeed("verify", blocks, "--covariates", "x,y", "--treatment", "treat", "--summary", summary)

		if compile(path).Messages().ByName("Description").Fields().ByName("rule") == nil {
			return
		}
		t.Setenv(ruleEnv, "1")
		succeed("plugin", "check", plugin, "units.csv", "--questions", "200")
		succeed("solve", "units.csv", "--covariates", "x,y", "--plugin", plugin, "--out", blocks, "--summary", summary)
		succeed("verify", blocks, "--covariates", "x,y", "--plugin", plugin, "--summary", summary)
		succeed("verify", blocks, "--covariates", "x,y", "--treatment", "treat")
	})
}

// serveIfPlugin is the least plugin that the release documents, written with none
// of today's code. Rows are independent when they differ in the column "treat".
// As a rule, it finds them enough when they have both of its values.
func serveIfPlugin() {
	if os.Getenv(protocolEnv) == "" {
		return
	}
	if os.Getenv("MBGM_MATROID_PLUGIN") != "matroid" || os.Getenv("MBGM_MATROID_LOG_LEVEL") == "" ||
		!slices.Contains(strings.Split(os.Getenv("PLUGIN_PROTOCOL_VERSIONS"), ","), "1") {
		log.Fatal("the host did not set the documented variables")
	}
	plugin := &barePlugin{service: compile(os.Getenv(protocolEnv)).Services().Get(0), rule: os.Getenv(ruleEnv) != ""}
	socket := filepath.Join(os.Getenv("PLUGIN_UNIX_SOCKET_DIR"), "socket")
	listener := must(net.Listen("unix", socket))
	go func() { log.Fatal(grpc.NewServer(grpc.UnknownServiceHandler(plugin.handle)).Serve(listener)) }()
	fmt.Printf("1|1|unix|%s|grpc\n", socket)
	must(io.Copy(io.Discard, os.Stdin))
	os.Exit(0)
}

type barePlugin struct {
	service protoreflect.ServiceDescriptor
	rule    bool
	treat   []string
}

func (p *barePlugin) handle(_ any, stream grpc.ServerStream) error {
	path, _ := grpc.MethodFromServerStream(stream)
	method := p.service.Methods().ByName(protoreflect.Name(strings.TrimPrefix(path, "/"+string(p.service.FullName())+"/")))
	token := metadata.ValueFromIncomingContext(stream.Context(), "mbgm-token")
	if method == nil || !slices.Equal(token, []string{os.Getenv("MBGM_MATROID_TOKEN")}) {
		return fmt.Errorf("%s is no method of the release, or came without the token", path)
	}
	send := func(fields map[string]any) error {
		reply := dynamicpb.NewMessage(method.Output())
		if err := protojson.Unmarshal(must(json.Marshal(fields)), reply); err != nil {
			return err
		}
		return stream.SendMsg(reply)
	}
	for message := dynamicpb.NewMessage(method.Input()); stream.RecvMsg(message) == nil; {
		var got struct {
			Cells []string
			Sets  struct{ Rows, Sizes []int }
		}
		if err := json.Unmarshal(must(protojson.Marshal(message)), &got); err != nil {
			return err
		}
		p.treat = append(p.treat, got.Cells...)
		if method.Name() == "Ask" {
			if err := send(map[string]any{"independent": p.answer(got.Sets.Rows, got.Sets.Sizes)}); err != nil {
				return err
			}
		}
	}
	switch method.Name() {
	case "Describe":
		description := map[string]any{"name": "bare", "columns": []any{map[string]any{"name": "treat"}}}
		if p.rule {
			description["rule"] = true
		}
		return send(description)
	case "Load":
		return send(map[string]any{})
	}
	return nil
}

func (p *barePlugin) answer(rows, sizes []int) (answers []bool) {
	for _, size := range sizes {
		classes := map[string]bool{}
		for _, row := range rows[:size] {
			classes[p.treat[row]] = true
		}
		want := size
		if p.rule {
			want = 2
		}
		answers, rows = append(answers, len(classes) == want), rows[size:]
	}
	return answers
}
