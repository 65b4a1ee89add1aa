package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/cobvm/cobvm/bench/internal/generate"
)

// A program takes well under a second, unless GnuCOBOL's run time loops.
const compileTimeout, runTimeout = time.Minute, 2 * time.Second

type runner struct {
	cobvm, engine, cache string

	work    string
	version []byte // of cobc
}

// A failure is a program's refusal to compile or to run to its end.
type failure struct{ message string }

func (f failure) Error() string { return f.message }

// A result is the record that a case leaves, or why it left none.
type result struct {
	record  []byte
	failure string
}

func (r result) same(other result) bool {
	return r.failure == "" && other.failure == "" && bytes.Equal(r.record, other.record)
}

func (r *runner) prepare(ctx context.Context) (err error) {
	if r.version, err = command(ctx, compileTimeout, "cobc", "--version"); err != nil {
		return fmt.Errorf("GnuCOBOL is needed: %w", err)
	}
	if _, err := exec.LookPath(r.cobvm); err != nil {
		return fmt.Errorf("%w: run make build", err)
	}
	if err := os.MkdirAll(r.cache, 0o777); err != nil {
		return err
	}
	r.work, err = os.MkdirTemp("", "differential-")
	return err
}

// results runs cases as one program. If that fails, it finds the cases at fault by halving.
func results(ctx context.Context, cases []generate.Case, run func(context.Context, string) ([]byte, error)) ([]result, error) {
	output, err := run(ctx, generate.Program(cases...))
	records := generate.Records(output, cases)
	if err == nil && len(records) < len(cases) {
		err = failure{"the output is cut short"}
	}
	var all []result
	switch {
	case err == nil:
		for _, record := range records {
			all = append(all, result{record: record})
		}
		return all, nil
	case !errors.As(err, new(failure)):
		return nil, err
	case len(cases) == 1:
		return []result{{failure: err.Error()}}, nil
	}
	for _, half := range [][]generate.Case{cases[:len(cases)/2], cases[len(cases)/2:]} {
		part, err := results(ctx, half, run)
		if err != nil {
			return nil, err
		}
		all = append(all, part...)
	}
	return all, nil
}

func (r *runner) write(source string) (path string, err error) {
	path = filepath.Join(r.work, "cases.cob")
	return path, os.WriteFile(path, []byte(source), 0o666)
}

func (r *runner) runCobvm(ctx context.Context, source string) ([]byte, error) {
	path, err := r.write(source)
	if err != nil {
		return nil, err
	}
	return command(ctx, compileTimeout, r.cobvm, "run", "--engine", r.engine, "--format", "free", path)
}

func (r *runner) runGnuCOBOL(ctx context.Context, source string) ([]byte, error) {
	cached := filepath.Join(r.cache, fmt.Sprintf("%x", sha256.Sum256(append([]byte(source), r.version...))))
	if output, err := os.ReadFile(cached); err == nil {
		return output, nil
	}
	path, err := r.write(source)
	if err != nil {
		return nil, err
	}
	program := filepath.Join(r.work, "cases.exe")
	if _, err := command(ctx, compileTimeout, "cobc", "-x", "-free", "-w", "-O0", "-o", program, path); err != nil {
		return nil, err
	}
	output, err := command(ctx, runTimeout, program)
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(cached+".part", output, 0o666); err != nil {
		return nil, err
	}
	return output, os.Rename(cached+".part", cached)
}

func command(ctx context.Context, timeout time.Duration, name string, args ...string) ([]byte, error) {
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	var stderr bytes.Buffer
	c := exec.CommandContext(limited, name, args...)
	c.Stderr = &stderr
	output, err := c.Output()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.As(err, new(*exec.ExitError)):
		return nil, failure{fmt.Sprintf("%v: %.400s", err, bytes.TrimSpace(stderr.Bytes()))}
	}
	return output, err
}
