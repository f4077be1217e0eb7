package tests

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// tool runs a program that must succeed, without the network.
func tool(t *testing.T, folder string, env []string, args ...string) string {
	t.Helper()
	if !installed(args[0]) {
		t.Skipf("%s is not installed", args[0])
	}
	command := exec.CommandContext(t.Context(), args[0], args[1:]...)
	command.Dir, command.Env = folder, append(append(os.Environ(), "GOPROXY=off", "GOWORK=off"), env...)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, output)
	}
	return string(output)
}

// expectTheMainJob runs an installed command far from the sources, with nothing else to call.
func expectTheMainJob(t *testing.T, command, example string) {
	t.Helper()
	if _, err := os.Stat(command); err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	output := tool(t, folder, []string{"PATH="}, command, "run", example, "--report", "report.html")
	if !strings.Contains(output, "holds: Protocol ~ Service") || !strings.Contains(read(t, filepath.Join(folder, "report.html")), "<svg") {
		t.Errorf("it prints\n%s", output)
	}
}

// Both ways compile with the same flags, so that the second finds its packages in Go's cache.
func TestInstalling(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("it compiles everything again, and unpacks with tar")
	}
	t.Run("from an archive", func(t *testing.T) {
		folder, name := t.TempDir(), "lockstep-"+runtime.GOOS+"-"+runtime.GOARCH
		tool(t, "..", nil, "go", "run", "./cmd/release", folder, runtime.GOOS+"/"+runtime.GOARCH)
		sum := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256([]byte(read(t, filepath.Join(folder, name+".tar.gz")))), name)
		if listed := read(t, filepath.Join(folder, "SHA256SUMS")); listed != sum {
			t.Errorf("the checksum is %s, but %s is listed", sum, listed)
		}
		tool(t, folder, nil, "tar", "xzf", name+".tar.gz")
		expectTheMainJob(t, filepath.Join(folder, name, "lockstep"), filepath.Join(folder, name, "examples", "alternating-bit.lks"))
	})
	t.Run("from a clone", func(t *testing.T) {
		top, err := filepath.Abs("..")
		if _, gitErr := os.Stat("../.git"); err != nil || gitErr != nil {
			t.Skip("these sources are not a repository")
		}
		clone, bin := t.TempDir(), t.TempDir()
		tool(t, clone, nil, "git", "clone", "--quiet", "file://"+top, ".")
		tool(t, clone, []string{"GOBIN=" + bin, "CGO_ENABLED=0"}, "go", "install", "-trimpath", "./cmd/lockstep")
		expectTheMainJob(t, filepath.Join(bin, "lockstep"), filepath.Join(clone, "examples", "alternating-bit.lks"))
	})
}

func TestAnotherModuleEmbedsThisOne(t *testing.T) {
	top, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	folder, path := t.TempDir(), strings.TrimSuffix(module, "/")
	// Without the network, it takes its requirements from ours and not from "go mod tidy".
	write(t, filepath.Join(folder, "go.mod"), strings.Replace(read(t, "../go.mod"), path, "example.com/user", 1))
	write(t, filepath.Join(folder, "go.sum"), read(t, "../go.sum"))
	write(t, filepath.Join(folder, "main.go"), read(t, "../examples/embedding/main.go"))
	tool(t, folder, nil, "go", "mod", "edit", "-require", path+"@v0.0.0", "-replace", path+"="+top)
	const want = "3 ticks: holds\n4 ticks: fails\ntrue of the left only: <coin><3><push>tt\n"
	if output := tool(t, folder, nil, "go", "run", "."); output != want {
		t.Errorf("it prints\n%s", output)
	}
}
