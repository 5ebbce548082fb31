package bounds

import (
	"context"
	"errors"

	"github.com/mmgen/mmgen/internal/generator/bounds/follow"
)

func (m *Manager) buildC(context.Context, string, Options) (*follow.Image, []publicCall, error) {
	return nil, nil, errors.New("kernel c cannot be bounded yet")
}
