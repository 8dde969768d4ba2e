module wadsh

go 1.26.0

require (
	github.com/alecthomas/participle/v2 v2.1.4
	github.com/dlclark/regexp2 v1.12.0
	github.com/klauspost/compress v1.20.5
	golang.org/x/text v0.44.0
)
