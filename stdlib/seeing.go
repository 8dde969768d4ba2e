package stdlib

import (
	"fmt"
	"strings"

	"wadsh/internal/diagnostic"
	"wadsh/internal/limit"
	"wadsh/internal/show"
	"wadsh/internal/value"
)

func seeing() []*value.Builtin {
	return []*value.Builtin{{
		Name: "table", Params: params{{Name: "L", Type: value.LanguageType, Repeated: true}},
		Help:    "Shows the paper's table of identifier, successors and flag for the nodes that the languages reach.",
		Example: "alphabet a b\nlet K = a* b\ntable(K, a*)",
		Run: func(c *value.Call) (value.Value, error) {
			text, err := show.Table(c.Ctx, namedLanguages(c))
			return value.Report(text), err
		},
	}, {
		Name:    "stats",
		Help:    "Shows the nodes and memory of the table of each alphabet.",
		Example: "alphabet a b\nstats()",
		Run: func(c *value.Call) (value.Value, error) {
			var text strings.Builder
			for _, space := range c.Spaces {
				fmt.Fprintf(&text, "alphabet %s: %s, %s\n", space.Speller, diagnostic.Count(space.Table.Len(), "node"), limit.FormatBytes(space.Table.Bytes()))
			}
			return value.Report(text.String() + "memory limit: " + limit.FormatBytes(c.MemoryLimit)), nil
		},
	}}
}

// namedLanguages labels each language argument by its name, or else by its expression.
func namedLanguages(c *value.Call) (named []show.Named) {
	for i, v := range c.Args {
		if l, ok := v.(value.Language); ok {
			name := c.Names[i]
			if text, fits, _ := c.Printer().Expression(l, 30); name == "" && fits {
				name = text
			}
			named = append(named, show.Named{Name: name, Language: l})
		}
	}
	return named
}
