// Package stdlib declares the builtins of the .wad language, a file for each
// topic, and embeds its standard modules. It serves the wadsh command and is not
// a stable interface.
package stdlib

import (
	"embed"
	"io/fs"

	"wadsh/internal/value"
)

//go:embed modules
var modules embed.FS

// Modules holds NAME.wad for each standard module.
func Modules() fs.FS {
	files, _ := fs.Sub(modules, "modules") // the name is a valid constant
	return files
}

// Builtins lists every builtin, by topic.
func Builtins() (all []*value.Builtin) {
	for _, topic := range []struct {
		name     string
		builtins []*value.Builtin
	}{
		{"questions", questions()}, {"languages", languages()}, {"transducers", transducers()},
		{"data", data()}, {"models", models()}, {"seeing", seeing()}, {"files", files()},
	} {
		for _, builtin := range topic.builtins {
			builtin.Topic = topic.name
		}
		all = append(all, topic.builtins...)
	}
	return all
}

type params = []value.Param

func param(name string, kind value.Type) value.Param { return value.Param{Name: name, Type: kind} }

func optional(name string, kind value.Type) value.Param {
	return value.Param{Name: name, Type: kind, Optional: true}
}

// repeated takes any number of arguments, or none.
func repeated(name string, kind value.Type) value.Param {
	return value.Param{Name: name, Type: kind, Optional: true, Repeated: true}
}

var (
	aLanguage   = param("L", value.LanguageType)
	aRegular    = param("L", value.RegularType)
	aTransducer = param("T", value.TransducerType)
	aModel      = param("m", value.ModelType)
	aResult     = param("r", value.ResultType)
)

func boolean(truth bool, err error) (value.Value, error) { return value.Bool{Value: truth}, err }
