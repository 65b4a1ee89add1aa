package codegen

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// compareOrdered compares the two texts on the stack.
func (g *generator) compareOrdered(ordering bytecode.Ordering, national, repeats bool) {
	g.emit(bytecode.OpText, g.text(string(ordering)))
	for _, flag := range [...]bool{national, repeats} {
		if flag {
			g.constant(1)
		} else {
			g.constant(0)
		}
	}
	g.emit(bytecode.OpService, int(bytecode.CompareOrdered))
}

// orderedKeys is sortKeys, with each text key's ordering.
func orderedKeys(keys []tree.Key, base int, order tree.Order) []bytecode.SortKey {
	out := sortKeys(keys, base)
	for i := range out {
		if key := &out[i]; key.Format == nil {
			key.National = keys[i].Item.Wide
			key.Ordering = order.For(key.National)
		}
	}
	return out
}
