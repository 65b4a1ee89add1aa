package sorter

import (
	"fmt"
	"io"
	"os"
)

const leastReadBuffer = 4 << 10

// A spillFile holds, one after another, the runs that memory had no room for.
type spillFile struct {
	dir    string
	file   *os.File
	linked bool // it still has a name: Windows cannot remove an open file
	size   int64
	runs   []extent
	block  []byte
}

type extent struct{ offset, size int64 }

// add writes a merger's output as one more run.
func (f *spillFile) add(m *merger, blockSize int) error {
	run, err := f.write(m, blockSize)
	f.runs = append(f.runs, run)
	return err
}

func (f *spillFile) write(m *merger, blockSize int) (run extent, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("temporary sort file: %w", err)
		}
	}()
	if f.file == nil {
		if f.file, err = os.CreateTemp(f.dir, "cobvm-sort-"); err != nil {
			return run, err
		}
		f.linked = os.Remove(f.file.Name()) != nil
		f.block = make([]byte, 0, blockSize)
	}
	for run.offset = f.size; ; {
		if f.block, err = m.fill(f.block[:0], 0); len(f.block) == 0 {
			return run, err
		}
		if _, err := f.file.WriteAt(f.block, f.size); err != nil {
			return run, err
		}
		f.size += int64(len(f.block))
		run.size += int64(len(f.block))
	}
}

// sources opens the runs with buffers that share the given memory. If there are
// too many for that, it first merges them into fewer.
func (f *spillFile) sources(width, memory, blockSize int) ([]source, error) {
	if len(f.runs) == 0 {
		return nil, nil
	}
	buffers := make([]byte, min(memory, len(f.runs)*blockSize))
	for fanIn := memory / leastReadBuffer; len(f.runs) > fanIn; {
		var merged []extent
		for rest := f.runs; len(rest) > 0; {
			// Merge no more than it takes to get down to fanIn.
			n := min(fanIn, len(rest), len(merged)+len(rest)-fanIn+1)
			if n < 2 {
				merged = append(merged, rest...)
				break
			}
			run, err := f.write(newMerger(f.open(rest[:n], buffers), width), blockSize)
			if err != nil {
				return nil, err
			}
			merged, rest = append(merged, run), rest[n:]
		}
		f.runs = merged
	}
	return f.open(f.runs, buffers), nil
}

func (f *spillFile) open(runs []extent, buffers []byte) []source {
	sources := make([]source, len(runs))
	share := len(buffers) / len(runs)
	for i, run := range runs {
		sources[i] = source{file: io.NewSectionReader(f.file, run.offset, run.size), buffer: buffers[i*share:][:share]}
	}
	return sources
}

func (f *spillFile) close() {
	if f.file != nil {
		f.file.Close()
		if f.linked {
			os.Remove(f.file.Name())
		}
	}
}
