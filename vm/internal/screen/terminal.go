// Package screen shows fields on a terminal and lets the operator fill them in.
//
// A statement adds its fields to a Form, which a Terminal then shows or
// accepts. Lines and columns count from 1 in the exported API, and from 0 within.
package screen

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/gdamore/tcell/v2"
	"golang.org/x/term"
)

// Config is the surroundings of a Terminal.
type Config struct {
	Stdin  io.Reader
	Stdout io.Writer
	Getenv func(string) string
	// Context ends any wait for a key. Stop cancels it, and is called from another goroutine.
	Context context.Context
	Stop    func(cause error)
}

// Device is a Stdout that brings its own screen, such as a simulated one.
type Device interface {
	Screen() tcell.Screen
}

// typeAhead is how many keys can wait for the next ACCEPT.
const typeAhead = 4096

// Terminal is a screen in use, with its keyboard.
type Terminal struct {
	config  Config
	screen  tcell.Screen
	keys    chan *tcell.EventKey
	signals chan os.Signal
	closed  chan struct{}

	cursor    point
	base      tcell.Style // the colours of the last BLANK SCREEN
	inserting bool
	unread    bool   // something was shown after the last key
	line      []byte // typed, but not yet taken by Read
	key       Key
}

type point struct{ line, column int }

// IsTerminal reports whether a file, which may be nil, is a terminal.
func IsTerminal(file *os.File) bool { return file != nil && term.IsTerminal(int(file.Fd())) }

// Open takes over the terminal until Close.
func Open(config Config) (*Terminal, error) {
	screen, err := newScreen(config)
	if err == nil {
		err = screen.Init()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use the screen: %w", err)
	}
	t := &Terminal{
		config: config, screen: screen,
		keys: make(chan *tcell.EventKey, typeAhead), signals: make(chan os.Signal, 1), closed: make(chan struct{}),
	}
	// These would otherwise end the process with the terminal still taken.
	signal.Notify(t.signals, syscall.SIGHUP, syscall.SIGQUIT)
	go func() {
		select {
		case s := <-t.signals:
			config.Stop(fmt.Errorf("the run was stopped by a signal: %v", s))
		case <-t.closed:
		}
	}()
	go t.collectKeys()
	return t, nil
}

func newScreen(config Config) (tcell.Screen, error) {
	if device, ok := config.Stdout.(Device); ok {
		return device.Screen(), nil
	}
	if in, _ := config.Stdin.(*os.File); !IsTerminal(in) {
		return nil, errors.New("standard input is not a terminal")
	}
	if out, _ := config.Stdout.(*os.File); !IsTerminal(out) {
		return nil, errors.New("standard output is not a terminal")
	}
	tcell.SetEncodingFallback(tcell.EncodingFallbackASCII) // rather than fail in a locale that is not UTF-8
	screen, err := tcell.NewScreen()
	if err != nil {
		return nil, fmt.Errorf("TERM is %q, which names no terminal that can place its cursor", os.Getenv("TERM"))
	}
	return screen, nil
}

// collectKeys runs while the program does, so that Ctrl-C can stop it anywhere.
func (t *Terminal) collectKeys() {
	for {
		switch event := t.screen.PollEvent().(type) {
		case nil:
			return
		case *tcell.EventError:
			t.config.Stop(fmt.Errorf("cannot read the terminal: %w", event))
		case *tcell.EventKey:
			if event.Key() == tcell.KeyCtrlC {
				t.config.Stop(errors.New("the run was stopped by Ctrl-C"))
				continue
			}
			select {
			case t.keys <- event:
			default:
			}
		}
	}
}

// Close restores the terminal.
func (t *Terminal) Close() {
	t.screen.Fini()
	signal.Stop(t.signals)
	close(t.closed)
}

// Linger waits for a key if closing now would wipe out something that the operator has had no time to read.
func (t *Terminal) Linger() {
	if !t.unread || !t.setting("COB_EXIT_WAIT", true) {
		return
	}
	message := t.config.Getenv("COB_EXIT_MSG")
	if message == "" {
		message = "The program has ended. Press a key."
	}
	lines, columns := t.Size()
	last := lines - 1
	for last > 0 && t.isBlank(last, columns) {
		last--
	}
	t.cursor = point{last, 0}
	t.stream("\n" + message)
	t.nextKey(t.cursor, nil)
}

// setting reads a yes or a no from the environment.
func (t *Terminal) setting(name string, absent bool) bool {
	switch strings.ToUpper(strings.TrimSpace(t.config.Getenv(name))) {
	case "":
		return absent
	case "1", "Y", "YES", "ON", "T", "TRUE":
		return true
	}
	return false
}

// Size returns the screen's present size.
func (t *Terminal) Size() (lines, columns int) {
	columns, lines = t.screen.Size()
	return max(lines, 1), max(columns, 1)
}

// Cursor returns where the last statement left the cursor.
func (t *Terminal) Cursor() (line, column int) { return t.cursor.line + 1, t.cursor.column + 1 }

// Key returns what ended the last input.
func (t *Terminal) Key() Key { return t.key }

// Lend gives the terminal back in its usual state while use runs.
func (t *Terminal) Lend(use func()) error {
	saved := t.snapshot()
	if err := t.screen.Suspend(); err != nil {
		return err
	}
	use()
	if err := t.screen.Resume(); err != nil {
		return err
	}
	t.restore(saved, 0)
	t.screen.Sync()
	return nil
}

// Write shows plain text at the cursor, and scrolls as a console does.
func (t *Terminal) Write(text []byte) (int, error) {
	t.stream(string(text))
	t.unread = true
	t.screen.Show()
	return len(text), nil
}

// Read gives the lines that the operator types at the cursor.
func (t *Terminal) Read(p []byte) (int, error) {
	if len(t.line) == 0 {
		t.line = append(t.readLine(), '\n')
	}
	if err := t.config.Context.Err(); err != nil {
		return 0, err
	}
	n := copy(p, t.line)
	t.line = t.line[n:]
	return n, nil
}
