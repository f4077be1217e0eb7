//go:build !unix

package tests

import "os"

// peakMB is 0 where the system does not tell.
func peakMB(*os.ProcessState) float64 { return 0 }
