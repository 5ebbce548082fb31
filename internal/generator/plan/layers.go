package plan

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

// Layer is a part of the manager, and the keys that brought it, whether written or by default.
type Layer struct {
	Name string   `json:"name"`
	Keys []string `json:"keys"` // a path, and its value where that matters: "kernel: go"
}

// monitoringInJSON is the released name of the layer that the manual and the generated files call monitoring.
const monitoringInJSON = "watching"

// Title is the layer's name for people.
func (l Layer) Title() string {
	if l.Name == monitoringInJSON {
		return "monitoring"
	}
	return l.Name
}

// Layers lists what a layout's manager has, in the order of its files.
func Layers(l *layout.Layout) []Layer {
	var layers []Layer
	has := l.Flags()
	add := func(flag, name, key string) {
		if last := len(layers) - 1; has[flag] && last >= 0 && layers[last].Name == name {
			layers[last].Keys = append(layers[last].Keys, key)
		} else if has[flag] {
			layers = append(layers, Layer{name, []string{key}})
		}
	}
	feature := func(flag, name, key string) { add(flag, name, "features."+key+": true") }
	tasks, heap, kernel := "heap", "heap", "kernel: "+string(l.Spec.Kernel)
	if len(l.Pools) > 0 {
		tasks = fmt.Sprintf("pools[%d]", l.Pools[0].Index)
	}
	if l.Spec.Version == 1 && l.Spec.Heap.Size == 0 {
		heap = "version: 1" // which has no static pools
	}
	if len(l.Raw) > 0 {
		add("hasRaw", "raw pools", fmt.Sprintf("pools[%d].kind: raw", l.Raw[0].Index))
	}
	add("hasTasks", "tasks", tasks)
	add("hasStatic", "static pools", tasks)
	add("hasSleep", "waiting", kernel)
	feature("hasSharing", "sharing", "sharing")
	add("hasQueues", "queues", "queues")
	add("hasHeap", "heap", heap)
	add("hasRegions", "heap", "heap.regions")
	feature("hasCompaction", "compaction", "compaction")
	feature("hasStats", monitoringInJSON, "stats")
	feature("hasQuotas", monitoringInJSON, "quotas")
	feature("hasGuards", monitoringInJSON, "guards")
	feature("hasTrace", monitoringInJSON, "trace")
	add("hasHooks", "C", kernel)
	return layers
}
