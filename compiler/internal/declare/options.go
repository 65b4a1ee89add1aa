package declare

import (
	"cmp"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// declareOptions adds a unit's OPTIONS paragraph to those of the units that contain it.
func (s *Scope) declareOptions() {
	own, outer := s.unit.Options, s.Options
	s.Options = ast.Options{
		Arithmetic:           cmp.Or(own.Arithmetic, outer.Arithmetic),
		DefaultRounded:       cmp.Or(own.DefaultRounded, outer.DefaultRounded),
		IntermediateRounding: cmp.Or(own.IntermediateRounding, outer.IntermediateRounding),
		FloatBinary:          orForm(own.FloatBinary, outer.FloatBinary),
		FloatDecimal:         orForm(own.FloatDecimal, outer.FloatDecimal),
		Background:           cmp.Or(own.Background, outer.Background),
	}
	if kind := s.unit.Kind; own.EntryConvention && (kind > ast.InterfaceUnit || s.routine != nil && s.routine.Parent != nil) {
		s.d.Errorf(s.unit.Pos, "ENTRY-CONVENTION is only for a class, an interface, a function or an outermost program")
	}
	if s.Options.Arithmetic == ast.ArithmeticStandardBinary && s.Options.IntermediateRounding == ast.RoundNearestAwayFromZero {
		s.d.Errorf(s.unit.Pos, "STANDARD-BINARY arithmetic cannot have INTERMEDIATE ROUNDING IS NEAREST-AWAY-FROM-ZERO")
	}
	if s.routine != nil {
		s.routine.Arithmetic = arithmeticOf(s.Options)
	}
}

func orForm(own, outer ast.FloatForm) ast.FloatForm {
	return ast.FloatForm{Order: cmp.Or(own.Order, outer.Order), Encoding: cmp.Or(own.Encoding, outer.Encoding)}
}

func arithmeticOf(o ast.Options) decimal.Context {
	context := [...]decimal.Context{
		ast.ArithmeticStandard:        {Precision: decimal.Digits32},
		ast.ArithmeticStandardBinary:  {Precision: decimal.Bits113, Rounding: decimal.NearestEven},
		ast.ArithmeticStandardDecimal: {Precision: decimal.Digits34, Rounding: decimal.NearestAwayFromZero},
	}[o.Arithmetic]
	if o.IntermediateRounding != ast.NotRounded {
		context.Rounding = [...]decimal.Rounding{
			ast.RoundNearestAwayFromZero: decimal.NearestAwayFromZero, ast.RoundNearestEven: decimal.NearestEven,
			ast.RoundProhibited: decimal.Prohibited, ast.RoundTruncation: decimal.Truncation,
		}[o.IntermediateRounding]
	}
	return context
}

// interchangeFormat is that of FLOAT-EXTENDED, FLOAT-BINARY-n and FLOAT-DECIMAL-n.
func interchangeFormat(n *node) field.Format {
	f := field.Format{Encoding: field.Float, Sign: field.Trailing, Interchange: field.BinaryFloat}
	f.Size = [...]int{
		ast.UsageFloatExtended: 16, ast.UsageFloatBinary32: 4, ast.UsageFloatBinary64: 8, ast.UsageFloatBinary128: 16,
		ast.UsageFloatDecimal16: 8, ast.UsageFloatDecimal34: 16,
	}[n.usage]
	form := n.usageEntry().Float
	if n.usage >= ast.UsageFloatDecimal16 {
		form, f.Interchange = orForm(form, n.home.Options.FloatDecimal), field.BinaryEncoded
		if form.Encoding == ast.DecimalEncoding {
			f.Interchange = field.DecimalEncoded
		}
	} else if n.usage != ast.UsageFloatExtended {
		form = orForm(form, n.home.Options.FloatBinary)
	}
	f.HighOrderLeft = form.Order == ast.HighOrderLeft
	return f
}

// usageEntry returns the entry whose USAGE clause applies to n.
func (n *node) usageEntry() *ast.DataEntry {
	for n.entry.Usage == ast.UsageUnspecified && n.parent != nil {
		n = n.parent
	}
	return n.entry
}

func describeFloat(f field.Format) string {
	name := [...][17]string{
		field.HardwareFloat:  {4: "FLOAT-SHORT", 8: "FLOAT-LONG"},
		field.BinaryFloat:    {4: "FLOAT-BINARY-32", 8: "FLOAT-BINARY-64", 16: "FLOAT-BINARY-128"},
		field.BinaryEncoded:  {8: "FLOAT-DECIMAL-16", 16: "FLOAT-DECIMAL-34"},
		field.DecimalEncoded: {8: "FLOAT-DECIMAL-16 DECIMAL-ENCODING", 16: "FLOAT-DECIMAL-34 DECIMAL-ENCODING"},
	}[f.Interchange][f.Size]
	if f.HighOrderLeft {
		name += " HIGH-ORDER-LEFT"
	}
	return name
}

// background returns the character that the OPTIONS paragraph fills an elementary item with, or "".
func (n *node) background() string {
	b := n.scope.Options.Background
	if b == nil || isPointer(n.item) || n.item.Category == bytecode.Object || n.file != nil ||
		!(n.section == workingStorage && b.WorkingStorage || n.section == localStorage && b.LocalStorage) {
		return ""
	}
	for above := n; above != nil; above = above.parent {
		if above.entry.External || above.constant {
			return ""
		}
	}
	if text, ok := n.scope.Literal(b.Fill).(*tree.Text); ok {
		return text.Bytes
	}
	return ""
}
