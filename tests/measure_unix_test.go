//go:build unix

package tests

import (
	"os"
	"runtime"
	"syscall"
)

func peakMB(process *os.ProcessState) float64 {
	peak := float64(process.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	if runtime.GOOS == "darwin" { // which counts in bytes
		peak /= 1024
	}
	return peak
}
