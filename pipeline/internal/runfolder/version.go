package runfolder

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
)

// version is set by the linker in release archives.
var version string

const modulePath = "github.com/headrace/headrace"

// devVersion is the version of a build that neither the linker nor the go command named.
const devVersion = "devel"

// ProgramVersion returns the version of this build.
func ProgramVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == modulePath && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return devVersion
}

// Build identifies the program for the cache and for shards: by its version and
// processor family, and by the hash of its executable where no release names it.
var Build = sync.OnceValue(func() string {
	build := ProgramVersion() + " " + runtime.GOARCH
	if !strings.HasPrefix(build, devVersion) && !strings.Contains(build, "dirty") {
		return build
	}
	path, err := os.Executable()
	digest := ""
	if err == nil {
		digest, err = executableDigest(path)
	}
	if err != nil {
		digest = fmt.Sprint("unknown, process ", os.Getpid())
	}
	return fmt.Sprintf("%s %.32s", build, digest)
})

// executableDigest hashes the build ID that the go command writes near the start
// of an executable, which holds a hash of the rest. Without one, it hashes the file.
func executableDigest(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	const headBytes = 16 << 10
	head := make([]byte, headBytes)
	n, _ := io.ReadFull(f, head)
	buildID := regexp.MustCompile(`(?:Go\x00\x00|Go build ID: ")(?:[\w-]{20}/){3}[\w-]{20}`)
	if id := buildID.Find(head[:n]); id != nil {
		return fmt.Sprintf("%x", sha256.Sum256(id)), nil
	}
	_, digest, err := Hash(path)
	return digest, err
}
