package manifest

import "runtime/debug"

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
