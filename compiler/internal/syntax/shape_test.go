package syntax

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

// show prints a tree without positions and zero fields, and with operators in infix form.
func show[T any](node T) string { return showValue(reflect.ValueOf(node)) }

func showValue(v reflect.Value) string {
	operators := strings.Fields("+ - * / ** & NOT AND OR B-NOT B-AND B-OR B-XOR")
	if !v.IsValid() {
		return "_"
	}
	switch n := v.Interface().(type) {
	case ast.Name:
		return n.Text
	case ast.Literal:
		if n.Kind == ast.StringLiteral {
			return "'" + n.Text + "'"
		}
		return n.Text
	case ast.Binary:
		return fmt.Sprintf("(%s %s %s)", show(n.X), operators[n.Op], show(n.Y))
	case ast.Unary:
		return fmt.Sprintf("(%s %s)", operators[n.Op], show(n.X))
	case ast.Relation:
		return fmt.Sprintf("(%s %s %s)", show(n.X), strings.Fields("= <> < <= > >=")[n.Op], show(n.Y))
	}
	var parts []string
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return showValue(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, showValue(v.Index(i)))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case reflect.Struct:
		for field, value := range v.Fields() {
			switch {
			case field.Type == reflect.TypeFor[token.Pos]() || value.IsZero():
			case field.Anonymous:
				parts = append(parts, showValue(value))
			case value.Kind() == reflect.Bool:
				parts = append(parts, field.Name)
			default:
				parts = append(parts, field.Name+":"+showValue(value))
			}
		}
		if name := v.Type().Name(); len(parts) != 1 || name != "Ref" && name != "ProcName" {
			return name + "{" + strings.Join(parts, " ") + "}"
		}
		return parts[0]
	}
	return fmt.Sprint(v.Interface())
}

// Each line of the table is a sentence, an arrow, and the statements that it parses to.
const shapes = `
COMPUTE X = - A ** 2 ** B + C * D => Compute{Results:[Result{X:X}] X:((((- A) ** 2) ** B) + (C * D))}
COMPUTE X = A -1 * B => Compute{Results:[Result{X:X}] X:(A - (1 * B))}
MOVE T (I + 1, J -1) TO X(I -1:) => Move{From:Ref{T Subscripts:[(I + 1) J -1]} To:[Ref{X RefMod:RefMod{Start:(I + -1)}}]}
MOVE FUNCTION F(A, (B), C (D), - E) TO X => Move{From:FunctionCall{Name:F Args:[A Paren{X:B} Ref{C Subscripts:[D]} (- E)]} To:[X]}
MOVE FUNCTION F(T(ALL) (B + 1)) TO X => Move{From:FunctionCall{Name:F Args:[Ref{T Subscripts:[Keyword{ALL}]} Paren{X:(B + 1)}]} To:[X]}
MOVE FUNCTION F (1:8) TO X => Move{From:FunctionCall{Name:F RefMod:RefMod{Start:1 Length:8}} To:[X]}
IF A > B AND NOT < C OR NOT D EXIT => If{Cond:(((A > B) AND (_ >= C)) OR (NOT D)) Then:[Exit{}]}
IF A IS NOT GREATER THAN OR EQUAL TO B OR EQUAL C EXIT => If{Cond:((A < B) OR (_ = C)) Then:[Exit{}]}
IF (A + 1) * 2 NOT ZERO EXIT => If{Cond:Test{X:(Paren{X:(A + 1)} * 2) Not Kind:8} Then:[Exit{}]}
IF A IF B EXIT ELSE GOBACK => If{Cond:A Then:[If{Cond:B Then:[Exit{}] Else:[Goback{}]}]}
EVALUATE A WHEN NOT 1 THRU 2 WHEN > 5 EXIT => Evaluate{Subjects:[A] Whens:[When{Choices:[[Selection{Not X:1 Thru:2}] [Selection{X:(_ > 5)}]] Body:[Exit{}]}]}
DIVIDE A BY B GIVING Q REMAINDER R => Divide{Divisor:B Dividend:A Results:[Result{X:Q}] Remainder:R}
ADD A TO B GIVING C ROUNDED => Add{Operands:[A B] Giving Results:[Result{X:C Rounded:1}]}
PERFORM N TIMES EXIT END-PERFORM => Perform{Body:[Exit{}] Times:N}
PERFORM P OF S N TIMES => Perform{Range:ProcRange{From:ProcName{P Section:S}} Times:N}
CALL P ON EXCEPTION DISPLAY A NOT ON EXCEPTION EXIT => Call{Program:P Exception:Handlers{On:[Display{Items:[A]}] NotOn:[Exit{}]}}
CALL P USING A BY VALUE B C => Call{Program:P Args:[Arg{X:A} Arg{By:3 X:B} Arg{By:3 X:C}]}
READ F END ADD 1 TO N NOT END EXIT => Read{File:F AtEnd:Handlers{On:[Add{Operands:[1] Results:[Result{X:N}]}] NotOn:[Exit{}]}}
INSPECT S TALLYING M FOR ALL A B N FOR CHARACTERS => Inspect{Subject:S Tallying:[InspectPhrase{Kind:1 Counter:M Pattern:A} InspectPhrase{Kind:1 Counter:M Pattern:B} InspectPhrase{Counter:N}]}
SET A TO ON B TO OFF => Set{Kind:3 Targets:[A]} Set{Kind:4 Targets:[B]}
INVOKE C OF SUPER "m" => Invoke{Object:Super{Class:C} Method:'m'}
MOVE P OF Q OF SELF TO P OF SUPER => Move{From:PropertyOf{P Object:PropertyOf{Q Object:Self{}}} To:[PropertyOf{P Object:Super{}}]}
SET A TO B AS C ONLY::"m"(1)::"n" => Set{Targets:[A] Value:InlineInvoke{Object:InlineInvoke{Object:ObjectView{Object:B Type:ObjectType{Name:C Only}} Method:'m' Args:[1]} Method:'n'}}
EXIT;>>TURN EC-I-O F CHECKING ON WITH LOCATION;GOBACK => Exit{} Directive{On WithLocation Conditions:[ExceptionFiles{EC-I-O Files:[F]}]} Goback{}`

func TestShapes(t *testing.T) {
	for line := range strings.SplitSeq(strings.TrimSpace(shapes), "\n") {
		text, want, _ := strings.Cut(line, " => ")
		file, diags := parseText("PROGRAM-ID. MAIN.\nPROCEDURE DIVISION.\n" + strings.ReplaceAll(text, ";", "\n") + ".")
		if len(diags.Items) > 0 {
			t.Errorf("%s: %s", text, diags.Items[0].Message)
			continue
		}
		if got := show(file.Units[0].Procedure.Sections[0].Paragraphs[0].Sentences[0].Stmts); got != "["+want+"]" {
			t.Errorf("%s\n got %s\nwant [%s]", text, got, want)
		}
	}
}

func TestDirectivesBetweenUnitsGoToTheNext(t *testing.T) {
	file, _ := parseText("PROGRAM-ID. A.\nPROCEDURE DIVISION.\nGOBACK.\nEND PROGRAM A.\n>>PROPAGATE ON\nPROGRAM-ID. B.\n")
	if got, want := show(file.Units[0].Directives)+show(file.Units[1].Directives), "[][Directive{Kind:1 On}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
