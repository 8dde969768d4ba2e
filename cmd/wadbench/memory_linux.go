package main

import (
	"os"
	"syscall"
)

// peakMemory is an upper bound: Linux starts a child's count from its parent's size.
func peakMemory(state *os.ProcessState) int64 {
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		return usage.Maxrss << 10
	}
	return 0
}
