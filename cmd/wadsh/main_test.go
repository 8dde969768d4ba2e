package main

import (
	"compress/gzip"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// The tests run this binary as wadsh, from a folder on PATH.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"wadsh": main}) }

func TestCommandLine(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// exits N ARG… runs wadsh and expects a status.
		"exits": func(ts *testscript.TestScript, _ bool, arguments []string) {
			status := 0
			if failure, ok := ts.Exec("wadsh", arguments[1:]...).(*exec.ExitError); ok { //nolint:errorlint // it is never wrapped
				status = failure.ExitCode()
			}
			if strconv.Itoa(status) != arguments[0] {
				ts.Fatalf("exit status %d, want %s", status, arguments[0])
			}
		},
		// replace FILE OLD NEW RESULT
		"replace": func(ts *testscript.TestScript, _ bool, arguments []string) {
			text := ts.ReadFile(arguments[0])
			if !strings.Contains(text, arguments[1]) {
				ts.Fatalf("%s has no %q:\n%s", arguments[0], arguments[1], text)
			}
			ts.Check(os.WriteFile(ts.MkAbs(arguments[3]), []byte(strings.Replace(text, arguments[1], arguments[2], 1)), 0o666))
		},
		"gzip": func(ts *testscript.TestScript, _ bool, arguments []string) {
			var packed strings.Builder
			writer := gzip.NewWriter(&packed)
			_, err := writer.Write([]byte(ts.ReadFile(arguments[0])))
			ts.Check(err)
			ts.Check(writer.Close())
			ts.Check(os.WriteFile(ts.MkAbs(arguments[1]), []byte(packed.String()), 0o666))
		},
	}})
}

func TestClosedPipeIsQuiet(t *testing.T) {
	command := exec.Command("wadsh", "-e", "while true { print 1 }")
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	if err := output.Close(); err != nil {
		t.Fatal(err)
	}
	if err := command.Wait(); err == nil || complaints.Len() > 0 {
		t.Errorf("ended with %v and %q", err, complaints.String())
	}
}

func BenchmarkStartUp(b *testing.B) {
	binary := b.TempDir() + "/wadsh"
	if output, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		b.Fatal(err, string(output))
	}
	for b.Loop() {
		if err := exec.Command(binary, "-e", "alphabet a b; a* b").Run(); err != nil {
			b.Fatal(err)
		}
	}
}
