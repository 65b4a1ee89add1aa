package machine

import (
	"fmt"
	"math"
	"os"
	"strings"
	"time"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/picture"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/gc/pages"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// module is a linked bytecode.Module.
type module struct {
	*bytecode.Module
	path     string
	compiled time.Time

	static   mem.Addr // its records, then its constants
	used     int      // bytes of that
	interned map[string]int32

	records  []*record
	routines []*routine
	classes  []*class
	files    []*file
	probes   moduleProbes
	editors  []*picture.Editor
}

// record is a linked bytecode.Record.
type record struct {
	*bytecode.Record
	origin ir.Origin
	// offset and slots place the bytes and the slots in the static storage, the
	// frame or the segment. For a parameter, offset is that of its Place.
	offset, slots int32
	slotCount     int
	external      mem.Addr // what an External record's offsets count from
	area          *gc.Area // the slots of a Static or External record
	ofFinalizer   bool     // it is a finalizer's static data
}

// maxPadding bounds the constant that the translator may make for one instruction.
const maxPadding = 64

func alignUp(n int) int { return (n + 7) &^ 7 }

// layout hands out offsets.
type layout struct{ size int }

func (l *layout) take(size int) int32 {
	offset := l.size
	l.size += alignUp(size)
	if l.size > math.MaxInt32-mem.Slack {
		throw("EC-PROGRAM-RESOURCES", "the data takes more than 2 GB")
	}
	return int32(offset)
}

func (l *layout) placeSlots(r *record) { r.slots = l.take(r.slotCount * gc.SlotSize) }
func (l *layout) placeBytes(r *record) { r.offset = l.take(r.Size) }

// mapStorage returns size zero bytes that last as long as the machine.
func (m *Machine) mapStorage(size int) mem.Addr {
	region, err := pages.Allocate(size + 2*mem.Slack)
	if err != nil {
		throw("EC-PROGRAM-RESOURCES", "no memory for %d bytes of static data: %v", size, err)
	}
	m.mappings = append(m.mappings, region)
	return mem.Addr(region.Base()) + mem.Slack
}

func (m *Machine) linkModule(source *bytecode.Module, path string) *module {
	mod := &module{Module: source, path: path, compiled: time.Now(), interned: map[string]int32{}}
	if info, err := os.Stat(path); err == nil {
		mod.compiled = info.ModTime()
	}
	mod.editors = make([]*picture.Editor, len(source.Pictures))
	for i := range source.Classes {
		mod.classes = append(mod.classes, &class{Class: &source.Classes[i], module: mod})
	}
	var static layout
	for i := range source.Routines {
		mod.routines = append(mod.routines, newRoutine(mod, i, static.take(1)))
	}
	for i := range source.Records {
		mod.records = append(mod.records, m.linkRecord(mod, &source.Records[i], &static))
	}
	for i := range source.Files {
		mod.files = append(mod.files, m.linkFile(mod, &source.Files[i]))
	}

	m.watchModule(mod, &static)
	mod.used = static.size
	static.take(constantsSize(source))
	mod.static = m.mapStorage(static.size)
	for _, r := range mod.records {
		m.finalizing.keepReturnCode(mod, r)
		if r.Storage == bytecode.Static && r.slotCount > 0 {
			slots := mod.static.Plus(r.slots).Refs(r.slotCount)
			if r.ofFinalizer = source.Routines[r.Owner].Kind == bytecode.Finalizer; r.ofFinalizer {
				r.area = m.heap.AddFinalizerData(slots)
			} else {
				r.area = m.heap.AddRoots(slots)
			}
		}
	}
	m.publish(mod)
	return mod
}

// constantsSize bounds what module.constant is asked for. Untouched pages cost nothing.
func constantsSize(source *bytecode.Module) int {
	size := 0
	for _, text := range source.Texts {
		size += alignUp(len(text))
	}
	for i := range source.Routines {
		for _, instr := range source.Routines[i].Code {
			switch instr.Op {
			case bytecode.OpMove, bytecode.OpFill, bytecode.OpCompare, bytecode.OpCompareAll:
				size += maxPadding
			}
		}
	}
	return size
}

// constant places a text of the module, or a padded one, in its static storage.
func (mod *module) constant(text string) ir.Mem {
	offset, ok := mod.interned[text]
	if !ok {
		offset = int32(mod.used)
		mod.used += alignUp(len(text))
		copy(mod.static.Plus(offset).Bytes(len(text)), text)
		mod.interned[text] = offset
	}
	return ir.Mem{Base: ir.Static, Disp: offset}
}

func (mod *module) editor(index int64) *picture.Editor {
	if mod.editors[index] == nil {
		editor, err := picture.NewEditor(mod.Pictures[index])
		if err != nil {
			panic(fmt.Sprintf("a verified picture is invalid: %v", err))
		}
		mod.editors[index] = editor
	}
	return mod.editors[index]
}

func (m *Machine) linkRecord(mod *module, source *bytecode.Record, static *layout) *record {
	if source.Storage == bytecode.External {
		return m.externalRecord(source)
	}
	r := m.newRecord(source)
	switch source.Storage {
	case bytecode.Static:
		static.placeSlots(r)
		static.placeBytes(r)
		owner := mod.routines[r.Owner]
		owner.statics = append(owner.statics, r)
	case bytecode.Instance, bytecode.Factory:
		segment := mod.classes[r.Owner].segment(r.Storage == bytecode.Factory)
		segment.records = append(segment.records, r)
	case bytecode.Based:
		r.offset = int32(r.slotCount * gc.SlotSize)
	default:
		owner := mod.routines[r.Owner]
		owner.locals = append(owner.locals, r)
	}
	return r
}

func (m *Machine) newRecord(source *bytecode.Record) *record {
	r := &record{Record: source, origin: ir.Origin(len(m.records)), slotCount: source.Slots.Len()}
	m.records = append(m.records, r)
	return r
}

// externalRecord returns the run unit's one record of that name.
func (m *Machine) externalRecord(source *bytecode.Record) *record {
	key := strings.ToUpper(source.Name)
	if r := m.externals[key]; r != nil {
		if source.Size > r.Size || source.Slots.Len() != r.slotCount {
			throw("EC-EXTERNAL-FORMAT-CONFLICT", "EXTERNAL item %s is described in two ways, with %d and with %d bytes", source.Name, r.Size, source.Size)
		}
		return r
	}
	r := m.newRecord(source)
	var own layout
	own.placeSlots(r)
	own.placeBytes(r)
	r.external = m.mapStorage(own.size)
	r.initialize(r.external)
	if r.slotCount > 0 {
		r.area = m.heap.AddRoots(r.external.Plus(r.slots).Refs(r.slotCount))
	}
	m.externals[key] = r
	return r
}

// initialize gives the record at base, whose bytes are zero, its initial values.
func (r *record) initialize(base mem.Addr) {
	for _, fill := range r.Init {
		fill.Apply(base.Plus(r.offset).Bytes(r.Size))
	}
}
