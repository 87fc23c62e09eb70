package parquet

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	meta "github.com/parquet-go/parquet-go/format"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// mark stands at both ends of a file.
const mark = "PAR1"

// A footer describes a file. It is parquet.thrift's FileMetaData, less the
// statistics and indexes, which a copy of the file can do without. The library's
// own type refuses a key with no value, which the format allows.
type footer struct {
	Version    int32                    `thrift:"1,required"`
	Schema     []meta.SchemaElement     `thrift:"2,required"`
	Rows       int64                    `thrift:"3,required"`
	Groups     []rowGroup               `thrift:"4,required"`
	Metadata   []keyValue               `thrift:"5,optional"`
	CreatedBy  string                   `thrift:"6,optional"`
	Encryption meta.EncryptionAlgorithm `thrift:"8,optional"`
}

type keyValue struct {
	Key   string `thrift:"1,required"`
	Value string `thrift:"2,optional,writezero"`
}

type rowGroup struct {
	Chunks []chunk `thrift:"1,required"`
	Size   int64   `thrift:"2,required"`
	Rows   int64   `thrift:"3,required"`
}

// A chunk is the pages of one column in one row group.
type chunk struct {
	File   string `thrift:"1,optional"`
	Unused int64  `thrift:"2,required"`
	Pages  pages  `thrift:"3,optional"`
}

type pages struct {
	Type         meta.Type             `thrift:"1,required"`
	Encodings    []meta.Encoding       `thrift:"2,required"`
	Path         []string              `thrift:"3,required"`
	Codec        meta.CompressionCodec `thrift:"4,required"`
	Values       int64                 `thrift:"5,required"`
	UnpackedSize int64                 `thrift:"6,required"`
	Size         int64                 `thrift:"7,required"`
	Metadata     []keyValue            `thrift:"8,optional"`
	DataAt       int64                 `thrift:"9,required"`
	DictionaryAt int64                 `thrift:"11,optional"`
}

func (p *pages) start() int64 { return cmp.Or(p.DictionaryAt, p.DataAt) }

var protocol = new(thrift.CompactProtocol)

func readFooter(src source.Bytes) (*footer, error) {
	end := make([]byte, 4+len(mark)) // the footer's length, and the mark
	at := src.Size() - int64(len(end))
	if _, err := src.ReadAt(end, max(0, at)); err != nil || string(end[4:]) != mark {
		return nil, errors.New("it lacks its end, so it may be cut short")
	}
	size := int64(binary.LittleEndian.Uint32(end))
	if size > at {
		return nil, errors.New("its footer is longer than the file")
	}
	content, f := make([]byte, size), &footer{}
	if err := source.ReadAt(src, content, at-size); err != nil {
		return nil, err
	}
	return f, thrift.NewDecoder(protocol.NewReaderFromBytes(content)).Decode(f)
}

// A fileWriter writes a file's bytes in order, and keeps the first error.
type fileWriter struct {
	w   io.Writer
	at  int64
	err error
}

func newFileWriter(w io.Writer) *fileWriter {
	f := &fileWriter{w: w}
	f.write([]byte(mark))
	return f
}

func (f *fileWriter) write(content []byte) {
	f.at += int64(len(content))
	if f.err == nil {
		_, f.err = f.w.Write(content)
	}
}

// encode writes a footer or a page's header.
func (f *fileWriter) encode(v any) {
	content, err := thrift.Marshal(protocol, v)
	f.err = cmp.Or(f.err, err)
	f.write(content)
}

// copyChunk copies a chunk of src as it is, and returns where it has gone.
func (f *fileWriter) copyChunk(src source.Bytes, c chunk) chunk {
	p := c.Pages
	if f.err == nil {
		_, f.err = io.CopyN(f.w, io.NewSectionReader(src, p.start(), p.Size), p.Size)
	}
	c.Unused, c.Pages.DataAt = 0, f.at+p.DataAt-p.start()
	if p.DictionaryAt != 0 {
		c.Pages.DictionaryAt = f.at
	}
	f.at += p.Size
	return c
}

func (f *fileWriter) finish(end *footer) error {
	start := f.at
	f.encode(end)
	f.write(append(binary.LittleEndian.AppendUint32(nil, uint32(f.at-start)), mark...))
	return f.err
}
