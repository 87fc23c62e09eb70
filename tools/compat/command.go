package main

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A program is the path of a built mbgm-matroid.
type program string

// build compiles the command of a checkout into folder.
func build(checkout, folder string) (program, error) {
	path := filepath.Join(folder, "mbgm-matroid.exe") // Windows needs the extension
	cmd := exec.Command("go", "build", "-o", path, "./cmd/mbgm-matroid")
	cmd.Dir = checkout
	_, err := output(cmd)
	return program(path), err
}

// run runs the program in folder. The code is -1 if it does not start.
func (p program) run(folder string, args ...string) (code int, stdout, stderr string) {
	var out, errs bytes.Buffer
	cmd := exec.Command(string(p), args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = folder, &out, &errs
	if err := cmd.Run(); cmd.ProcessState == nil {
		return -1, "", err.Error()
	}
	return cmd.ProcessState.ExitCode(), out.String(), errs.String()
}

// anyValue stands in a usage for the value of a flag that has no list of words.
const anyValue = "VALUE"

// usages lists, for a subcommand and those under it, each flag: alone if it is a
// switch, and else with each word that it takes or with anyValue. They come from
// shell completion.
func (p program) usages(subcommand ...string) (usages []string) {
	usage := func(words ...string) { usages = append(usages, strings.Join(slices.Concat(subcommand, words), " ")) }
	for _, flag := range p.completions(subcommand, "-") {
		if !p.takesValue(subcommand, flag) {
			usage(flag)
			continue
		}
		usage(flag, anyValue)
		for _, word := range p.completions(subcommand, flag, "") {
			usage(flag, word)
		}
	}
	// After "help" the shell offers only subcommands, and no arguments.
	for _, child := range p.completions(slices.Concat([]string{"help"}, subcommand), "") {
		if child != "help" {
			usages = append(usages, p.usages(slices.Concat(subcommand, []string{child})...)...)
		}
	}
	return usages
}

func (p program) takesValue(subcommand []string, flag string) bool {
	_, _, stderr := p.run("", slices.Concat(subcommand, []string{"--help", flag})...)
	return strings.Contains(stderr, "flag needs an argument")
}

// completions returns the words that the shell would offer, if they are not names
// or extensions of files.
func (p program) completions(subcommand []string, typed ...string) (words []string) {
	_, offered, directive := p.run("", slices.Concat([]string{"__complete"}, subcommand, typed)...)
	if !strings.Contains(directive, "NoFileComp") {
		return nil
	}
	for line := range strings.Lines(offered) {
		if word, _, _ := strings.Cut(strings.TrimSpace(line), "\t"); !strings.HasPrefix(word, ":") {
			words = append(words, word)
		}
	}
	return words
}
