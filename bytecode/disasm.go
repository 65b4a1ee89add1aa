package bytecode

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/cobvm/cobvm/bytecode/field"
)

// Disassemble lists a verified module. Each statement is shown with the text
// that sourceLine gives for it, which may be empty.
func Disassemble(w io.Writer, m *Module, sourceLine func(file string, line int) string) error {
	out := bufio.NewWriter(w)
	for _, c := range m.Classes {
		kind := "class"
		if c.Interface {
			kind = "interface"
		}
		fmt.Fprintf(out, "%s %s", kind, c.Name)
		if len(c.Inherits) > 0 {
			fmt.Fprintf(out, " inherits %s", strings.Join(c.Inherits, " "))
		}
		fmt.Fprintln(out)
	}
	for i, r := range m.Records {
		fmt.Fprintf(out, "record %s: %s, %d bytes", m.recordName(i), storageNames[r.Storage], r.Size)
		if slots := r.Slots.Len(); slots > 0 {
			fmt.Fprintf(out, ", %d slots", slots)
		}
		fmt.Fprintln(out)
	}
	for i := range m.Routines {
		r := &m.Routines[i]
		fmt.Fprintf(out, "\n%s %s\n", routineKinds[r.Kind], m.RoutineName(i))
		paragraphs, statements := r.Paragraphs, r.Statements
		for pc, instr := range r.Code {
			for ; len(paragraphs) > 0 && paragraphs[0].Start <= pc; paragraphs = paragraphs[1:] {
				if paragraphs[0].Name != "" {
					fmt.Fprintf(out, "%s:\n", paragraphs[0].Name)
				}
			}
			for ; len(statements) > 0 && statements[0].Start <= pc; statements = statements[1:] {
				s := statements[0]
				text := strings.TrimSpace(sourceLine(m.Sources[s.Source].Name, s.Line))
				if text == "" {
					text = s.Verb
				}
				fmt.Fprintf(out, "  ; %s:%d  %s\n", m.Sources[s.Source].Name, s.Line, text)
			}
			info := instr.Op.Info()
			text := fmt.Sprintf("%7d  %-13s %s %s", pc, info.Name, m.operandText(info.A, instr.A), m.operandText(info.B, instr.B))
			fmt.Fprintln(out, strings.TrimRight(text, " "))
		}
	}
	return out.Flush()
}

var (
	routineKinds  = [...]string{"program", "function", "method", "finalizer"}
	storageNames  = [...]string{"static", "external", "local", "temporary", "result", "parameter", "instance", "factory", "based"}
	encodingNames = [...]string{"zoned", "packed", "packed-nosign", "big-endian", "little-endian", "float", "national"}
	signNames     = [...]string{"", "s", "s-leading:", "s-separate:", "s-leading-separate:"}
	roundingNames = [...]string{"truncation", "nearest-away-from-zero", "away-from-zero", "nearest-even", "nearest-toward-zero", "prohibited", "toward-greater", "toward-lesser"}
	fileVerbNames = [...]string{
		"open", "delete-file", "close", "close-lock", "close-unit", "close-no-rewind", "unlock",
		"read-next", "read-previous", "read", "write", "rewrite", "delete", "start", "release", "return",
	}
)

// RoutineName returns a routine's name, after its class's if it has one.
func (m *Module) RoutineName(index int) string {
	r := &m.Routines[index]
	if r.Class == None {
		return r.Name
	}
	return m.Classes[r.Class].Name + "::" + r.Name
}

func (m *Module) recordName(index int) string {
	return m.Records[index].Name + "#" + strconv.Itoa(index)
}

func formatText(f field.Format) string {
	return fmt.Sprintf("%s(%s%d,%d)", encodingNames[f.Encoding], signNames[f.Sign], f.Digits, f.Scale)
}

func (m *Module) operandText(kind Operand, n int64) string {
	switch kind {
	case NoOperand:
		return ""
	case TargetOperand, RangeEndOperand:
		return fmt.Sprintf("@%d", n)
	case IntegerOperand:
		return fmt.Sprintf("i%d", n)
	case DecimalOperand:
		return fmt.Sprintf("d%d", n)
	case RoundingOperand:
		return roundingNames[n]
	case TextOperand:
		return strconv.Quote(m.Texts[n])
	case TableOperand:
		if n == None {
			return "native"
		}
		return fmt.Sprintf("table#%d", n)
	case FormatOperand:
		return formatText(m.Formats[n])
	case PictureOperand:
		return m.Pictures[n].Text
	case RecordOperand:
		return m.recordName(int(n))
	case ObjectOperand:
		return m.Objects[n].Class
	case ServiceOperand:
		return Service(n).String()
	case CallOperand:
		return fmt.Sprintf("%q/%d", m.Calls[n].Name, len(m.Calls[n].Args))
	case InvokeOperand:
		return fmt.Sprintf("%q/%d", m.Invokes[n].Name, len(m.Invokes[n].Args))
	case IntrinsicOperand:
		return fmt.Sprintf("%s/%d", m.Builtins[n].Name, len(m.Builtins[n].Args))
	case FileOperand:
		return fileVerbNames[m.FileOps[n].Verb] + " " + m.Files[m.FileOps[n].File].Name
	}
	return strconv.FormatInt(n, 10)
}
