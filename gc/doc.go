// Package gc is a precise, generational, moving collector with ordered
// finalization. It knows no COBOL and no opcode. A Heap serves one goroutine
// at a time; heaps are independent of each other.
//
// # Spaces
//
// Objects are born in eden by bumping a pointer. A minor collection copies
// those that survive to a survivor space, and the next one promotes them to the
// old space. A major collection marks everything, then slides it to the bottom
// of the old space. Large and permanent objects, the outliers, have a mapping
// each and never move.
//
// # Life cycle
//
// An object goes from Reachable to Finalizable to Finalized to Unreachable,
// never backwards; in the middle two states it is doomed. A major collection
// dooms what the roots do not lead to and queues the objects with finalizers,
// referrers first. The mutator drains the queue in rounds:
//
//	if heap.BeginRound() {
//		for obj := heap.NextFinalizable(); obj != 0; obj = heap.NextFinalizable() {
//			// run the finalizers of obj
//		}
//		for _, r := range heap.EndRound() {
//			// close r.Token
//		}
//	}
//
// # Invariants
//
// Verify checks the first four.
//   - Every slot and root is nil or holds the address of an object.
//   - Every slot of an old object or an Area that refers to a young object is remembered.
//   - Until DoomAll, no reachable object and no root Area refers to a doomed object.
//   - An object with a finalizer that has yet to finish is on the watch list or the queue.
//   - Any allocation but TryNew and NewPermanent may move objects: across one, hold a Ref only in a root.
//   - No decision depends on an address or a clock, so a run repeats exactly.
//   - A collection cannot fail: the memory it may need is committed beforehand.
package gc
