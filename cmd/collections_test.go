package cmd

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

// request is a line for testdata/collections/shared/driver.cob. Member 0 is NULL.
type request struct {
	target, method, operands string
	member, ordinal          int
	key                      string
}

type modelEntry struct {
	member int
	key    string
}

// modelWalk is a sequence with the index of its current member, or of the one after its gap.
type modelWalk struct {
	entries []*modelEntry
	at      int // or -1
	gap     bool
}

func (w *modelWalk) hasCurrent() bool { return w.at >= 0 && !w.gap }

func (w *modelWalk) remove(e *modelEntry) {
	i := slices.Index(w.entries, e)
	if w.entries = slices.Delete(w.entries, i, i+1); i == w.at {
		w.gap = true
	} else if i < w.at {
		w.at--
	}
}

// fetch answers a method that returns a member.
func (w *modelWalk) fetch(r request, keys map[string]*modelEntry) string {
	to, missing := r.ordinal-1, "EO-INVALID-ORDINAL"
	switch r.method {
	case "ReturnFirst":
		to = 0
	case "ReturnLast":
		to = len(w.entries) - 1
	case "ReturnCurrent":
		if to, missing = w.at, "EO-NO-CURRENT-OBJECT"; w.gap {
			to = -1
		}
	case "ReturnNext":
		if to, missing = w.at+1, "EO-END-OF-COLLECTION"; w.gap {
			to = w.at
		}
	case "ReturnPrevious":
		if to, missing = w.at-1, "EO-BEGINNING-OF-COLLECTION"; w.at < 0 {
			to = len(w.entries) - 1
		}
	case "ReturnKeyedObject":
		to, missing = slices.Index(w.entries, keys[r.key]), "EO-KEY-NOT-FOUND"
	}
	switch {
	case len(w.entries) == 0:
		return "EO-EMPTY"
	case to < 0 || to >= len(w.entries):
		return missing
	}
	w.at, w.gap = to, false
	return fmt.Sprintf("%02d", w.entries[to].member)
}

type collectionModel struct {
	class          string
	list, iterator modelWalk
	keys           map[string]*modelEntry
	valid          bool // the iterator
	ofCopied       bool // the iterator walks a collection that has been replaced by its copy
}

func (m *collectionModel) add(r request) string {
	w := &m.list
	at := len(w.entries)
	switch {
	case m.class == "KeyedCollection" && r.method == "AddObject":
		return "EO-KEY-REQUIRED"
	case r.member == 0:
		return "EO-NULL"
	case r.method == "AddKeyed" && m.keys[r.key] != nil:
		return "EO-DUPLICATE-KEY"
	case r.method == "AddFirst":
		at = 0
	case m.class == "SortedCollection":
		for at > 0 && w.entries[at-1].member > r.member {
			at--
		}
	case r.operands == "mo":
		if at = r.ordinal - 1; at < 0 || at >= len(w.entries) {
			return "EO-INVALID-ORDINAL"
		}
	case r.method == "AddAfter" || r.method == "AddBefore":
		if at = w.at; !w.hasCurrent() {
			return "EO-NO-CURRENT-OBJECT"
		}
	}
	if r.method == "AddAfter" {
		at++
	}
	e := &modelEntry{r.member, r.key}
	*w, m.keys[r.key], m.valid = modelWalk{entries: slices.Insert(w.entries, at, e), at: at}, e, false
	return "ok"
}

func (m *collectionModel) answer(r request) string {
	w := &m.list
	if r.target == "I" {
		if w = &m.iterator; !m.valid {
			return "EO-INVALID-ITERATOR"
		}
	}
	first := slices.IndexFunc(w.entries, func(e *modelEntry) bool { return e.member == r.member })
	number := func(n int) string { return fmt.Sprintf("%09d", n) }
	switch {
	case strings.HasPrefix(r.method, "Add"):
		return m.add(r)
	case r.operands[1] == 'O':
		return w.fetch(r, m.keys)
	case r.method == "CountObjects":
		return number(len(w.entries))
	case r.method == "Exists":
		return fmt.Sprint(min(first+1, 1))
	case r.method == "ReturnKeyFromOrdinal":
		if r.ordinal < 1 || r.ordinal > len(w.entries) {
			return "EO-INVALID-ORDINAL"
		}
		return w.entries[r.ordinal-1].key
	case r.method == "CopyCollection":
		w.at, w.gap, m.ofCopied = -1, false, true
	case r.method == "CreateIterator":
		m.iterator, m.valid, m.ofCopied = modelWalk{entries: slices.Clone(w.entries), at: -1}, true, false
		if r.key == "Backwards" {
			slices.SortStableFunc(m.iterator.entries, func(a, b *modelEntry) int {
				return cmp.Or(a.member%10-b.member%10, a.member-b.member)
			})
		}
	case r.method == "DeleteAll":
		m.valid = m.valid && len(w.entries) == 0
		*w, m.keys = modelWalk{at: -1}, map[string]*modelEntry{}
	case r.method == "DeleteObject":
		if first < 0 {
			return "EO-NOT-IN-COLLECTION"
		}
		m.remove(w.entries[first], false)
	case !w.hasCurrent():
		return "EO-NO-CURRENT-OBJECT"
	case r.method == "DeleteCurrent":
		m.remove(w.entries[w.at], r.target == "I")
	case r.method == "ReturnKeyFromCurrent":
		return w.entries[w.at].key
	case r.method == "CollectionOrdinal":
		return number(slices.Index(m.list.entries, w.entries[w.at]) + 1)
	default:
		return number(w.at + 1)
	}
	return "ok"
}

func (m *collectionModel) remove(e *modelEntry, byIterator bool) {
	m.list.remove(e)
	delete(m.keys, e.key)
	if m.valid = byIterator; byIterator {
		m.iterator.remove(e)
	}
}

// randomRequest keeps to one target for a while, so that iterators live long enough to be tried.
func (m *collectionModel) randomRequest(random *rand.Rand, step int) request {
	const walking = "ReturnFirst:-O ReturnLast:-O ReturnCurrent:-O ReturnNext:-O ReturnNext:-O ReturnPrevious:-O DeleteCurrent:-- "
	r := request{target: "C", member: random.IntN(21), ordinal: random.IntN(min(len(m.list.entries)+2, 99)), key: fmt.Sprint("k", random.IntN(60))}
	methods := walking + "AddObject:m- DeleteObject:m- Exists:mT CountObjects:-T Ordinal:-T ReturnObject:oO " + map[string]string{
		"Collection": "AddObject:m- AddObject:m-", "SortedCollection": "AddObject:m- AddObject:m-",
		"OrderedCollection": "AddFirst:m- AddLast:m- AddAfter:m- AddAfter:mo AddBefore:m- AddBefore:mo",
		"KeyedCollection":   "AddKeyed:mk AddKeyed:mk AddKeyed:mk AddKeyed:mk ReturnKeyedObject:kO ReturnKeyFromCurrent:-T ReturnKeyFromOrdinal:oT",
	}[m.class]
	switch {
	case step%50 == 0:
		methods, r.key = "CreateIterator:kI", []string{"", "Backwards"}[random.IntN(2)]
	case random.IntN(400) == 0:
		methods = "DeleteAll:-- CopyCollection:-L"
	case !m.ofCopied && (step%50 < 15) == (random.IntN(20) > 0):
		methods, r.target = walking+"ReturnOrdinal:oO IteratorOrdinal:-T CollectionOrdinal:-T", "I"
	}
	choices := strings.Fields(methods)
	r.method, r.operands, _ = strings.Cut(choices[random.IntN(len(choices))], ":")
	return r
}

func TestCollectionsFollowTheModel(t *testing.T) {
	const folder = "testdata/collections/shared"
	module, diagnostics, err := compiler.Compile([]string{folder + "/driver.cob", folder + "/item.cob"}, compiler.Options{IncludeDirs: []string{folder}})
	if module == nil {
		t.Fatal(diagnostics, err)
	}
	for i, class := range []string{"Collection", "OrderedCollection", "KeyedCollection", "SortedCollection"} {
		for seed, stress := range []bool{false, true} {
			random := rand.New(rand.NewPCG(uint64(i), uint64(seed)))
			model := &collectionModel{class: class, list: modelWalk{at: -1}, keys: map[string]*modelEntry{}}
			var lines, want []string
			for step := range 3000 {
				r := model.randomRequest(random, step)
				lines = append(lines, fmt.Sprintf("%s%-20s%s%02d%02d%s", r.target, r.method, r.operands, r.member, r.ordinal, r.key))
				want = append(want, model.answer(r))
			}
			var output strings.Builder
			input := strings.NewReader(class + "\n" + strings.Join(lines, "\n") + "\nend\n")
			if _, err := vm.Run(t.Context(), module, vm.Options{Stdin: input, Stdout: &output, GCStress: stress}); err != nil {
				t.Fatal(err)
			}
			got := strings.Split(output.String(), "\n")
			for step := range want {
				if got[step] != want[step] {
					t.Fatalf("%s, seed %d, step %d: %q gives %s, not %s", class, seed, step, lines[step], got[step], want[step])
				}
			}
		}
	}
}
