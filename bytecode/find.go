package bytecode

import (
	"os"
	"path/filepath"
	"strings"
)

// FindFile returns the path of name.cbx, in any letter case, in the first of
// the folders that has it, or else "". No name leads outside the folders.
func FindFile(folders []string, name string) string {
	for _, folder := range folders {
		// A folder that cannot be read holds nothing that could be loaded.
		entries, _ := os.ReadDir(folder)
		found := ""
		for _, entry := range entries {
			if entry.Name() == name+".cbx" || found == "" && strings.EqualFold(entry.Name(), name+".cbx") {
				found = filepath.Join(folder, entry.Name())
			}
		}
		if found != "" {
			return found
		}
	}
	return ""
}
