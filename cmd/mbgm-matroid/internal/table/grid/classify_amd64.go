//go:build !purego

package grid

// classify is [classifyPortably] in SSE2, which every amd64 processor has.
//
//go:noescape
func classify(blocks []block, text []byte, delimiter byte)
