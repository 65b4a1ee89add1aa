package cmd

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gdamore/tcell/v2"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

// TestScreens runs each archive's main.cob on a simulated terminal of 8 lines by 40 columns.
// The archive's comment is what the operator does, a step to a line, whenever the program waits for a key:
//
//	type TEXT                 key NAME...
//	see FILE                  cursor LINE COLUMN
//	look LINE COLUMN STYLE    beeps COUNT
//	wait                      (presses nothing)
//
// The run's standard error, and then its error if it has one, must equal the file "log".
func TestScreens(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("testdata", "screens", "simulated", "*.txtar"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no archives", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			t.Parallel()
			operate(t, path)
		})
	}
}

func operate(t *testing.T, path string) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	o := &operator{SimulationScreen: tcell.NewSimulationScreen("UTF-8"), t: t, files: map[string]string{}}
	for _, file := range archive.Files {
		o.files[file.Name] = string(file.Data)
	}
	for line := range strings.Lines(string(archive.Comment)) {
		if line = strings.TrimSuffix(line, "\n"); line != "" && line[0] != '#' {
			o.steps = append(o.steps, line)
		}
	}
	dir := t.TempDir()
	source := filepath.Join(dir, "main.cob")
	if err := os.WriteFile(source, []byte(o.files["main.cob"]), 0o666); err != nil {
		t.Fatal(err)
	}
	module, diagnostics, err := compiler.Compile([]string{source}, compiler.Options{})
	if err != nil || len(diagnostics) > 0 {
		t.Fatal(err, diagnostics)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	o.giveUp = cancel
	var log strings.Builder
	if _, err := vm.Run(ctx, module, vm.Options{Stdout: o, Stderr: &log}); err != nil {
		message, _, _ := strings.Cut(err.Error(), "\n")
		_, message, _ = strings.Cut(message, "error: ")
		fmt.Fprintln(&log, "error:", message)
	}
	o.expect("log", trailingSpaces.ReplaceAllString(log.String(), ""), o.files["log"])
	if len(o.steps) > 0 || !o.restored {
		t.Errorf("the run ended with steps %q left; terminal restored: %v", o.steps, o.restored)
	}
}

// operator is a simulated terminal with someone at its keyboard.
type operator struct {
	tcell.SimulationScreen
	t        *testing.T
	files    map[string]string
	steps    []string
	keys     []*tcell.EventKey // of the step under way
	beeps    int
	restored bool
	giveUp   func()
}

func (o *operator) Screen() tcell.Screen { return o }

func (o *operator) Write(text []byte) (int, error) {
	o.t.Errorf("%q went past the screen", text)
	return len(text), nil
}

func (o *operator) Init() error {
	defer o.SetSize(40, 8)
	return o.SimulationScreen.Init()
}

func (o *operator) Fini() {
	o.restored = true
	o.SimulationScreen.Fini()
}

func (o *operator) Beep() error {
	o.beeps++
	return nil
}

// ShowCursor is the sign that the program waits for a key.
func (o *operator) ShowCursor(x, y int) {
	for len(o.keys) == 0 {
		if len(o.steps) == 0 {
			o.t.Errorf("the program still waits, with\n%s", o.text())
			o.giveUp()
			return
		}
		step := o.steps[0]
		if o.steps = o.steps[1:]; step == "wait" {
			return
		}
		o.perform(step, fmt.Sprint(y+1, x+1))
	}
	if err := o.PostEvent(o.keys[0]); err != nil {
		o.t.Error(err)
		o.giveUp()
	}
	o.keys = o.keys[1:]
}

func (o *operator) perform(step, cursor string) {
	switch verb, rest, _ := strings.Cut(step, " "); verb {
	case "type":
		for _, r := range rest {
			o.keys = append(o.keys, tcell.NewEventKey(tcell.KeyRune, r, 0))
		}
	case "key":
		for name := range strings.FieldsSeq(rest) {
			o.keys = append(o.keys, o.keyNamed(name))
		}
	case "see":
		o.expect(step, o.text(), o.files[rest])
	case "cursor":
		o.expect(step, cursor, rest)
	case "beeps":
		o.expect(step, fmt.Sprint(o.beeps), rest)
	case "look":
		var line, column int
		_, _ = fmt.Sscan(rest, &line, &column) // a slip shows in the comparison
		_, style, _ := o.Get(column-1, line-1)
		o.expect(step, fmt.Sprint(line, column, " ", describeStyle(style)), rest)
	default:
		o.t.Errorf("unknown step %q", step)
	}
}

func (o *operator) keyNamed(name string) *tcell.EventKey {
	var modifiers tcell.ModMask
	if plain, shifted := strings.CutPrefix(name, "Shift-"); shifted {
		name, modifiers = plain, tcell.ModShift
	}
	for key, known := range tcell.KeyNames {
		if known == name {
			return tcell.NewEventKey(key, 0, modifiers)
		}
	}
	o.t.Errorf("unknown key %q", name)
	return tcell.NewEventKey(tcell.KeyCtrlC, 0, 0)
}

func (o *operator) expect(what, got, want string) {
	if got != want {
		o.t.Errorf("%s\n--- got\n%s\n--- want\n%s", what, got, want)
	}
}

// text returns the screen without its trailing spaces and lines.
func (o *operator) text() string {
	var text strings.Builder
	columns, lines := o.Size()
	for y := range lines {
		for x := 0; x < columns; {
			cell, _, width := o.Get(x, y)
			text.WriteString(cell)
			x += width
		}
		text.WriteByte('\n')
	}
	return strings.TrimRight(trailingSpaces.ReplaceAllString(text.String(), ""), "\n") + "\n"
}

// describeStyle gives the terminal's numbers for the foreground and the background, and then the attributes.
func describeStyle(style tcell.Style) string {
	number := func(c tcell.Color) string {
		if !c.Valid() {
			return "-"
		}
		return fmt.Sprint(int(c - tcell.ColorValid))
	}
	foreground, background, attributes := style.Decompose()
	text := number(foreground) + "/" + number(background)
	for i, a := range []tcell.AttrMask{tcell.AttrBold, tcell.AttrDim, tcell.AttrBlink, tcell.AttrReverse, tcell.AttrUnderline} {
		if attributes&a != 0 {
			text += " " + [...]string{"bold", "dim", "blink", "reverse", "underline"}[i]
		}
	}
	return text
}
