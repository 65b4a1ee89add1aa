package native

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"
)

// decoded returns what an independent decoder reads in the code that f emits.
func decoded(t *testing.T, f func(a *assembler)) string {
	t.Helper()
	var a assembler
	f(&a)
	var lines []string
	for code := a.code; len(code) > 0; {
		inst, err := x86asm.Decode(code, 64)
		if err != nil {
			t.Fatalf("% x: %v", code, err)
		}
		lines, code = append(lines, x86asm.IntelSyntax(inst, 0, nil)), code[inst.Len:]
	}
	return strings.Join(lines, "; ")
}

func registerName(r reg, size int) string {
	first := map[int]x86asm.Reg{2: x86asm.AX, 4: x86asm.EAX, 8: x86asm.RAX}[size]
	switch {
	case size == 1 && r < r8:
		return [...]string{"al", "cl", "dl", "bl", "spl", "bpl", "sil", "dil"}[r]
	case size == 1:
		return fmt.Sprintf("r%db", r)
	case size == 4 && r >= r8:
		return fmt.Sprintf("r%dd", r)
	}
	return strings.ToLower((first + x86asm.Reg(r)).String())
}

func TestEveryRegisterInEveryPosition(t *testing.T) {
	widths := map[int]string{1: "byte", 2: "word", 4: "dword", 8: "qword"}
	for size, width := range widths {
		for r := range reg(16) {
			for base := range reg(16) {
				for index := range reg(16) {
					for _, disp := range []int32{0, -128, 127, 128} {
						want := registerName(base, 8)
						if index != noReg {
							want += "+" + "4*" + registerName(index, 8)
						}
						if disp != 0 {
							want += fmt.Sprintf("%+#x", disp)
						}
						want = fmt.Sprintf("mov %s ptr [%s], %s", width, want, registerName(r, size))
						o := at(base, disp)
						if index != noReg {
							o = indexed(base, index, 2, disp)
						}
						if got := decoded(t, func(a *assembler) { a.store(size, o, r) }); got != want {
							t.Fatalf("got %q, want %q", got, want)
						}
					}
				}
			}
		}
	}
}

func TestInstructions(t *testing.T) {
	for want, f := range map[string]func(a *assembler){
		"movzx r9d, sil":                       func(a *assembler) { a.extend(1, false, r9, direct(rsi)) },
		"movsx rdi, word ptr [r15+0x8]":        func(a *assembler) { a.extend(2, true, rdi, at(r15, 8)) },
		"movsxd r8, dword ptr [rbx]":           func(a *assembler) { a.extend(4, true, r8, at(rbx, 0)) },
		"mov r10d, 0x7":                        func(a *assembler) { a.moveImmediate(r10, 7) },
		"mov rsi, -0x2":                        func(a *assembler) { a.moveImmediate(rsi, -2) },
		"mov r13, 0x100000000":                 func(a *assembler) { a.moveImmediate(r13, 1<<32) },
		"mov word ptr [rbp], 0x1234":           func(a *assembler) { a.storeImmediate(2, at(rbp, 0), 0x1234) },
		"mov rcx, 0x100000000; cmp rdi, rcx":   func(a *assembler) { a.aluImmediate(cmp, 8, direct(rdi), 1<<32) },
		"add dword ptr [r12], 0x12c":           func(a *assembler) { a.aluImmediate(add, 4, at(r12, 0), 300) },
		"imul r8, rsi, 0x14":                   func(a *assembler) { a.multiplyImmediate(r8, rsi, 20) },
		"sar r11, 0x3f":                        func(a *assembler) { a.shift(sar, r11, 63) },
		"cqo; idiv r9":                         func(a *assembler) { a.signIntoRDX(); a.unary(idiv, r9) },
		"bswap r12":                            func(a *assembler) { a.swapBytes(r12) },
		"setnbe dil":                           func(a *assembler) { a.setIf(above, rdi) },
		"cmovns rbp, rax":                      func(a *assembler) { a.moveIf(notNegative, rbp, rax) },
		"movq xmm0, rax; movlhps xmm0, xmm0":   func(a *assembler) { a.broadcast(0, rax) },
		"movups xmm13, xmmword ptr [rsi+0x10]": func(a *assembler) { a.loadVector(13, at(rsi, 16)) },
		"jmp qword ptr [rax]":                  func(a *assembler) { a.jumpThrough(at(rax, 0)) },
		"jl .-0x6":                             func(a *assembler) { a.jump(less, a.here()); a.resolve(1 << 20) },
	} {
		if got := decoded(t, f); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
