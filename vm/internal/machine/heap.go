package machine

import (
	"fmt"
	"time"

	"github.com/cobvm/cobvm/gc"
)

// This file sets the heap up, and reports on it.

func (m *Machine) heapConfig() gc.Config {
	config := gc.Config{
		MaxHeap: m.config.MaxHeap, Nursery: m.config.Nursery, Stress: m.config.GCStress,
		ResourceLimit: objectFileLimit(), Roots: m.visitRoots,
		OnPending: func() { m.state.Pending = true },
	}
	if m.config.GCTrace {
		config.OnCollection = m.traceCollection
	}
	if m.config.TraceFinalizers {
		m.births = map[uint32]birth{}
		config.OnState = m.traceState
	}
	return config
}

// objectFileLimit returns how many files objects may hold open before a collection is due.
func objectFileLimit() int {
	const most = 4096 // since each has a buffer
	return min(descriptorLimit()/2, most)
}

func (m *Machine) tracef(format string, args ...any) {
	// A trace that cannot be written must not end the run.
	_, _ = fmt.Fprintf(m.console.errorWriter(), format+"\n", args...)
}

func (m *Machine) traceCollection(c gc.Collection) {
	kind := "minor"
	if c.Major {
		kind = "major"
	}
	m.tracef("gc: %s (%s): %d KB -> %d KB, %d KB promoted, %d queued, pause %v",
		kind, c.Cause, c.Before>>10, c.After>>10, c.Promoted>>10, c.Queued, c.Pause.Round(time.Microsecond))
}

// birth is what --trace-finalizers knows of an object.
type birth struct {
	number   int
	position string
}

func (m *Machine) traceBirth(object gc.Ref) {
	m.born++
	m.births[m.heap.Hash(object)] = birth{m.born, m.routineOf(m.fp).position(int(m.ip.PC))}
	m.traceState(object, object.State())
}

func (m *Machine) traceState(object gc.Ref, now gc.State) {
	hash := m.heap.Hash(object)
	if b, known := m.births[hash]; known {
		m.tracef("finalizer: %s #%d, created at %s: %s", m.kindOf(object).title(), b.number, b.position, now)
	}
	if now == gc.Unreachable {
		delete(m.births, hash)
	}
}

// takeCensus notes what is alive as the program ends, before termination dooms it.
func (m *Machine) takeCensus() {
	if m.config.GCStats && m.census == nil {
		m.census = append([]gc.Population{}, m.heap.Census()...)
	}
}

func (m *Machine) reportHeap() {
	if !m.config.GCStats {
		return
	}
	m.takeCensus()
	stats := m.heap.Stats()
	for _, row := range [...]struct {
		name string
		gc.Pauses
	}{{"minor", stats.Minor}, {"major", stats.Major}} {
		round := func(d time.Duration) time.Duration { return d.Round(time.Microsecond) }
		m.tracef("gc: %d %s collections: pause median %v, p99 %v, max %v, total %v",
			row.Count, row.name, round(row.Median), round(row.P99), round(row.Max), round(row.Total))
	}
	m.tracef("gc: %d bytes promoted, peak heap %d bytes, %d objects finalized", stats.Promoted, stats.Peak, stats.Finalized)
	for _, p := range m.census {
		m.tracef("gc: live at the end: %d of %s, %d bytes", p.Objects, p.Shape.Name(), p.Bytes)
	}
}
