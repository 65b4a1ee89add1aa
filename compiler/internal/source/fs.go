package source

import (
	"io/fs"
	"path"
)

// FromFS reads sources and copybooks from files alone. An absolute name, or one
// that leads above the root, is not found.
func FromFS(files fs.FS) FileSystem { return rooted{files} }

type rooted struct{ files fs.FS }

func (r rooted) ReadFile(name string) ([]byte, error) {
	if name = path.Clean(name); !fs.ValidPath(name) {
		return nil, fs.ErrNotExist
	}
	return fs.ReadFile(r.files, name)
}

func (r rooted) ReadDir(name string) ([]fs.DirEntry, error) {
	if name = path.Clean(name); !fs.ValidPath(name) {
		return nil, fs.ErrNotExist
	}
	return fs.ReadDir(r.files, name)
}
