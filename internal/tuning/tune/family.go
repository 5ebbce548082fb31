package tune

import "github.com/mmgen/mmgen/spec"

// inFamily reports whether s is a variant or has any. Its pools must then all stay, since the products share their code.
func inFamily(s *spec.Spec) bool { return s.Variant != "" || len(s.Variants) > 0 }
