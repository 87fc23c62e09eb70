//go:build !amd64 || purego

package grid

func classify(blocks []block, text []byte, delimiter byte) { classifyPortably(blocks, text, delimiter) }
