// Package format picks the reader for a file. Its subpackages each read one format.
package format

import (
	"context"

	"wadsh/internal/diagnostic"
	"wadsh/internal/format/dodo"
	"wadsh/internal/model"
)

// IsScript reports whether a file is a .wad script rather than a model file.
func IsScript(source *diagnostic.Source) bool { return len(source.Text) == 0 || source.Text[0] != '{' }

// ReadModel parses a model file.
func ReadModel(ctx context.Context, source *diagnostic.Source, _ func(error)) (model.Model, error) {
	return dodo.Read(ctx, source)
}
