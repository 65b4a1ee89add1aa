package text

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func phrase(mode Mode, pattern, replacement, before, after string) Phrase {
	return Phrase{Mode: mode, Pattern: []byte(pattern), Replacement: []byte(replacement), Before: []byte(before), After: []byte(after)}
}

func counts(phrases []Phrase) (all []int) {
	for _, p := range phrases {
		all = append(all, p.Count)
	}
	return all
}

func TestInspect(t *testing.T) {
	beforeFirst := phrase(Characters, "", "*", ")", "(")
	beforeFirst.BeforeFirst = true
	for _, c := range []struct {
		subject, replaced string
		counts            []int
		phrases           []Phrase
	}{
		{"00a00", "  a00", []int{2}, []Phrase{phrase(Leading, "0", " ", "", "")}},
		{"00a00", "00a  ", []int{2}, []Phrase{phrase(Trailing, "0", " ", "", "")}},
		{"aaaaa", "xyxya", []int{2}, []Phrase{phrase(All, "aa", "xy", "", "")}},
		{"abab", "00ab", []int{1}, []Phrase{phrase(First, "ab", "0", "", "")}},
		{"A)B(CD)E", "A)B(**)E", []int{2}, []Phrase{phrase(Characters, "", "*", ")", "(")}},
		{"A)B(CD)E", "A)B(CD)E", []int{0}, []Phrase{beforeFirst}},
		{"abc", "abc", []int{0}, []Phrase{phrase(Characters, "", "*", "", "z")}},
		{"abc", "***", []int{3}, []Phrase{phrase(Characters, "", "*", "z", "")}},
		{"AABB", "11BB", []int{2, 0}, []Phrase{phrase(Leading, "A", "1", "", ""), phrase(Leading, "B", "2", "", "")}},
		{"ABBA", "BAAB", []int{2, 2}, []Phrase{phrase(All, "A", "B", "", ""), phrase(All, "B", "A", "", "")}},
		{"AABA", "112A", []int{1, 1}, []Phrase{phrase(All, "AA", "1", "", ""), phrase(All, "B", "2", "", "")}},
		{"BDBBBDB", "BD222DB", []int{0, 3, 0}, []Phrase{
			phrase(All, "AB", "1", "BC", ""), phrase(Leading, "B", "2", "", "D"), phrase(Characters, "", "3", "C", "A")}},
	} {
		subject := []byte(c.subject)
		Tally(subject, c.phrases, 1)
		if got := counts(c.phrases); !slices.Equal(got, c.counts) || string(subject) != c.subject {
			t.Errorf("tallying %q: %v, want %v", c.subject, got, c.counts)
		}
		if !Replace(subject, c.phrases, 1) || string(subject) != c.replaced {
			t.Errorf("replacing %q: %q, want %q", c.subject, subject, c.replaced)
		}
	}
	subject := []byte("abc")
	if Replace(subject, []Phrase{phrase(All, "a", "x", "", ""), phrase(All, "b", "xy", "", "")}, 1) || string(subject) != "abc" {
		t.Errorf("a replacement of the wrong size gave %q", subject)
	}
}

// model follows the standard's comparison cycle literally, on one-byte characters.
func model(subject string, phrases []Phrase) (string, []int) {
	type state struct {
		start, end int
		spent      bool
	}
	states := make([]state, len(phrases))
	for i, p := range phrases {
		s := state{end: len(subject)}
		cutBefore := func() {
			if at := strings.Index(subject[s.start:s.end], string(p.Before)); at >= 0 && len(p.Before) > 0 {
				s.end = s.start + at
			}
		}
		if p.BeforeFirst {
			cutBefore()
		}
		at := strings.Index(subject[:s.end], string(p.After))
		if s.start = at + len(p.After); at < 0 {
			s.start = s.end
		}
		if !p.BeforeFirst {
			cutBefore()
		}
		states[i] = s
	}
	out, tallies := []byte(subject), make([]int, len(phrases))
	for at := 0; at < len(subject); {
		step := 0
		for i, p := range phrases {
			s := &states[i]
			if s.spent || at < s.start || at >= s.end {
				continue
			}
			rest, pattern := subject[at:s.end], string(p.Pattern)
			if p.Mode == Characters {
				pattern = rest[:1]
			}
			match := step == 0 && strings.HasPrefix(rest, pattern) &&
				(p.Mode != Trailing || rest == strings.Repeat(pattern, len(rest)/len(pattern)))
			if match {
				step = len(pattern)
				tallies[i]++
				copy(out[at:at+step], strings.Repeat(string(p.Replacement), step))
			}
			s.spent = p.Mode == First && match || p.Mode == Leading && !match
		}
		at += max(step, 1)
	}
	return string(out), tallies
}

// widen maps letters to national characters whose bytes also match out of step.
func widen(b []byte) (wide []byte) {
	for _, c := range b {
		wide = append(wide, c>>1&0x3D, c&1|0x30)
	}
	return wide
}

func TestInspectAgreesWithModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func(letters string, size int) string {
		b := make([]byte, size)
		for i := range b {
			b[i] = letters[random.IntN(len(letters))]
		}
		return string(b)
	}
	// These four stay distinct when widened.
	const letters = "```aah"
	for range 30000 {
		subject := word(letters, random.IntN(24))
		phrases := make([]Phrase, 1+random.IntN(4))
		for i := range phrases {
			mode, size := Mode(random.IntN(5)), 1+random.IntN(3)
			replacement := word("`ahi", size)
			if mode == Characters || random.IntN(3) == 0 {
				replacement = replacement[:1]
			}
			phrases[i] = phrase(mode, word(letters, size), replacement,
				word(letters, max(0, random.IntN(5)-2)), word(letters, max(0, random.IntN(5)-2)))
			phrases[i].BeforeFirst = random.IntN(2) == 0
		}
		replaced, tallies := model(subject, phrases)
		got, want := []byte(subject), []byte(replaced)
		width := 1 + random.IntN(2)
		if width == 2 {
			got, want = widen(got), widen(want)
			for i := range phrases {
				p := &phrases[i]
				p.Pattern, p.Replacement, p.Before, p.After = widen(p.Pattern), widen(p.Replacement), widen(p.Before), widen(p.After)
			}
		}
		if Tally(got, phrases, width); !slices.Equal(counts(phrases), tallies) {
			t.Fatalf("tallying %q with %+v: want %v", got, phrases, tallies)
		}
		if !Replace(got, phrases, width) || !slices.Equal(got, want) {
			t.Fatalf("replacing in %q with %+v: %q, want %q", subject, phrases, got, want)
		}
	}
}

// Odd sizes, empty operands and unknown modes must neither panic nor resize anything.
func TestMalformedOperands(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	some := func(limit int) []byte {
		b := make([]byte, random.IntN(limit))
		for i := range b {
			b[i] = "\x00 "[random.IntN(2)]
		}
		return b
	}
	for range 30000 {
		subject, width := some(12), random.IntN(4)
		phrases := make([]Phrase, random.IntN(3))
		for i := range phrases {
			phrases[i] = Phrase{Mode: Mode(random.IntN(6)), Pattern: some(4), Replacement: some(4), Before: some(3), After: some(3)}
		}
		Tally(subject, phrases, width)
		Replace(subject, phrases, width)
		Convert(subject, some(5), some(5), width)
		Compare(subject, some(12), width)
		MoveJustified(subject, some(12), width)
		AppendUTF8(nil, subject)
		end, next, _ := NextDelimiter(subject, []Delimiter{{some(3), true}, {some(3), false}}, width)
		if end < 0 || end > next || next > len(subject) {
			t.Fatalf("NextDelimiter(%q) = %d, %d", subject, end, next)
		}
	}
}
