//go:build unix

package files

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

const childFolder = "COBVM_FILES_TEST_FOLDER"

// rerun returns a command that runs the current test again, in dir.
func rerun(t *testing.T, dir string) *exec.Cmd {
	command := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	command.Env = append(os.Environ(), childFolder+"="+dir)
	return command
}

// isolated runs a test that changes its process in a process of its own.
func isolated(t *testing.T, test func(r *rig)) {
	if dir := os.Getenv(childFolder); dir != "" {
		test(rigIn(t, dir))
	} else if output, err := rerun(t, t.TempDir()).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}

// A limit on file size stands in for a full disk.
func TestFullDisk(t *testing.T) {
	isolated(t, func(r *rig) {
		if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 64 << 10, Max: 64 << 10}); err != nil {
			t.Fatal(err)
		}
		for _, organization := range organizations {
			spec := policySpec()
			spec.Organization, spec.Access = organization, SequentialAccess
			f := r.opened(spec, Output)
			f.writes(policy(0, 0), 0, OK)
			overfill := func() {
				f.opens(Extend, OK)
				for i := range 900 { // few enough to stay buffered
					f.writes(policy(1000*int(f.serial)+i, i+1), 0, OK)
				}
			}
			f.closes()
			overfill()
			f.want(f.Close(ClosePlain), NoSpace)
			f.opens(Input, OK)
			f.next(policy(0, 0), OK)
			f.reopen(Output)
			f.closes()

			overfill()
			var failure *Error
			if err := r.CloseAll(); !errors.As(err, &failure) || failure.Status != NoSpace || failure.File != "TEST-FILE" {
				t.Fatalf("the end of the run reports %v", err)
			}

			f.opens(Output, OK)
			switch d := f.driver.(type) {
			case *relative:
				d.slots.places = 1
			case *indexed:
				d.store.limit = 10000
			}
			status := OK
			for i := 0; status == OK && i < 5000; i++ {
				status = f.Write([]byte(policy(i, i)), 100, 0, Advancing{})
			}
			f.want(status, NoSpace)
			f.writes(policy(9999, 0), 0, NoSpace)
			f.want(f.Close(ClosePlain), NoSpace)
		}
	})
}

func TestNoPermission(t *testing.T) {
	isolated(t, func(r *rig) {
		r.put("f", "")
		if err := errors.Join(os.Chmod(filepath.Join(r.dir, "f"), 0), os.Chdir(r.dir)); err != nil {
			t.Fatal(err)
		}
		if os.Getuid() == 0 {
			const nobody = 65534
			if err := syscall.Setuid(nobody); err != nil {
				t.Skip("root is refused nothing")
			}
		}
		for _, organization := range organizations {
			for mode := Input; mode <= Extend; mode++ {
				rigIn(t, "").file(fixed(organization, SequentialAccess, 2)).opens(mode, NotPermitted)
			}
		}
	})
}

func TestNamedPipe(t *testing.T) {
	r := newRig(t)
	path := filepath.Join(r.dir, "f")
	if err := syscall.Mkfifo(path, 0o666); err != nil {
		t.Fatal(err)
	}
	r.file(policySpec()).opens(Input, NotPermitted)
	text := strings.Repeat("abc\n", 50000)
	go os.WriteFile(path, []byte(text), 0)
	f := r.opened(fixed(LineSequential, SequentialAccess, 4), Input)
	for range 50000 {
		f.next("abc", OK)
	}
	f.next("", AtEnd)
	f.closes()

	received := make(chan []byte)
	go func() {
		data, _ := os.ReadFile(path)
		received <- data
	}()
	f.opens(Output, OK)
	f.writes("xyz", 0, OK)
	f.closes()
	if got := <-received; string(got) != "xyz\n" {
		t.Errorf("the pipe carried %q", got)
	}
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestFullStandardOutput(t *testing.T) {
	r := &rig{System: NewSystem(Host{Stdout: bufio.NewWriter(failingWriter{})}), t: t}
	f := r.opened(Spec{Device: Display, MaxSize: 4}, Output)
	f.writes("text", 0, OK)
	f.want(f.Close(ClosePlain), NoSpace)
}

func TestKilledWriter(t *testing.T) {
	const kept = 500
	if dir := os.Getenv(childFolder); dir != "" {
		f := rigIn(t, dir).opened(policySpec(), InputOutput)
		f.physical.store.limit = 20000
		for i := 0; ; i++ {
			if i == 1000 {
				fmt.Println("busy")
			}
			f.Write([]byte(policy(kept+i*7919%5003, i%97)), 0, 0, Advancing{})
			f.Rewrite([]byte(policy(kept+i*31%5003, i%89)), 0, 0)
			f.Delete([]byte(policy(kept+i*101%5003, 0)), 0)
		}
	}
	r := newRig(t)
	f := r.opened(policySpec(), Output)
	f.loadPolicies(kept)
	for round := range 8 {
		writer := rerun(t, r.dir)
		output, err := writer.StdoutPipe()
		if err = errors.Join(err, writer.Start()); err != nil {
			t.Fatal(err)
		}
		_, err = io.ReadFull(output, make([]byte, len("busy")))
		second := f.Open("f", OpenOptions{Mode: Input})
		time.Sleep(time.Duration(round) * 1700 * time.Microsecond)
		writer.Process.Kill()
		writer.Wait()
		if err != nil {
			t.Fatal(err)
		}
		f.want(second, SharingConflict)

		// Describe fails unless every key leads to the same number of records.
		if info, err := r.Describe("f"); err != nil || info.Entries[0] <= kept {
			t.Fatalf("after a kill: %v, %v", info.Entries, err)
		}
		f.opens(Input, OK)
		for i := range kept {
			f.next(policy(i, i%50), OK)
		}
		f.closes()
	}
}
