package main

import (
	"bytes"
	"debug/macho"
	"errors"
	"fmt"
)

// wheelTags returns Python's names for the systems that run binary, which was built for
// platform. It returns nil if Python has none. The program is linked statically, so on
// Linux it runs with either C library.
func wheelTags(platform string, binary []byte) ([]string, error) {
	switch platform {
	case "linux/amd64":
		return []string{"manylinux2014_x86_64", "manylinux_2_17_x86_64", "musllinux_1_1_x86_64"}, nil
	case "linux/arm64":
		return []string{"manylinux2014_aarch64", "manylinux_2_17_aarch64", "musllinux_1_1_aarch64"}, nil
	case "darwin/amd64":
		return macTags(binary, "x86_64")
	case "darwin/arm64":
		return macTags(binary, "arm64")
	case "windows/amd64":
		return []string{"win_amd64"}, nil
	}
	return nil, nil
}

// macTags names the oldest macOS that runs binary, which the linker wrote into it.
func macTags(binary []byte, processor string) ([]string, error) {
	// The load command LC_BUILD_VERSION has that version at this offset, with the major
	// number in its high 16 bits.
	const buildVersion, offset = 0x32, 12
	file, err := macho.NewFile(bytes.NewReader(binary))
	if err != nil {
		return nil, err
	}
	for _, load := range file.Loads {
		if raw := load.Raw(); len(raw) >= offset+4 && file.ByteOrder.Uint32(raw) == buildVersion {
			// pip knows only major versions, so 12.3 is rounded up to 13.
			major := (file.ByteOrder.Uint32(raw[offset:]) + 0xffff) >> 16
			return []string{fmt.Sprintf("macosx_%d_0_%s", major, processor)}, nil
		}
	}
	return nil, errors.New("the program does not say which macOS it needs")
}
