package files

import (
	"bytes"
	"encoding/binary"
	"hash/fnv"
	"os"
	"slices"
	"sort"
)

// bbolt trusts its file. Most damage makes it panic or fault, which store.guard
// catches, but a cycle of pages overflows the stack, a wild count exhausts
// memory, and a bad meta page silently brings back older data. So this file
// reads bbolt's format (version 2) to rule those out before bbolt sees them.
const (
	boltMagic   = 0xed0cdaed
	boltVersion = 2

	// A page opens with its number (8 bytes), kind (2), count of elements (2)
	// and count of further pages that it spans (4).
	pageHeaderSize = 16
	elementSize    = 16
	metaSize       = 64
	bucketSize     = 16 // a bucket's root page and sequence; root 0 means that a leaf follows

	branchPage   = 0x01
	leafPage     = 0x02
	freelistPage = 0x10

	errBadPage  = damage("a page is malformed")
	errCutShort = damage("it is cut short")
)

type pageChecker struct {
	file           *os.File
	size           int64
	blank          bool // empty, or cut short before the first commit
	root, freelist uint64
	count          uint64               // pages allocated
	seen           pageSet              // free, or reached from the root
	sound          pageSet              // read and found well formed
	leaves         map[string][]leafRef // of each bucket that has more than one
	buffer         []byte
}

type leafRef struct {
	prefix   uint64 // of firstKey
	firstKey []byte
	number   uint64
}

type pageSet []uint64

func (s pageSet) has(number uint64) bool {
	return number/64 < uint64(len(s)) && s[number/64]&(1<<(number%64)) != 0
}

func (s *pageSet) add(number uint64) {
	for number/64 >= uint64(len(*s)) {
		*s = append(*s, 0)
	}
	(*s)[number/64] |= 1 << (number % 64)
}

type meta struct{ root, freelist, count, transaction uint64 }

// readPages finds the current state of a bbolt file.
func readPages(file *os.File) (*pageChecker, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	p := &pageChecker{file: file, size: info.Size(), blank: info.Size() == 0}
	if p.blank {
		return p, nil
	}
	first, firstErr := p.readMeta(0)
	second, secondErr := p.readMeta(1)
	switch {
	case firstErr == nil && first.transaction == 0 && (p.size <= pageSize || secondErr == nil && second.transaction == 1):
		p.blank = true
		return p, nil
	case firstErr == errNotIndexed && secondErr == errNotIndexed:
		return nil, errNotIndexed
	case firstErr != nil || secondErr != nil:
		return nil, damage("a meta page is invalid")
	case second.transaction > first.transaction:
		first = second
	}
	// A commit can allocate a few pages at the end that it never writes.
	if first.count > uint64(p.size)/pageSize*2 {
		return nil, errCutShort
	}
	p.root, p.freelist, p.count = first.root, first.freelist, first.count
	return p, nil
}

func (p *pageChecker) readMeta(number int64) (meta, error) {
	var data [metaSize]byte
	le := binary.LittleEndian
	n, _ := p.file.ReadAt(data[:], number*pageSize+pageHeaderSize)
	if n < len(data) || le.Uint32(data[:]) != boltMagic || le.Uint32(data[4:]) != boltVersion || le.Uint32(data[8:]) != pageSize {
		return meta{}, errNotIndexed
	}
	sum := fnv.New64a()
	sum.Write(data[:56])
	if sum.Sum64() != le.Uint64(data[56:]) {
		return meta{}, errBadPage
	}
	return meta{le.Uint64(data[16:]), le.Uint64(data[32:]), le.Uint64(data[40:]), le.Uint64(data[48:])}, nil
}

// check proves that the branch pages form trees, clear of the free pages, and
// lists each bucket's leaves. Those are most of the file, so each is checked
// only when bbolt is about to reach it.
func (p *pageChecker) check() error {
	p.seen, p.leaves = make(pageSet, p.count/64+1), map[string][]leafRef{}
	if err := p.checkFreelist(); err != nil {
		return err
	}
	return p.checkBuckets(p.root)
}

func (p *pageChecker) checkBuckets(number uint64) error {
	page, err := p.load(number)
	if err != nil {
		return err
	}
	for i := range elementCount(page) {
		if pageKind(page) == branchPage {
			err = p.checkBuckets(child(page, i))
		} else {
			name, bucket := element(page, i)
			err = p.checkBucket(string(name), bucket)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *pageChecker) checkFreelist() error {
	page, err := p.take(p.freelist)
	if err != nil {
		return err
	}
	count, numbers := uint64(elementCount(page)), page[pageHeaderSize:]
	if count == 0xffff {
		count, numbers = binary.LittleEndian.Uint64(numbers), numbers[8:]
	}
	if pageKind(page) != freelistPage || count > uint64(len(numbers)/8) {
		return errBadPage
	}
	for i := range count {
		number := binary.LittleEndian.Uint64(numbers[8*i:])
		if err := p.mark(number); err == errCutShort { // allocated, but never written
			p.seen.add(number)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (p *pageChecker) checkBucket(name string, bucket []byte) error {
	if len(bucket) < bucketSize {
		return errNotIndexed
	}
	if root := binary.LittleEndian.Uint64(bucket); root != 0 {
		_, err := p.checkTree(name, root, nil)
		return err
	}
	if inline := bucket[bucketSize:]; len(inline) < pageHeaderSize || pageKind(inline) != leafPage || usedBytes(inline) != len(inline) {
		return errBadPage
	}
	return nil
}

// checkTree checks a page and the branches under it, and reports whether it is a
// leaf. Leaves are all equally deep, so a first child tells what the others are.
func (p *pageChecker) checkTree(bucket string, number uint64, firstKey []byte) (leaf bool, err error) {
	page, err := p.load(number)
	if err != nil {
		return false, err
	}
	if !startsWith(page, firstKey) {
		return false, errBadPage
	}
	if pageKind(page) == leafPage {
		return true, nil
	}
	for i := range elementCount(page) {
		key, _ := element(page, i)
		if leaf {
			err = p.mark(child(page, i))
		} else {
			leaf, err = p.checkTree(bucket, child(page, i), key)
		}
		if err != nil {
			return false, err
		}
		if leaf {
			p.leaves[bucket] = append(p.leaves[bucket], leafRef{prefixOf(key), key, child(page, i)})
		}
	}
	return false, nil
}

// startsWith reports whether a page has elements, and the first key that its parent gives.
func startsWith(page, firstKey []byte) bool {
	if elementCount(page) == 0 {
		return false
	}
	key, _ := element(page, 0)
	return firstKey == nil || bytes.Equal(key, firstKey)
}

// checkLeaves checks the leaf that holds key and its two neighbours, which a
// cursor may step to and a deletion may merge with. It panics on damage. The
// search starts at a hint, and returns the next one.
func (p *pageChecker) checkLeaves(leaves []leafRef, key []byte, hint int) int {
	prefix := prefixOf(key)
	beyond := func(i int) bool {
		return leaves[i].prefix > prefix || leaves[i].prefix == prefix && bytes.Compare(leaves[i].firstKey, key) > 0
	}
	at := hint
	if beyond(at) || at+1 < len(leaves) && !beyond(at+1) {
		at = max(sort.Search(len(leaves), beyond)-1, 0)
	}
	for _, leaf := range leaves[max(at-1, 0):min(at+2, len(leaves))] {
		if p.sound.has(leaf.number) {
			continue
		}
		page, err := p.read(leaf.number, p.buffer)
		if err != nil {
			panic(err)
		}
		if pageKind(page) != leafPage || usedBytes(page) > len(page) || !startsWith(page, leaf.firstKey) {
			panic(errBadPage)
		}
		if err := p.markSpan(leaf.number, page); err != nil {
			panic(err)
		}
		p.buffer = page
		p.sound.add(leaf.number)
	}
	return at
}

func (p *pageChecker) mark(number uint64) error {
	switch {
	case number < 2 || number >= p.count || p.seen.has(number):
		return damage("its pages are wrongly linked")
	case number >= uint64(p.size)/pageSize:
		return errCutShort
	}
	p.seen.add(number)
	return nil
}

// markSpan marks the further pages that one spans.
func (p *pageChecker) markSpan(number uint64, page []byte) (err error) {
	for i := 1; i < len(page)/pageSize && err == nil; i++ {
		err = p.mark(number + uint64(i))
	}
	return err
}

// read returns a marked page with those it spans, in buffer if they fit.
func (p *pageChecker) read(number uint64, buffer []byte) ([]byte, error) {
	page := buffer[:0]
	for i, spans := uint64(0), uint64(0); i <= spans; i++ {
		if number+spans >= uint64(p.size)/pageSize || i > 0 && p.seen.has(number+i) {
			return nil, errBadPage
		}
		page = slices.Grow(page, pageSize)[:len(page)+pageSize]
		if _, err := p.file.ReadAt(page[i*pageSize:], int64(number+i)*pageSize); err != nil {
			return nil, err
		}
		if binary.LittleEndian.Uint64(page) != number {
			return nil, errBadPage
		}
		spans = uint64(binary.LittleEndian.Uint32(page[12:]))
	}
	return page, nil
}

// take marks a page and those it spans, and returns them.
func (p *pageChecker) take(number uint64) ([]byte, error) {
	if err := p.mark(number); err != nil {
		return nil, err
	}
	page, err := p.read(number, nil)
	if err != nil {
		return nil, err
	}
	return page, p.markSpan(number, page)
}

// load is take for a branch or a leaf.
func (p *pageChecker) load(number uint64) ([]byte, error) {
	page, err := p.take(number)
	if err != nil {
		return nil, err
	}
	if kind := pageKind(page); kind != leafPage && kind != branchPage || usedBytes(page) > len(page) {
		return nil, errBadPage
	}
	p.sound.add(number)
	return page, nil
}

func pageKind(page []byte) uint16  { return binary.LittleEndian.Uint16(page[8:]) }
func elementCount(page []byte) int { return int(binary.LittleEndian.Uint16(page[10:])) }

// usedBytes returns where the data of a branch or leaf ends. Unless that data
// follows the elements without gaps, as bbolt writes it, the result exceeds the page.
func usedBytes(page []byte) int {
	next := pageHeaderSize + elementCount(page)*elementSize
	for i := 0; i < elementCount(page) && next <= len(page); i++ {
		start, keyLength, valueLength := elementExtent(page, i)
		if start != next || keyLength == 0 {
			return len(page) + 1
		}
		next += keyLength + valueLength
	}
	return next
}

// elementExtent reads an element. A branch's holds the key's distance, its
// length and a page number; a leaf's holds flags, the distance and two lengths.
func elementExtent(page []byte, i int) (start, keyLength, valueLength int) {
	at := pageHeaderSize + i*elementSize
	word := func(n int) int { return int(binary.LittleEndian.Uint32(page[at+4*n:])) }
	if pageKind(page) == branchPage {
		return at + word(0), word(1), 0
	}
	return at + word(1), word(2), word(3)
}

func element(page []byte, i int) (key, value []byte) {
	start, keyLength, valueLength := elementExtent(page, i)
	return page[start:][:keyLength], page[start+keyLength:][:valueLength]
}

func child(branch []byte, i int) uint64 {
	return binary.LittleEndian.Uint64(branch[pageHeaderSize+i*elementSize+8:])
}
