package disk

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// variantPrefix starts the name of the folder that has a variant's linker scripts and C files.
const variantPrefix = "mm_"

// VariantFolder returns the folder, within the package's, for those of a variant's files that are not Go.
func VariantFolder(variant string) string { return variantPrefix + variant }

// searched reports whether a later run looks for left-over files in a folder.
func searched(folder string) bool {
	if strings.HasPrefix(folder, variantPrefix) {
		_, inner, _ := strings.Cut(folder, "/")
		folder = path.Clean(inner)
	}
	return slices.Contains(folders, folder)
}

// searchedIn lists the folders of dir that may hold left-over files, also of variants that the spec no longer has.
func searchedIn(dir string) []string {
	all := slices.Clone(folders)
	entries, _ := os.ReadDir(dir) // a failure is met again when dir itself is searched
	for _, entry := range entries {
		if entry.IsDir() && strings.HasPrefix(entry.Name(), variantPrefix) && !hasGoFiles(filepath.Join(dir, entry.Name())) {
			for _, folder := range folders {
				all = append(all, path.Join(entry.Name(), folder))
			}
		}
	}
	return all
}

// hasGoFiles tells another spec's package from a variant's folder.
func hasGoFiles(dir string) bool {
	entries, _ := os.ReadDir(dir) // as in searchedIn
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return filepath.Ext(entry.Name()) == ".go" })
}

// isAnotherSpecs reports whether a folder that has the name of one for C files is a package of its own.
func isAnotherSpecs(dir, folder string) bool {
	if folder == "." || folder == "selftest" {
		return false
	}
	_, err := os.Stat(filepath.Join(dir, "mmgen.yaml"))
	return err == nil || hasGoFiles(dir)
}
