package evidence

import "wadsh/internal/model"

// The format that this release writes. It reads every earlier one too.
const (
	Format  = "wadsh certificate"
	Version = 1
)

// Certificate is the evidence for one property.
type Certificate struct {
	Format   string `json:"format"`
	Version  int    `json:"version"`
	Model    string `json:"model,omitempty"` // within a script
	Property string `json:"property"`
	// Options fix what the model means.
	Options  model.Options `json:"options"`
	Verdict  string        `json:"verdict"`
	Strategy string        `json:"strategy"` // for the reader only

	Trace     model.Trace `json:"trace,omitempty"`
	Invariant *Invariant  `json:"invariant,omitempty"`
}
