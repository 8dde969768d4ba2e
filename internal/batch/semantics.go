package batch

import (
	"wadsh/internal/diagnostic"
	"wadsh/internal/model"
	"wadsh/internal/model/channels"
	"wadsh/internal/model/petri"
)

// Semantics are the options that change what a model means.
type Semantics struct {
	Lossy string `json:"lossy,omitempty"` // "all" or ""
	Bad   string `json:"bad,omitempty"`
}

// Apply returns the model under these options.
func (s Semantics) Apply(m model.Model) (model.Model, error) {
	if s.Bad != "" {
		net, ok := m.(*petri.Net)
		if !ok {
			return nil, diagnostic.New("--bad is for nets, and this is a " + m.Summary())
		}
		return net.WithTarget(&diagnostic.Source{Name: "--bad", Text: s.Bad})
	}
	if system, ok := m.(*channels.System); ok && s.Lossy == "all" {
		return system.AllLossy(), nil
	}
	return m, nil
}
