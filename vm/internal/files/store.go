package files

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"runtime/debug"
	"strconv"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// The bucket headerBucket holds the format version, the layout, their checksum
// and, as its sequence, the last arrival number. Bucket "key0" maps each prime
// key to its record, after one arrival number for each key with duplicates.
// Buckets "key1" and up map an alternate key to the prime key.
const (
	formatVersion = 1
	headerBucket  = "cobvm-indexed"
	versionEntry  = "version"
	layoutEntry   = "layout"
	checksumEntry = "checksum"

	pageSize     = 4096
	pendingLimit = 48 << 20 // bytes of changes that cause a commit
	skipLimit    = 50000    // so that a file used as a queue does not rescan its deletions for ever
)

// A damage is a fault found in an indexed file.
type damage string

func (d damage) Error() string { return "the file is damaged: " + string(d) }

const errNotIndexed = mismatch("it is not a cobvm indexed file")

// A store is an open indexed file, shared by the run unit's connectors to it.
type store struct {
	file     *os.File
	db       *bbolt.DB // nil for a blank file that is only read
	view     *bbolt.Tx
	writable bool
	pages    *pageChecker // nil if this store wrote every page of the file
	wedged   bool         // a commit panicked, and bbolt may still hold its mutexes

	layout   Layout
	indexes  []*index
	recordAt int // where a record starts in its value
	minSize  int // the shortest record that holds every key
	arrival  uint64
	limit    int
	lost     error // why a commit failed
}

// open takes over a locked file. A blank one, such as a kill during OPEN OUTPUT
// leaves, gets the given layout.
func (s *store) open(file *os.File, writable bool, blank Layout) (err error) {
	s.file, s.writable, s.limit, s.pages = file, writable, pendingLimit, nil
	defer s.guard(debug.SetPanicOnFault(true), &err)
	pages, err := readPages(file)
	if err != nil {
		return err
	}
	if !pages.blank {
		if err := pages.check(); err != nil {
			return err
		}
		s.pages = pages
	} else if !writable {
		return s.adopt(blank)
	} else if err := file.Truncate(0); err != nil {
		return err
	}
	options := &bbolt.Options{
		ReadOnly: !writable, PageSize: pageSize, NoGrowSync: true, NoStatistics: true,
		FreelistType: bbolt.FreelistMapType, Timeout: time.Nanosecond,
		OpenFile: func(string, int, os.FileMode) (*os.File, error) { return file, nil },
	}
	if writable && spareMapping > 0 {
		options.InitialMmapSize = int(pages.size) + spareMapping
	}
	if s.db, err = bbolt.Open(file.Name(), 0, options); errors.Is(err, bolterrors.ErrTimeout) {
		return errOtherProcess
	} else if err != nil {
		return err
	}
	if pages.blank {
		if err := cmp.Or(s.adopt(blank), s.update(s.create)); err != nil {
			return err
		}
	} else if err := s.db.View(s.readHeader); err != nil {
		return err
	}
	return s.look()
}

// guard is deferred around all that touches the mapped file, with the result of
// debug.SetPanicOnFault(true). It turns a panic or a fault into an error.
func (s *store) guard(panicOnFault bool, err *error) {
	debug.SetPanicOnFault(panicOnFault)
	if problem := recover(); problem != nil {
		*err = asDamage(problem)
	}
}

func asDamage(problem any) error {
	switch known := problem.(type) {
	case damage:
		return known
	case *fs.PathError:
		return known
	}
	return errBadPage
}

func (s *store) adopt(layout Layout) error {
	if layout.MinSize < 0 || layout.MinSize > layout.MaxSize || layout.MaxSize > maxRecordSize {
		return errNotIndexed
	}
	if err := checkKeys(layout.Keys, layout.MaxSize); err != nil {
		return err
	}
	s.layout, s.indexes, s.recordAt, s.minSize = layout, nil, 0, 0
	for i, key := range layout.Keys {
		x := &index{Key: key, bucket: []byte("key" + strconv.Itoa(i)), length: key.Length(),
			suppressed: key.weigh(key.suppressedValue()), crc: crc32.MakeTable(crc32.Castagnoli)}
		x.changes.keyLength = x.length
		if key.Duplicates {
			x.changes.keyLength += arrivalSize
			x.arrivalAt = s.recordAt
			s.recordAt += arrivalSize
		}
		for _, part := range key.Parts {
			s.minSize = max(s.minSize, part.Offset+part.Length)
		}
		s.indexes = append(s.indexes, x)
	}
	return nil
}

func layoutChecksum(layout []byte) []byte {
	return fmt.Appendf(nil, "%08x", crc32.Checksum(layout, crc32.MakeTable(crc32.Castagnoli)))
}

func (s *store) create(tx *bbolt.Tx) error {
	layout, err := json.Marshal(s.layout)
	if err != nil {
		return err
	}
	header, err := tx.CreateBucket([]byte(headerBucket))
	if err != nil {
		return err
	}
	for _, x := range s.indexes {
		if _, err := tx.CreateBucket(x.bucket); err != nil {
			return err
		}
	}
	return cmp.Or(
		header.Put([]byte(versionEntry), []byte(strconv.Itoa(formatVersion))),
		header.Put([]byte(layoutEntry), layout),
		header.Put([]byte(checksumEntry), layoutChecksum(layout)))
}

func (s *store) readHeader(tx *bbolt.Tx) error {
	header := tx.Bucket([]byte(headerBucket))
	if header == nil {
		return errNotIndexed
	}
	if version := header.Get([]byte(versionEntry)); string(version) != strconv.Itoa(formatVersion) {
		return mismatch(fmt.Sprintf("it has format version %.10q; this cobvm reads version %d", version, formatVersion))
	}
	var layout Layout
	text := header.Get([]byte(layoutEntry))
	if string(layoutChecksum(text)) != string(header.Get([]byte(checksumEntry))) || json.Unmarshal(text, &layout) != nil {
		return damage("its layout fails its checksum")
	}
	s.arrival = header.Sequence()
	return s.adopt(layout)
}

// look starts the read transaction that serves until the next commit.
func (s *store) look() (err error) {
	if s.view, err = s.db.Begin(false); err != nil {
		return err
	}
	for _, x := range s.indexes {
		bucket := s.view.Bucket(x.bucket)
		if bucket == nil {
			return damage("an index is missing")
		}
		x.view(bucket, s.pages)
	}
	return nil
}

func (s *store) lookAway() {
	for _, x := range s.indexes {
		x.view(nil, nil)
	}
	if s.view != nil {
		s.view.Rollback()
		s.view = nil
	}
}

// due reports whether the pending changes should be committed now.
func (s *store) due() bool {
	memory, skips := 0, 0
	for _, x := range s.indexes {
		memory += x.changes.memory()
		skips += x.skips
	}
	return memory > s.limit || skips > skipLimit
}

// commit makes the pending changes durable. After a failure the file keeps its
// last committed state, and the store refuses further work.
func (s *store) commit() error {
	changes := 0
	for _, x := range s.indexes {
		changes += x.changes.count
	}
	if changes > 0 && s.lost == nil {
		if s.lost = s.writeChanges(); s.lost == nil {
			s.lost = s.resume()
		}
	}
	return s.lost
}

func (s *store) writeChanges() (err error) {
	defer s.guard(debug.SetPanicOnFault(true), &err)
	for _, x := range s.indexes {
		x.checkChangedLeaves()
	}
	s.lookAway()
	err = s.update(func(tx *bbolt.Tx) error {
		for _, x := range s.indexes {
			if err := x.apply(tx.Bucket(x.bucket)); err != nil {
				return err
			}
		}
		return tx.Bucket([]byte(headerBucket)).SetSequence(s.arrival)
	})
	if err != nil {
		return err
	}
	for _, x := range s.indexes {
		x.changes.reset()
		x.skips = 0
	}
	return nil
}

// resume makes the store ready for use after a commit.
func (s *store) resume() (err error) {
	defer s.guard(debug.SetPanicOnFault(true), &err)
	if old := s.pages; old != nil {
		if s.pages, err = readPages(s.file); err != nil {
			return err
		}
		s.pages.sound = old.sound // any of them that has changed is our own work
		if err := s.pages.check(); err != nil {
			return err
		}
	}
	return s.look()
}

func (s *store) update(change func(*bbolt.Tx) error) error {
	s.wedged = true
	err := s.db.Update(change)
	s.wedged = false
	return err
}

// close releases the file, dropping any pending changes.
func (s *store) close() error {
	s.lookAway()
	db, file := s.db, s.file
	s.db, s.file = nil, nil
	if file == nil {
		return nil
	}
	unlockFile(file)
	if db != nil && !s.wedged {
		return db.Close()
	}
	if err := file.Close(); !errors.Is(err, os.ErrClosed) { // a failed bbolt.Open closes it
		return err
	}
	return nil
}
