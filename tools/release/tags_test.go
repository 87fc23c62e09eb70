package main

import (
	"debug/macho"
	"encoding/binary"
	"slices"
	"testing"
)

func TestMacWheelNamesTheSystemThatTheProgramNeeds(t *testing.T) {
	for oldest, want := range map[uint32]string{
		12 << 16:      "macosx_12_0_arm64",
		14 << 16:      "macosx_14_0_arm64",
		14<<16 | 3<<8: "macosx_15_0_arm64",
	} {
		program, err := binary.Append(nil, binary.LittleEndian, []uint32{
			macho.Magic64, uint32(macho.CpuArm64), 0, uint32(macho.TypeExec), 1, 24, 0, 0, // a header for one command of 24 bytes
			0x32, 24, 1, oldest, 26 << 16, 0,
		})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := wheelTags("darwin/arm64", program); !slices.Equal(got, []string{want}) {
			t.Errorf("got %v, %v; want %s", got, err, want)
		}
	}
}
