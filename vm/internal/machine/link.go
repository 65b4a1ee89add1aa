package machine

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
	"github.com/cobvm/cobvm/vm/internal/text"
)

// link is how one site reaches one callee: how its arguments get there, and
// how the result comes back. Every frame names the link that made it.
type link struct {
	id   uint32
	site *site // nil where the machine itself is the caller

	entry   *entry
	kind    *kind  // of the receiver
	segment int32  // the method's, in the receiver
	name    []byte // as a dynamic site last spelled it
	// builtIn, if set, does all the work in place of a frame.
	builtIn func(receiver gc.Ref)
	creates *kind // set if builtIn is New
	// checkObjects, if set, first checks the classes of the objects passed.
	checkObjects func(receiver gc.Ref)

	bindings []ir.Binding
	// copies are the BY CONTENT arguments whose room has to be found at each call.
	copies []lateCopy
	// conversions bind the arguments that need more than a copy.
	conversions []func(caller, callee mem.Addr)
	complete    bool // every reference parameter has an argument

	// The result is copied from resultFrom in the callee's frame to resultTo in the caller's.
	resultFrom, resultTo, resultSize int32
	// deliver, if set, hands over a result that needs more than that.
	deliver func(caller, callee mem.Addr, returnCode int64)

	// returned, if set, runs once the frame is gone, and decides what runs next.
	returned func()
	global   bool // the frame runs a containing program's declarative
}

type lateCopy struct {
	from *span
	to   *record
	// like is the parameter's type, if the argument is to be converted to it.
	like, own *bytecode.Type
}

func (m *Machine) newLink(l *link) *link {
	l.id = uint32(len(m.links))
	m.links = append(m.links, l)
	return l
}

// connect makes the link from a site to COBOL code.
func (m *Machine) connect(s *site, callee *entry) *link {
	r := callee.routine
	r.prepare()
	s.checkHeader(callee)
	l := &link{site: s, entry: callee, complete: true}
	for i, number := range callee.Params {
		param, formal := &callee.Signature.Params[i], r.module.records[number]
		switch {
		case i >= len(s.args) || s.args[i].Passing == bytecode.Omitted:
			l.complete = l.complete && param.Passing == bytecode.ByValue
		case param.Passing == bytecode.ByValue:
			m.bindValue(l, &s.args[i], param, formal)
		default:
			m.bindReference(l, &s.args[i], param, formal)
		}
	}
	if s.result != nil {
		m.bindResult(l)
	} else if result := callee.Signature.Result; result != nil && result.AnyLength {
		l.complete = false
	}
	return m.newLink(l)
}

func mismatch(l *link, param *bytecode.Param, problem string) {
	throw("EC-PROGRAM-ARG-MISMATCH", "the argument for %s of %s %s", param.Name, l.entry.routine.title(), problem)
}

func (m *Machine) bindReference(l *link, arg *argument, param *bytecode.Param, formal *record) {
	// With no prototype to go by, the compiler passed a method's argument as it stood.
	convert := l.site.isUniversal() && arg.Passing == bytecode.ByContent && !sameDescription(&arg.Type, &param.Type) && !param.Type.AnyLength
	switch {
	case arg.text == nil:
		mismatch(l, param, "is an object passed BY VALUE, but the parameter is BY REFERENCE")
	case convert:
		l.copies = append(l.copies, lateCopy{from: arg.text, to: formal, like: &param.Type, own: &arg.Type})
	case !arg.inPlace:
		l.copies = append(l.copies, lateCopy{from: arg.text, to: formal})
	case arg.text.size == varies:
		l.complete = false
		l.conversions = append(l.conversions, func(caller, callee mem.Addr) {
			*ir.PlaceAt(callee.Plus(formal.offset)) = arg.place(caller)
		})
	default:
		at := &arg.storage
		b := ir.Binding{
			Kind: ir.BindRecord, From: at.at, Limit: at.limit, Origin: at.origin, Place: at.within,
			Size: int32(arg.text.size), Need: int32(formal.Size), To: formal.offset,
		}
		switch {
		case at.within != 0:
			b.Kind = ir.BindPlace
		case at.inSelf:
			b.Kind = ir.BindSelf
		}
		l.bindings = append(l.bindings, b)
	}
}

func (m *Machine) bindValue(l *link, arg *argument, param *bytecode.Param, formal *record) {
	isObject := param.Type.Category == bytecode.Object
	switch {
	case isObject != (arg.Type.Category == bytecode.Object):
		mismatch(l, param, "differs from the parameter: only one of them is an object reference")
	case arg.text == nil:
		l.bindings = append(l.bindings, ir.Binding{Kind: ir.BindWord, From: ir.Mem{Base: arg.object}, To: formal.slots})
	case isObject:
		l.conversions = append(l.conversions, func(caller, callee mem.Addr) {
			*callee.Plus(formal.slots).Ref() = m.objectArgument(arg, caller)
		})
	case sameDescription(&arg.Type, &param.Type) && arg.text.size == param.Type.Size:
		l.bindings = append(l.bindings, ir.Binding{Kind: ir.BindBytes, From: arg.text.at, Size: int32(arg.text.size), To: formal.offset})
	default:
		l.conversions = append(l.conversions, func(caller, callee mem.Addr) {
			convert(callee.Plus(formal.offset).Bytes(param.Type.Size), &param.Type, arg.text.bytes(caller), &arg.Type)
		})
	}
}

// objectArgument returns the object that an argument of category Object refers to.
func (m *Machine) objectArgument(arg *argument, caller mem.Addr) gc.Ref {
	switch {
	case arg.text == nil:
		return *caller.Plus(arg.object).Ref()
	case !arg.inPlace:
		return 0
	}
	s := m.slotsAt(arg.place(caller), true)
	return s.refs[s.index("an argument")]
}

func (m *Machine) bindResult(l *link) {
	to, wanted, given := l.site.result, &l.site.ResultType, l.entry.Signature.Result
	if given == nil {
		l.deliver = func(caller, _ mem.Addr, returnCode int64) { l.site.storeNumber(caller, returnCode) }
		return
	}
	from := l.entry.routine.module.records[l.entry.Result]
	isObject := given.Category == bytecode.Object
	switch {
	case isObject != (wanted.Category == bytecode.Object):
		throw("EC-PROGRAM-ARG-MISMATCH", "only one of the result of %s and its receiver is an object reference", l.entry.routine.title())
	case given.AnyLength:
		lendResult(l, from)
	case isObject && l.site.trustsResult(&given.Object):
		l.resultFrom, l.resultTo, l.resultSize = from.slots, to.slots, gc.SlotSize
	case isObject:
		conforms := m.conformanceCheck(&wanted.Object)
		l.deliver = func(caller, callee mem.Addr, _ int64) {
			object := *callee.Plus(from.slots).Ref()
			conforms(object, caller)
			*caller.Plus(to.slots).Ref() = object
		}
	case sameDescription(given, wanted) && from.slotCount == 0:
		l.resultFrom, l.resultTo, l.resultSize = from.offset, to.offset, int32(given.Size)
	default:
		l.deliver = func(caller, callee mem.Addr, _ int64) {
			convert(caller.Plus(to.offset).Bytes(wanted.Size), wanted, callee.Plus(from.offset).Bytes(given.Size), given)
			copy(caller.Plus(to.slots).Refs(to.slotCount), callee.Plus(from.slots).Refs(from.slotCount))
		}
	}
}

// lendResult makes a result of ANY LENGTH lie in the caller's temporary, whose length it takes.
func lendResult(l *link, formal *record) {
	to, wanted := l.site.result, &l.site.ResultType
	l.complete = false
	l.conversions = append(l.conversions, func(caller, callee mem.Addr) {
		at := caller.Plus(to.offset)
		text.Move(at.Bytes(wanted.Size), nil, widthOf(isNational(wanted)))
		*ir.PlaceAt(callee.Plus(formal.offset)) = ir.Place{Addr: at, Limit: at + mem.Addr(wanted.Size), Size: int32(wanted.Size)}
	})
}

// storeNumber gives a site's RETURNING item an integer.
func (s *site) storeNumber(caller mem.Addr, n int64) {
	var v decimal.Value
	putNumber(caller.Plus(s.result.offset).Bytes(s.ResultType.Size), &s.ResultType, v.SetInt(n, 0))
}

func (s *site) isUniversal() bool { return s.invoke != nil && s.invoke.Dispatch >= bytecode.ByName }
