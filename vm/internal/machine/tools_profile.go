package machine

import (
	"io"
	"slices"
	"sync/atomic"
	"time"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
	"github.com/cobvm/cobvm/vm/internal/pprof"
)

// The profiler divides code into stretches, each within one statement and with
// no call inside. A stretch starts with a probe, which notes its pc. Before
// that, if a timer has asked for a sample, the probe charges the stretch that
// has just ended. So a sample names the code that ran when it was asked for.

const (
	samplePeriod = time.Millisecond
	sampleDepth  = 256
)

type profiler struct {
	wanted  *uint32 // set by the timer, and read by the probes
	done    chan struct{}
	last    time.Time // of a sample
	profile *pprof.Profile
	frames  map[activation]pprof.Frame
}

func newProfiler() *profiler {
	p := &profiler{done: make(chan struct{}), last: time.Now(), frames: map[activation]pprof.Frame{}}
	p.profile = pprof.New(p.last, samplePeriod)
	return p
}

// start starts the timer. The probes read the flag with plain loads, so it lies
// in mapped memory, which Go's race detector does not watch.
func (p *profiler) start(flag mem.Addr) {
	p.wanted = flag.U32()
	go func() {
		ticker := time.NewTicker(samplePeriod)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				atomic.StoreUint32(p.wanted, 1)
			case <-p.done:
				return
			}
		}
	}()
}

// stop returns once the timer has let go of the flag.
func (p *profiler) stop() {
	if p.wanted != nil {
		p.done <- struct{}{}
	}
}

func (p *profiler) write(out io.Writer, program string) error {
	return p.profile.Write(out, program, time.Now())
}

// arrival is how control comes to a probe, which tells what ran before it.
type arrival uint8

const (
	noProbe      arrival = iota
	fromStretch          // of the same frame, which may have been a PERFORM
	fromCaller           // so the call is charged
	afterCall            // so the call is charged
	afterPerform         // so the last stretch ran one level deeper
)

// profileProber returns a function that emits the probe for the current pc, if it has one.
func (t *translator) profileProber(targets []bool) func() {
	r := t.routine
	arrivals := make([]arrival, len(r.Code)+1)
	for pc, instr := range r.Code {
		if targets[pc] && arrivals[pc] == noProbe {
			arrivals[pc] = fromStretch
		}
		switch instr.Op {
		case bytecode.OpPerform:
			arrivals[pc+1] = afterPerform
		case bytecode.OpCall, bytecode.OpCallOr, bytecode.OpInvoke, bytecode.OpPoll, bytecode.OpInvokeFinalizers, bytecode.OpReserveFile:
			arrivals[pc+1] = afterCall
		}
	}
	for _, s := range r.Statements {
		arrivals[s.Start] = max(arrivals[s.Start], fromStretch)
		// What follows a nested statement belongs to the one around it.
		if r.statementAt(s.End) != nil {
			arrivals[s.End] = max(arrivals[s.End], fromStretch)
		}
	}
	for _, e := range r.Entries {
		arrivals[e.Start] = fromCaller
	}
	return func() {
		how := arrivals[t.pc]
		if how == noProbe {
			return
		}
		t.sampleIfWanted(how)
		// A jump to the instruction after a call must not pass for a return.
		if how >= afterCall && targets[t.pc] {
			t.noteStretch()
			t.code.targets[t.pc] = int32(len(t.code.Instrs))
			t.sampleIfWanted(fromStretch)
		}
		t.noteStretch()
	}
}

func (t *translator) noteStretch() {
	t.emit(ir.Instr{Op: ir.Store32K, M: ir.Mem{Base: ir.Static, Disp: t.module.probes.stretch}, K: int64(t.pc)})
	t.endProbe()
}

func (t *translator) sampleIfWanted(how arrival) {
	m, mod, pc := t.m, t.module, t.pc
	// The flag is not in the static storage, since machine code would keep it in a register.
	wanted := ir.Mem{Base: t.register(constant(int64(mem.To(m.tools.profiler.wanted))))}
	t.emit(ir.Instr{Op: ir.IfRange32, M: wanted, Arg: 2 * ir.InstrSize})
	t.endProbe()
	t.run(func(mem.Addr) int64 {
		m.sample(how, pc, int(*mod.static.Plus(mod.probes.stretch).I32()))
		return 0
	})
	t.endProbe()
}

// sample charges the time since the last sample to the stretch that ended at the probe at pc.
func (m *Machine) sample(how arrival, pc, stretch int) {
	stack := m.callStack(sampleDepth)
	r := stack[0].routine
	switch how {
	case fromCaller:
		stack = stack[min(1, len(stack)-1):]
	case afterCall:
		stack[0].pc = pc - 1
	case afterPerform:
		if stack[0].pc = pc - 1; r.statementAt(stretch) != r.statementAt(pc-1) {
			stack = slices.Insert(stack, 0, activation{r, stretch, stack[0].frame})
		}
	case fromStretch:
		if len(stack) > 1 && stack[1].frame == stack[0].frame && r.statementAt(stack[1].pc) == r.statementAt(stretch) {
			stack = stack[1:]
		} else {
			stack[0].pc = stretch
		}
	}

	p := m.tools.profiler
	frames := make([]pprof.Frame, 0, len(stack)+1)
	for i, a := range stack {
		frame := p.frame(a)
		frames = append(frames, frame)
		// Each routine stands beneath its paragraphs, so that it has a total.
		if title := a.routine.title(); frame.Function != title && (i+1 == len(stack) || stack[i+1].frame != a.frame) {
			first := a.routine.line(a.routine.Entries[0].Start)
			frames = append(frames, pprof.Frame{Function: title, Path: first.Path, Line: first.Number})
		}
	}
	now := time.Now()
	p.profile.Add(frames, now.Sub(p.last))
	p.last = now
	atomic.StoreUint32(p.wanted, 0)
}

func (p *profiler) frame(a activation) pprof.Frame {
	a.frame = 0
	frame, known := p.frames[a]
	if !known {
		line := a.routine.line(a.pc)
		frame = pprof.Frame{Function: a.routine.where(a.pc), Path: line.Path, Line: line.Number}
		p.frames[a] = frame
	}
	return frame
}
