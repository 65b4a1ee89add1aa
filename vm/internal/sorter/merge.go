package sorter

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
)

// A source is a run being merged.
type source struct {
	word   uint64 // the first of the current key; all ones at the end
	item   []byte // the current key, length and record; nil at the end
	unread []byte
	file   io.Reader // the rest of a spilled run
	buffer []byte
}

func (s *source) advance(width int) error {
	size := width + lengthSize
	if len(s.unread) < size {
		if err := s.fill(size); err == io.EOF {
			s.word, s.item = math.MaxUint64, nil
			return nil
		} else if err != nil {
			return err
		}
	}
	size += int(binary.LittleEndian.Uint32(s.unread[width:]))
	if len(s.unread) < size {
		if err := s.fill(size); err != nil {
			return err
		}
	}
	s.item, s.unread = s.unread[:size], s.unread[size:]
	s.word = binary.BigEndian.Uint64(s.item)
	return nil
}

// fill makes size bytes unread. Its error is io.EOF only if there are none.
func (s *source) fill(size int) error {
	if s.file == nil {
		return io.EOF
	}
	if len(s.buffer) < size {
		s.buffer = make([]byte, size+size/4)
	}
	kept := copy(s.buffer, s.unread)
	n, err := io.ReadAtLeast(s.file, s.buffer[kept:], size-kept)
	s.unread = s.buffer[:kept+n]
	if err == io.EOF && kept > 0 {
		return io.ErrUnexpectedEOF
	}
	return err
}

// A merger is a tournament among sources. Node 0 of the tree holds the winner,
// and each other node the loser of the match played there.
type merger struct {
	sources []source
	tree    []int32
	width   int
}

func newMerger(sources []source, width int) *merger { return &merger{sources: sources, width: width} }

func (m *merger) begin() error {
	for i := range m.sources {
		if err := m.sources[i].advance(m.width); err != nil {
			return err
		}
	}
	m.tree = make([]int32, len(m.sources))
	m.tree[0] = m.play(1)
	return nil
}

func (m *merger) play(node int) int32 {
	if node >= len(m.sources) {
		return int32(node - len(m.sources))
	}
	winner, loser := m.play(2*node), m.play(2*node+1)
	if m.precedes(loser, winner) {
		winner, loser = loser, winner
	}
	m.tree[node] = loser
	return winner
}

func (m *merger) precedes(i, j int32) bool {
	a, b := m.sources[i].item, m.sources[j].item
	if a == nil || b == nil {
		return a != nil
	}
	order := bytes.Compare(a[:m.width], b[:m.width])
	return order < 0 || order == 0 && i < j
}

// fill appends merged items, less their first skip bytes, to an empty block
// until it is full. An empty result means the end.
func (m *merger) fill(block []byte, skip int) ([]byte, error) {
	if m.tree == nil {
		if err := m.begin(); err != nil {
			return nil, err
		}
	}
	sources, tree := m.sources, m.tree
	for {
		winner := tree[0]
		s := &sources[winner]
		if s.item == nil || len(block) > 0 && len(block)+len(s.item) > cap(block) {
			return block, nil
		}
		block = append(block, s.item[skip:]...)
		if err := s.advance(m.width); err != nil {
			return nil, err
		}
		word := s.word
		for node := (int(winner) + len(sources)) / 2; node > 0; node /= 2 {
			rival := tree[node]
			if other := sources[rival].word; other < word || other == word && m.precedes(rival, winner) {
				tree[node], winner, word = winner, rival, other
			}
		}
		tree[0] = winner
	}
}

const feedBlocks = 3

// A feed runs the final merge in the background.
type feed struct {
	full, empty chan []byte
	lent        []byte
	err         error // valid once full is closed
}

func startFeed(m *merger, blockSize int) *feed {
	f := &feed{full: make(chan []byte, feedBlocks), empty: make(chan []byte, feedBlocks)}
	for range feedBlocks {
		f.empty <- make([]byte, 0, blockSize)
	}
	go func() {
		defer close(f.full)
		for block := range f.empty {
			if block, f.err = m.fill(block[:0], m.width); len(block) == 0 {
				return
			}
			f.full <- block
		}
	}()
	return f
}

// next takes back the last block and returns another, or none at the end.
func (f *feed) next() ([]byte, error) {
	if f.lent != nil {
		f.empty <- f.lent
	}
	if f.lent = <-f.full; f.lent == nil {
		return nil, f.err
	}
	return f.lent, nil
}

func (f *feed) stop() {
	close(f.empty)
	for range f.full {
	}
}
