package files

import (
	"bytes"
	"encoding/binary"
	"hash/fnv"
	"os"
	"slices"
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

	errBadPage = damage("a page is malformed")
)

type pageChecker struct {
	file           *os.File
	size           int64
	blank          bool // empty, or cut short before the first commit
	root, freelist uint64
	count          uint64   // pages allocated
	seen           []uint64 // a bit for each page that is free or has been reached
	leaf           []byte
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
		return nil, damage("it is cut short")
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

// check proves that the branch pages form trees, clear of the free pages. Of
// the leaves, which are most of the file, it reads only those that committing
// the indexes' changes will rewrite.
func (p *pageChecker) check(indexes []*index) error {
	p.seen = make([]uint64, p.count/64+1)
	if err := p.checkFreelist(); err != nil {
		return err
	}
	var checkBuckets func(number uint64) error
	checkBuckets = func(number uint64) error {
		page, err := p.load(number, nil)
		if err != nil {
			return err
		}
		for i := range elementCount(page) {
			if pageKind(page) == branchPage {
				_, child := branchElement(page, i)
				err = checkBuckets(child)
			} else {
				name, bucket := leafElement(page, i)
				err = p.checkBucket(bucket, changesTo(indexes, name))
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	return checkBuckets(p.root)
}

func changesTo(indexes []*index, bucket []byte) *pending {
	if i := slices.IndexFunc(indexes, func(x *index) bool { return bytes.Equal(x.bucket, bucket) }); i >= 0 {
		return &indexes[i].changes
	}
	return &pending{}
}

func (p *pageChecker) checkFreelist() error {
	page, err := p.read(p.freelist, nil)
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
		if err := p.mark(binary.LittleEndian.Uint64(numbers[8*i:])); err != nil {
			return err
		}
	}
	return nil
}

func (p *pageChecker) checkBucket(bucket []byte, changes *pending) error {
	if len(bucket) < bucketSize {
		return errNotIndexed
	}
	if root := binary.LittleEndian.Uint64(bucket); root != 0 {
		_, err := p.checkTree(root, nil, changes)
		return err
	}
	if inline := bucket[bucketSize:]; len(inline) < pageHeaderSize || pageKind(inline) != leafPage || !wellFormed(inline) {
		return errBadPage
	}
	return nil
}

// checkTree checks the pages under one, whose keys lie before end, and reports
// whether it is a leaf. Leaves are all equally deep, so a branch's first child
// tells what the others are.
func (p *pageChecker) checkTree(number uint64, end []byte, changes *pending) (leaf bool, err error) {
	page, err := p.load(number, p.leaf)
	if err != nil {
		return false, err
	}
	if pageKind(page) == leafPage {
		p.leaf = page
		return true, nil
	}
	p.leaf = nil
	count := elementCount(page)
	bound := func(i int) []byte {
		if i >= count {
			return end
		}
		key, _ := branchElement(page, max(i, 0))
		return key
	}
	for i := range count {
		_, child := branchElement(page, i)
		// Deletions can merge a leaf with its neighbours.
		if !leaf || changes.touches(bound(i-1), bound(i+2), i <= 1) {
			leaf, err = p.checkTree(child, bound(i+1), changes)
		} else if err = p.mark(child); child >= uint64(p.size)/pageSize {
			err = damage("it is cut short")
		}
		if err != nil {
			return false, err
		}
	}
	return false, nil
}

// touches reports whether a change lies between two keys. A nil end is no limit.
func (p *pending) touches(from, end []byte, fromStart bool) bool {
	if fromStart {
		from = nil
	}
	key, _ := p.seek(from, true, false)
	return key != nil && (end == nil || bytes.Compare(key, end) < 0)
}

func (p *pageChecker) mark(number uint64) error {
	if number < 2 || number >= p.count || p.seen[number/64]&(1<<(number%64)) != 0 {
		return damage("its pages are wrongly linked")
	}
	p.seen[number/64] |= 1 << (number % 64)
	return nil
}

// read marks a page and those it spans, and returns them, in buffer if they fit.
func (p *pageChecker) read(number uint64, buffer []byte) ([]byte, error) {
	page := buffer[:0]
	for i, spans := uint64(0), uint64(0); i <= spans; i++ {
		if err := p.mark(number + i); err != nil {
			return nil, err
		}
		if number+i >= uint64(p.size)/pageSize {
			return nil, damage("it is cut short")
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

// load is read for a branch or a leaf.
func (p *pageChecker) load(number uint64, buffer []byte) ([]byte, error) {
	page, err := p.read(number, buffer)
	if err == nil && !wellFormed(page) {
		err = errBadPage
	}
	return page, err
}

func pageKind(page []byte) uint16  { return binary.LittleEndian.Uint16(page[8:]) }
func elementCount(page []byte) int { return int(binary.LittleEndian.Uint16(page[10:])) }

// wellFormed reports whether a branch's or leaf's data follows its elements
// without gaps, as bbolt writes it, and ends inside the page.
func wellFormed(page []byte) bool {
	kind, count := pageKind(page), elementCount(page)
	next := pageHeaderSize + count*elementSize
	if next > len(page) || kind != leafPage && (kind != branchPage || count == 0) {
		return false
	}
	for i := range count {
		start, keyLength, valueLength := elementExtent(page, i)
		if start != next || keyLength == 0 {
			return false
		}
		next += keyLength + valueLength
	}
	return next <= len(page)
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

func branchElement(page []byte, i int) (key []byte, child uint64) {
	start, keyLength, _ := elementExtent(page, i)
	return page[start:][:keyLength], binary.LittleEndian.Uint64(page[pageHeaderSize+i*elementSize+8:])
}

func leafElement(page []byte, i int) (key, value []byte) {
	start, keyLength, valueLength := elementExtent(page, i)
	return page[start:][:keyLength], page[start+keyLength:][:valueLength]
}
