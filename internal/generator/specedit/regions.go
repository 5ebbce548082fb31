package specedit

import (
	"slices"
	"strconv"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/specyaml"
	"github.com/mmgen/mmgen/spec"
)

// Regions have no names to be matched by, and a variant's list replaces the inherited one as a whole.
// So a change names a region by its index, and the variant gets a list of its own before it is made.

func isOfRegions(c specyaml.Change) bool {
	return len(c.Path) > 1 && c.Path[0] == "heap" && c.Path[1] == "regions"
}

// changesBetween is specyaml.Changes, with a change for each region whose size differs. It cannot add a region or move one.
func changesBetween(from, to *spec.Spec) []specyaml.Change {
	changes := slices.DeleteFunc(specyaml.Changes(from, to), isOfRegions)
	for i := range min(len(from.Regions), len(to.Regions)) {
		if size := to.Regions[i].Size; size != from.Regions[i].Size {
			changes = append(changes, specyaml.Change{Path: []string{"heap", "regions", strconv.Itoa(i), "size"}, Value: strconv.Itoa(size)})
		}
	}
	return changes
}

// resizeRegion makes a change of changesBetween in a variant's keys.
func (d *Document) resizeRegion(variant *yaml.Node, c specyaml.Change) {
	list := ownValue(ownValue(variant, "heap", yaml.MappingNode), "regions", yaml.SequenceNode)
	if len(list.Content) == 0 {
		for _, inherited := range follow(d.find("heap.regions").value).Content {
			region := plain(inherited, false)
			region.Style = yaml.FlowStyle
			list.Content = append(list.Content, region)
		}
	}
	i, _ := strconv.Atoi(c.Path[2])
	list.Content[i] = ownCopy(list.Content[i], yaml.MappingNode)
	setPath(list.Content[i], c.Path[3:], c.Value)
}
