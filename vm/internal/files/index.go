package files

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"go.etcd.io/bbolt"
)

const (
	arrivalSize  = 8
	checksumSize = 4
)

// An index is one key's ordered entries: a bbolt bucket seen through the changes
// pending on it. An entry's key is the record key, followed by a big-endian
// arrival number if duplicates are allowed. Its value ends in a CRC-32C of the
// key and the rest, since bbolt checks no data.
//
// Slices that it returns last until the next change or commit. Its methods
// panic on a damaged file, and so run only under store.guard.
type index struct {
	Key
	bucket     []byte
	length     int    // of the record key
	suppressed []byte // the key value that has no entry, or nil
	arrivalAt  int    // where a stored record keeps its arrival number under this key
	changes    pending
	crc        *crc32.Table
	skips      int // deleted entries passed over since the last commit

	// The cursor rests on atKey, unless that is nil. If hasGap, no committed
	// key lies between gap and atKey, so that browsing needs few searches.
	cursor         *bbolt.Cursor // nil if nothing is committed
	atKey, atValue []byte
	gap            []byte
	hasGap         bool

	pages    *pageChecker
	leaves   []leafRef // empty if none needs checking
	leafHint int

	sealed []byte
}

func (x *index) entryLength() int { return x.changes.keyLength }

// get returns the value of an entry, or nil.
func (x *index) get(key []byte) []byte {
	if found, value := x.changes.seek(key, true, false); bytes.Equal(found, key) {
		return unsealed(value)
	}
	if found, value := x.committed(key, true, false); bytes.Equal(found, key) {
		return unsealed(value)
	}
	return nil
}

// seek returns the nearest entry after or before key, or at it if inclusive.
func (x *index) seek(key []byte, inclusive, backward bool) (found, value []byte) {
	for {
		found, value = x.committed(key, inclusive, backward)
		changed, newValue := x.changes.seek(key, inclusive, backward)
		if changed == nil {
			return found, unsealed(value)
		}
		if order := bytes.Compare(found, changed); found != nil && order != 0 && (order > 0) == backward {
			return found, unsealed(value)
		}
		if len(newValue) > 0 {
			return changed, unsealed(newValue)
		}
		key, inclusive = changed, false
		x.skips++
	}
}

// committed is seek over the bucket alone.
func (x *index) committed(key []byte, inclusive, backward bool) (found, value []byte) {
	if x.cursor == nil {
		return nil, nil
	}
	resting := bytes.Equal(x.atKey, key)
	if resting && inclusive || !backward && !resting && x.hasGap && x.inGap(key, inclusive) {
		return x.atKey, x.atValue
	}
	x.checkLeaves(key)
	found, value = x.atKey, x.atValue
	x.atKey, x.hasGap = nil, false
	if !resting {
		found, value = x.cursor.Seek(key)
	}
	switch exact := bytes.Equal(found, key); {
	case exact && inclusive:
	case backward && found == nil:
		found, value = x.cursor.Last()
	case backward:
		found, value = x.cursor.Prev()
	case exact:
		found, value = x.cursor.Next()
	}
	if found != nil {
		x.verify(found, value)
		if order := bytes.Compare(found, key); order == 0 && !inclusive || order != 0 && (order < 0) != backward {
			panic(damage("its keys are out of order"))
		}
	}
	x.atKey, x.atValue = found, value
	x.gap, x.hasGap = append(x.gap[:0], key...), !backward
	return found, value
}

func (x *index) inGap(key []byte, inclusive bool) bool {
	order := bytes.Compare(x.gap, key)
	return (order < 0 || order == 0 && !inclusive) && (x.atKey == nil || bytes.Compare(key, x.atKey) < 0)
}

func (x *index) verify(key, value []byte) {
	n := len(value) - checksumSize
	if len(key) != x.entryLength() || n < 1 || x.checksum(key, value[:n]) != binary.LittleEndian.Uint32(value[n:]) {
		panic(damage("an entry fails its checksum"))
	}
}

func (x *index) checksum(key, value []byte) uint32 {
	return crc32.Update(crc32.Update(0, x.crc, key), x.crc, value)
}

func unsealed(value []byte) []byte {
	if len(value) == 0 {
		return nil
	}
	return value[:len(value)-checksumSize]
}

func (x *index) put(key, value []byte) {
	x.sealed = binary.LittleEndian.AppendUint32(append(x.sealed[:0], value...), x.checksum(key, value))
	x.changes.put(key, x.sealed)
}

func (x *index) remove(key []byte) { x.changes.put(key, nil) }

// view points the index at a transaction's bucket, or at none.
func (x *index) view(bucket *bbolt.Bucket, pages *pageChecker) {
	x.cursor, x.atKey, x.hasGap = nil, nil, false
	x.pages, x.leaves, x.leafHint = pages, nil, 0
	if bucket != nil {
		x.cursor = bucket.Cursor()
	}
	if pages != nil {
		x.leaves = pages.leaves[string(x.bucket)]
	}
}

func (x *index) checkLeaves(key []byte) {
	if len(x.leaves) > 0 {
		x.leafHint = x.pages.checkLeaves(x.leaves, key, x.leafHint)
	}
}

// checkChangedLeaves checks the leaves that apply will reach.
func (x *index) checkChangedLeaves() {
	if len(x.leaves) == 0 || x.changes.count == 0 {
		return
	}
	for _, leaf := range x.changes.leaves {
		for _, c := range leaf {
			x.checkLeaves(x.changes.key(c))
		}
	}
	x.checkLeaves(x.leaves[len(x.leaves)-1].firstKey)
}

// apply makes the pending changes in a bucket.
func (x *index) apply(bucket *bbolt.Bucket) error {
	if x.changes.count == 0 {
		return nil
	}
	// Pages that only later appends could reach need no room to spare.
	bucket.FillPercent = 0.7
	if last, _ := bucket.Cursor().Last(); bytes.Compare(last, x.changes.key(x.changes.firsts[0])) < 0 {
		bucket.FillPercent = 0.95
	}
	for _, leaf := range x.changes.leaves {
		for _, c := range leaf {
			var err error
			if c.length == 0 {
				err = bucket.Delete(x.changes.key(c))
			} else {
				err = bucket.Put(x.changes.key(c), x.changes.value(c))
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
