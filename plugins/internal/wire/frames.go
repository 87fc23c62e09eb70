package wire

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"google.golang.org/protobuf/proto"
)

// AskSocket is the name of the socket, beside the plugin's gRPC socket, that may
// carry the messages of Ask.
const AskSocket = "ask"

// Frames sends and receives messages on a bare connection, each behind its length
// in four bytes, lowest first. A round trip costs a fraction of one over gRPC,
// which hands each message through several threads.
type Frames struct {
	conn   io.Writer
	reader *bufio.Reader
	buffer []byte
}

// NewFrames returns the frames of conn. They are for one goroutine at a time.
func NewFrames(conn io.ReadWriter) *Frames {
	const usualMessage = 128 << 10 // read in one system call
	return &Frames{conn: conn, reader: bufio.NewReaderSize(conn, usualMessage)}
}

const headerSize = 4

// SendMsg writes m, which is a [proto.Message], as a gRPC stream would.
func (f *Frames) SendMsg(m any) (err error) {
	header := append(f.buffer[:0], make([]byte, headerSize)...)
	if f.buffer, err = (proto.MarshalOptions{}).MarshalAppend(header, m.(proto.Message)); err != nil {
		return err
	}
	binary.LittleEndian.PutUint32(f.buffer, uint32(len(f.buffer)-headerSize))
	_, err = f.conn.Write(f.buffer)
	return err
}

// RecvMsg reads the next message into m. It returns [io.EOF] if there is none.
func (f *Frames) RecvMsg(m any) error {
	if err := f.read(headerSize); err != nil {
		return err
	}
	size := binary.LittleEndian.Uint32(f.buffer)
	if size > math.MaxInt32 {
		return fmt.Errorf("a message of %d bytes is too long", size)
	}
	if err := f.read(int(size)); err != nil {
		return err
	}
	return proto.Unmarshal(f.buffer, m.(proto.Message))
}

func (f *Frames) read(size int) error {
	f.buffer = slices.Grow(f.buffer[:0], size)[:size]
	_, err := io.ReadFull(f.reader, f.buffer)
	return err
}

// A Channel carries the messages of Ask: the call's own stream, or [Frames].
type Channel interface {
	SendMsg(m any) error
	RecvMsg(m any) error
}
