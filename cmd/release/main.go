// Release builds the archives of a release, and their checksums. Run it at the top of the repository:
//
//	go run ./cmd/release FOLDER [OS/ARCH...]
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"time"
)

var platforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}

// A file goes into an archive.
type file struct {
	name string
	mode fs.FileMode
	data []byte
}

// All files have one date, so that the same sources give the same archives.
var date = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 || strings.HasPrefix(os.Args[1], "-") {
		log.Fatal("the usage is: go run ./cmd/release FOLDER [OS/ARCH...]")
	}
	if len(os.Args) > 2 {
		platforms = os.Args[2:]
	}
	if err := release(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func release(folder string) error {
	shared, err := manual()
	if err == nil {
		err = os.MkdirAll(folder, 0o755)
	}
	if err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, platform := range platforms {
		system, arch, _ := strings.Cut(platform, "/")
		binary, err := build(system, arch)
		if err != nil {
			return fmt.Errorf("building for %s: %w", platform, err)
		}
		top, ending, pack := "lockstep-"+system+"-"+arch, ".tar.gz", packTar
		if system == "windows" {
			binary.name, ending, pack = binary.name+".exe", ".zip", packZip
		}
		var archive bytes.Buffer
		if err := pack(&archive, top, append(shared, binary)); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, top+ending), archive.Bytes(), 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive.Bytes()), top+ending)
		fmt.Println(filepath.Join(folder, top+ending))
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums.Bytes(), 0o644)
}

// manual returns what every archive has beside the command.
func manual() (files []file, err error) {
	for _, pattern := range []string{"README.md", "LICENSE", "docs/*.md", "examples/*.lks"} {
		names, _ := filepath.Glob(pattern) // the patterns are well formed
		if len(names) == 0 {
			return nil, fmt.Errorf("there is no %s here; run this at the top of the repository", pattern)
		}
		for _, name := range names {
			data, err := os.ReadFile(name)
			if err != nil {
				return nil, err
			}
			files = append(files, file{filepath.ToSlash(name), 0o644, data})
		}
	}
	return files, nil
}

func build(system, arch string) (binary file, err error) {
	scratch, err := os.MkdirTemp("", "release")
	if err != nil {
		return binary, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	binary = file{name: "lockstep", mode: 0o755}
	output := filepath.Join(scratch, binary.name)
	compile := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", output, "./cmd/lockstep")
	compile.Env, compile.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	if err = compile.Run(); err == nil {
		binary.data, err = os.ReadFile(output)
	}
	return binary, err
}

func packTar(w io.Writer, top string, files []file) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		err := archive.WriteHeader(&tar.Header{Name: path.Join(top, f.name), Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: date})
		if err == nil {
			_, err = archive.Write(f.data)
		}
		if err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func packZip(w io.Writer, top string, files []file) error {
	archive := zip.NewWriter(w)
	for _, f := range files {
		header := &zip.FileHeader{Name: path.Join(top, f.name), Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode)
		entry, err := archive.CreateHeader(header)
		if err == nil {
			_, err = entry.Write(f.data)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}
