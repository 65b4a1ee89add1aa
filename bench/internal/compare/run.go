package compare

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Runner builds and times workloads. Its paths are absolute.
type Runner struct {
	Workloads, Bin, Work string
	Engine               string // for cobvm run --engine; empty for its default
	Alone                bool   // time no rivals
	Rounds               int
	Timeout              time.Duration // for each command
}

// Sample is the cost of one run.
type Sample struct {
	Wall, CPU time.Duration
	PeakBytes int64 // 0 where the operating system does not say
}

// Entry is how one system fared on one workload.
type Entry struct {
	System  string
	Samples []Sample
	Problem error
	Absent  bool // the system is not installed

	build, run []string
}

// Result holds a workload's entries, cobvm's first.
type Result struct {
	Workload string
	Entries  []Entry
}

func (r *Runner) entries(w Workload, dir string) []Entry {
	stem, out := filepath.Join(r.Workloads, w.Stem), filepath.Join(dir, w.Name)
	run := []string{filepath.Join(r.Bin, "cobvm"), "run"}
	if r.Engine != "" {
		run = append(run, "--engine", r.Engine)
	}
	entries := []Entry{{
		System: "cobvm",
		build:  []string{filepath.Join(r.Bin, "cobc-bc"), "compile", "-o", out + ".cbx", stem + ".cob"},
		run:    append(run, out+".cbx"),
	}}
	if r.Alone {
		return entries
	}
	rival := func(system string, build, run []string, tools ...string) {
		absent := slices.ContainsFunc(tools, func(tool string) bool {
			_, err := exec.LookPath(tool)
			return err != nil
		})
		entries = append(entries, Entry{System: system, Absent: absent, build: build, run: run})
	}
	if w.Lua {
		rival("Lua", nil, []string{"lua5.4", stem + ".lua"}, "lua5.4")
	}
	if w.Java {
		rival("Java", []string{"javac", "-d", dir, stem + ".java"}, []string{"java", "-XX:+UseSerialGC", "-cp", dir, "Main"}, "javac", "java")
	}
	if !w.Lua && !w.Java {
		rival("GnuCOBOL", []string{"cobc", "-x", "-O2", "-o", out, stem + ".cob"}, []string{out}, "cobc")
	}
	return entries
}

// Run builds a workload for each system and times it.
func (r *Runner) Run(ctx context.Context, w Workload) (Result, error) {
	dir, err := os.MkdirTemp(r.Work, w.Name)
	if err != nil {
		return Result{}, err
	}
	return r.measure(ctx, w, r.entries(w, dir), dir)
}

func (r *Runner) measure(ctx context.Context, w Workload, entries []Entry, dir string) (Result, error) {
	for i := range entries {
		if e := &entries[i]; e.build != nil && !e.Absent {
			if _, _, err := r.execute(ctx, e.build, dir); err != nil {
				e.Problem = fmt.Errorf("does not compile: %w", err)
			}
		}
	}
	for round := range r.Rounds {
		for turn := range entries {
			e := &entries[(turn+round)%len(entries)] // no system always goes first
			if e.Absent || e.Problem != nil {
				continue
			}
			sample, output, err := r.execute(ctx, e.run, dir)
			if err == nil {
				err = checkOutput(output, w.Expected)
			}
			if e.Samples = append(e.Samples, sample); err != nil {
				e.Samples, e.Problem = nil, err
			}
		}
	}
	return Result{w.Name, entries}, context.Cause(ctx)
}

// execute runs a command in a new folder under parent, and removes the folder.
func (r *Runner) execute(ctx context.Context, args []string, parent string) (_ Sample, output string, err error) {
	dir, err := os.MkdirTemp(parent, "run")
	if err != nil {
		return Sample{}, "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	ctx, cancel := context.WithTimeoutCause(ctx, r.Timeout, fmt.Errorf("still running after %v", r.Timeout))
	defer cancel()

	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &stdout, &stderr, time.Second
	start := time.Now()
	err = cmd.Run()
	wall := time.Since(start)
	if err != nil {
		if ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		if first, _, _ := strings.Cut(stderr.String(), "\n"); first != "" {
			err = fmt.Errorf("%w: %s", err, first)
		}
		return Sample{}, "", err
	}
	state := cmd.ProcessState
	return Sample{wall, state.UserTime() + state.SystemTime(), peakBytes(state)}, stdout.String(), nil
}
