package main

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"
)

// useHugePages asks for huge pages under the first part of the heap. Large graphs are read all
// over, and with small pages much of the time goes to faulting them in and to translating addresses.
// Go has no setting for this, so the range is taken untouched, marked, and handed back.
func useHugePages() {
	const size = 512 << 20
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	overcommit, _ := os.ReadFile("/proc/sys/vm/overcommit_memory")
	var space, data syscall.Rlimit
	var machine syscall.Sysinfo_t
	// Where even untouched memory counts against a limit, asking for it could end the process.
	if !bytes.Contains(mode, []byte("[madvise]")) || bytes.HasPrefix(overcommit, []byte("2")) || ^uint(0)>>32 == 0 ||
		syscall.Getrlimit(syscall.RLIMIT_AS, &space) != nil || syscall.Getrlimit(syscall.RLIMIT_DATA, &data) != nil ||
		min(space.Cur, data.Cur) != ^uint64(0) || syscall.Sysinfo(&machine) != nil || float64(machine.Totalram)*float64(machine.Unit) < 8*size {
		return
	}
	percent := debug.SetGCPercent(-1)
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // without it, all is only slower
	// A short run ends before the range is handed back, and so pays for no collection.
	time.AfterFunc(40*time.Millisecond, func() {
		runtime.GC()
		debug.SetGCPercent(percent)
	})
}

// heldBytes returns the memory that the process has in use, or 0 if it cannot tell.
func heldBytes() uint64 {
	pages, _ := os.ReadFile("/proc/self/statm")
	var mapped, resident uint64
	_, _ = fmt.Sscan(string(pages), &mapped, &resident)
	return resident * uint64(os.Getpagesize())
}
