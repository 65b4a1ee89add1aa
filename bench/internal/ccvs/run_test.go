package ccvs

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// shell is a Toolchain for suites whose programs are shell scripts.
type shell struct{}

func (shell) Compile(u Unit) []string {
	return []string{"sh", "-c", `sh -n "$0" && cp "$0" "$1"`, u.Source, u.Output}
}

func (shell) Run(output, _ string) []string { return []string{"sh", output} }

func TestRun(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a POSIX shell")
	}
	t.Setenv("COB_SET_DEBUG", "Y")
	const report = "echo 001 OF 001 TESTS WERE EXECUTED SUCCESSFULLY >report.log"
	const eightStops = "for i in 1 2 3 4 5 6 7 8; do read x; done; "
	programs := map[string]struct{ script, want string }{
		"NC/NC101A.CBL": {`test "$COB_SWITCH_1 $COB_SWITCH_2 $COB_SET_DEBUG" = "ON OFF " && ` + report, "<nil>"},
		"NC/NC102A.CBL": {"if", "does not compile: exit status 2"},
		"NC/NC103A.CBL": {report + "; exit 3", "exit status 3"},
		"NC/NC104A.CBL": {`read x; test "$x" = card && ` + report, "<nil>"},
		"NC/NC104A.DAT": {"card\n", ""},
		"NC/NC401M.CBL": {"exit 1", "<nil>"},
		"SQ/SQ101A.CBL": {"touch data; " + report, "<nil>"},
		"SQ/SQ102A.SUB": {"test -f data", "wrote no report.log"},
		"SQ/SQ103A.CBL": {"test ! -f data && " + report, "<nil>"},
		"OB/OBNC1M.CBL": {eightStops + report + "; read x", "<nil>"},
		"DB/DB103M.CBL": {`test -n "$COB_SET_DEBUG" && ` + report, "exit status 1"},
	}
	r := Runner{Suite: t.TempDir(), Work: t.TempDir(), Tools: shell{}, Jobs: 4, Timeout: time.Minute}
	for name, p := range programs {
		file := filepath.Join(r.Suite, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(p.script), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	plan, err := NewPlan(os.DirFS(r.Suite), nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	results, err := r.Run(t.Context(), plan)
	if err != nil || len(results) != len(programs)-1 {
		t.Fatalf("%d results, %v", len(results), err)
	}
	for _, result := range results {
		if got, want := fmt.Sprint(result.Problem), programs[result.Source].want; got != want {
			t.Errorf("%s: got %s, want %s", result.Name, got, want)
		}
	}

	endless := command{args: []string{"sh", "-c", "exec sleep 600"}, dir: r.Work}
	if _, _, err := endless.run(t.Context(), time.Millisecond); fmt.Sprint(err) != "still running after 1ms" {
		t.Errorf("endless program: %v", err)
	}
	hasty := command{args: []string{"sh", "-c", ":"}, dir: r.Work, finished: func() bool { return false }}
	if _, _, err := hasty.run(t.Context(), time.Minute); fmt.Sprint(err) != "ended when it should have waited for input" {
		t.Errorf("program that does not wait: %v", err)
	}
}
