// Package pprof writes sampled call stacks in the format of go tool pprof.
//
// It encodes profile.proto itself, because google/pprof/profile and
// compress/gzip would build their tables at the start of every run. The tests
// read the result with them.
package pprof

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"time"
)

// Frame is one level of a call stack.
type Frame struct {
	Function, Path string
	Line           int
}

// Profile gathers samples of elapsed time.
type Profile struct {
	start   time.Time
	period  time.Duration
	tables  message // the strings, functions and locations so far
	strings map[string]uint64
	// These are numbered from 1; a function is a Frame with no line.
	functions, locations map[Frame]uint64
	samples              []*sample
	byStack              map[string]*sample
}

type sample struct {
	stack   string // location numbers, packed
	count   uint64
	elapsed time.Duration
}

// The numbers of the fields of the message Profile.
const (
	sampleTypeField = 1
	sampleField     = 2
	mappingField    = 3
	locationField   = 4
	functionField   = 5
	stringField     = 6
	timeField       = 9
	durationField   = 10
	periodTypeField = 11
	periodField     = 12
)

// New returns an empty profile, for samples that are about a period apart.
func New(start time.Time, period time.Duration) *Profile {
	p := &Profile{
		start: start, period: period, strings: map[string]uint64{},
		functions: map[Frame]uint64{}, locations: map[Frame]uint64{}, byStack: map[string]*sample{},
	}
	p.text("") // the format asks for it first
	return p
}

// Add records a sample, whose innermost frame comes first.
func (p *Profile) Add(frames []Frame, elapsed time.Duration) {
	var stack []byte
	for _, frame := range frames {
		stack = binary.AppendUvarint(stack, p.location(frame))
	}
	s := p.byStack[string(stack)]
	if s == nil {
		s = &sample{stack: string(stack)}
		p.samples, p.byStack[s.stack] = append(p.samples, s), s
	}
	s.count++
	s.elapsed += elapsed
}

func (p *Profile) text(s string) uint64 {
	if _, known := p.strings[s]; !known {
		p.strings[s] = uint64(len(p.strings))
		p.tables = p.tables.nest(stringField, message(s))
	}
	return p.strings[s]
}

func (p *Profile) location(frame Frame) uint64 {
	if p.locations[frame] != 0 {
		return p.locations[frame]
	}
	function := Frame{Function: frame.Function, Path: frame.Path}
	if p.functions[function] == 0 {
		p.functions[function] = uint64(len(p.functions) + 1)
		// With no system name, pprof does not take the name for one of C++.
		fields := numbers(p.functions[function], p.text(frame.Function), 0, p.text(frame.Path))
		p.tables = p.tables.nest(functionField, fields)
	}
	id := uint64(len(p.locations) + 1)
	const mapping, lineField = 1, 4
	p.locations[frame] = id
	p.tables = p.tables.nest(locationField, numbers(id, mapping).nest(lineField, numbers(p.functions[function], uint64(frame.Line))))
	return id
}

// Write writes the profile of a program.
func (p *Profile) Write(to io.Writer, program string, end time.Time) error {
	wall := numbers(p.text("wall"), p.text("nanoseconds"))
	out := message{}.nest(sampleTypeField, numbers(p.text("samples"), p.text("count"))).nest(sampleTypeField, wall)
	// The mapping has functions, file names and lines, so pprof seeks no symbols.
	out = out.nest(mappingField, numbers(1, 0, 0, 0, p.text(program), 0, 1, 1, 1))
	for _, s := range p.samples {
		values := binary.AppendUvarint(binary.AppendUvarint(nil, s.count), uint64(s.elapsed))
		out = out.nest(sampleField, message{}.nest(1, message(s.stack)).nest(2, values))
	}
	out = out.number(timeField, uint64(p.start.UnixNano())).number(durationField, uint64(end.Sub(p.start)))
	out = out.nest(periodTypeField, wall).number(periodField, uint64(p.period))

	_, err := to.Write(gzipped(append(out, p.tables...)))
	return err
}

// gzipped wraps data as the format asks, in blocks that are stored as they are.
func gzipped(data []byte) []byte {
	le, out := binary.LittleEndian, []byte("\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff")
	for block := range slices.Chunk(data, math.MaxUint16) {
		size := uint16(len(block))
		out = append(le.AppendUint16(le.AppendUint16(append(out, 0), size), ^size), block...)
	}
	out = append(out, "\x01\x00\x00\xff\xff"...) // an empty last block
	return le.AppendUint32(le.AppendUint32(out, crc32.ChecksumIEEE(data)), uint32(len(data)))
}

// message is the fields of a protocol buffer. Their numbers are below 16, so a key takes a byte.
type message []byte

func (m message) number(field byte, value uint64) message {
	return binary.AppendUvarint(append(m, field<<3), value)
}

func (m message) nest(field byte, inner message) message {
	const lengthDelimited = 2
	return append(binary.AppendUvarint(append(m, field<<3|lengthDelimited), uint64(len(inner))), inner...)
}

// numbers returns a message whose fields, from 1 on, have these values.
func numbers(values ...uint64) (m message) {
	for i, value := range values {
		m = m.number(byte(i+1), value)
	}
	return m
}
