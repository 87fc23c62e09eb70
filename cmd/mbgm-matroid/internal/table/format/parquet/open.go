package parquet

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	meta "github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// An origin is a file that was read, or a copy of it that the library can read.
type origin struct {
	src    source.Bytes
	footer *footer
	file   *parquet.File
}

var errEncrypted = errors.New("it is an encrypted Parquet file: save it without encryption")

// open refuses a file that unpacks to too much before it unpacks any of it.
func open(ctx context.Context, in format.Input) (*origin, error) {
	if start, err := source.Head(in.Bytes, len(mark)); err != nil || string(start) != mark {
		return nil, cmp.Or(err, errEncrypted)
	}
	f, err := readFooter(in.Bytes)
	if err != nil {
		return nil, format.Damaged(parquetFile, err)
	}
	o, limit := &origin{src: in.Bytes, footer: f}, source.UnpackLimit(expansion*in.Bytes.Size())
	isOdd, err := o.survey(limit)
	if err != nil {
		return nil, err
	}
	if isOdd || o.openFile() != nil {
		if o.src, err = in.Files.Spool(ctx, limit, func(w *bufio.Writer) error { return o.repack(w) }); err != nil {
			return nil, err
		}
		if err := o.openFile(); err != nil {
			return nil, format.Damaged(parquetFile, err)
		}
	}
	return o, nil
}

func (o *origin) openFile() (err error) {
	o.file, err = parquet.OpenFile(o.src, o.src.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	return err
}

// survey reads the headers of all pages, and reports whether any is of a valid
// kind that the library cannot read: packed with LZ4, or with no packed bytes.
// The library does read raw LZ4, but runs out of memory if that is damaged.
func (o *origin) survey(limit int64) (isOdd bool, err error) {
	if o.footer.Encryption.Value != nil {
		return false, errEncrypted
	}
	for _, e := range o.footer.Schema { // the library would read nulls
		if e.Type.Valid && (e.Type.V < meta.Boolean || e.Type.V > meta.FixedLenByteArray) {
			return false, format.Damaged(parquetFile, fmt.Errorf("column %s has the unknown type %d", cell.Quote(e.Name), e.Type.V))
		}
	}
	left := limit
	for _, group := range o.footer.Groups {
		for _, c := range group.Chunks {
			switch codec := c.Pages.Codec; {
			case c.File != "":
				return false, fmt.Errorf("its rows are in other Parquet files, such as %s: name one of those", cell.Quote(c.File))
			case codec == meta.LZO:
				return false, errors.New("it is a Parquet file packed with LZO, which cannot be read here: save it with Snappy or zstd")
			case codec == meta.Lz4 || codec == meta.Lz4Raw:
				isOdd = true
			}
			if err := o.eachPage(c.Pages, func(header *meta.PageHeader, body source.Bytes) error {
				isOdd = isOdd || c.Pages.Codec != meta.Uncompressed && isPacked(header) && body.Size() == int64(levelsSize(header))
				left -= int64(header.UncompressedPageSize)
				if left < 0 {
					return source.TooLarge(limit)
				}
				return nil
			}); err != nil {
				return false, err
			}
		}
	}
	return isOdd, nil
}

func (o *origin) eachPage(p pages, visit func(header *meta.PageHeader, body source.Bytes) error) error {
	const usualHeader = 256 // bytes
	r := bufio.NewReaderSize(nil, usualHeader)
	for at, end := p.start(), p.start()+p.Size; at < end; {
		var header meta.PageHeader
		rest := io.NewSectionReader(o.src, at, end-at)
		r.Reset(rest)
		if err := thrift.NewDecoder(protocol.NewReader(r)).Decode(&header); err != nil {
			return format.Damaged(parquetFile, err)
		}
		read, _ := rest.Seek(0, io.SeekCurrent)
		at += read - int64(r.Buffered())
		size := int64(header.CompressedPageSize)
		if levels := levelsSize(&header); levels < 0 || levels > min(header.CompressedPageSize, header.UncompressedPageSize) || at+size > o.src.Size() {
			return format.Damaged(parquetFile, errors.New("a page has an impossible size"))
		}
		if err := visit(&header, io.NewSectionReader(o.src, at, size)); err != nil {
			return err
		}
		at += size
	}
	return nil
}

// levelsSize returns how many bytes at the start of a page are never packed.
func levelsSize(header *meta.PageHeader) int32 {
	v2 := header.DataPageHeaderV2.V
	return v2.RepetitionLevelsByteLength + v2.DefinitionLevelsByteLength
}

func isPacked(header *meta.PageHeader) bool {
	packed := header.DataPageHeaderV2.V.IsCompressed
	return !packed.Valid || packed.V
}

// repack copies the file with its pages packed with Snappy, and points the footer at the copy.
func (o *origin) repack(w io.Writer) error {
	out := newFileWriter(w)
	for _, group := range o.footer.Groups {
		for at := range group.Chunks {
			p, start := &group.Chunks[at].Pages, out.at
			old := *p
			p.Codec, p.DataAt, p.DictionaryAt = meta.Snappy, start, 0
			if err := o.eachPage(old, func(header *meta.PageHeader, body source.Bytes) error {
				page, err := repackPage(header, body, old.Codec)
				if err != nil {
					return format.Damaged(parquetFile, err)
				}
				header.CompressedPageSize, header.CRC = int32(len(page)), 0
				out.encode(header)
				out.write(page)
				if header.Type == meta.DictionaryPage {
					p.DictionaryAt, p.DataAt = start, out.at
				}
				return out.err
			}); err != nil {
				return err
			}
			p.Size = out.at - start
		}
	}
	return out.finish(o.footer)
}

func repackPage(header *meta.PageHeader, body source.Bytes, codec meta.CompressionCodec) ([]byte, error) {
	page, err := source.Head(body, int(body.Size()))
	if err == nil && header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(page) {
		err = errors.New("a page does not match its checksum")
	}
	if err != nil || !isPacked(header) {
		return page, err
	}
	levels := levelsSize(header)
	values := make([]byte, header.UncompressedPageSize-levels)
	switch packed := page[levels:]; {
	case len(values) == 0:
	case codec == meta.Lz4 || codec == meta.Lz4Raw:
		err = unpackLZ4(values, packed)
	default:
		values, err = parquet.LookupCompressionCodec(codec).Decode(values, packed)
	}
	if err != nil {
		return nil, err
	}
	packed, err := parquet.Snappy.Encode(nil, values)
	return append(page[:levels], packed...), err
}

// unpackLZ4 fills values. Writers have given one name to Hadoop's frames, which
// each start with their unpacked and packed size, to a bare block, and to LZ4's own frames.
func unpackLZ4(values, packed []byte) error {
	const frameHeader = 8
	filled, rest := 0, packed
	for len(rest) >= frameHeader {
		size, packedSize := int(binary.BigEndian.Uint32(rest)), int(binary.BigEndian.Uint32(rest[4:]))
		if packedSize < 0 || packedSize > len(rest)-frameHeader {
			break
		}
		if n, err := lz4.UncompressBlock(rest[frameHeader:][:packedSize], values[filled:]); err != nil || n != size {
			break
		}
		filled, rest = filled+size, rest[frameHeader+packedSize:]
	}
	if filled == len(values) {
		return nil
	}
	if n, err := lz4.UncompressBlock(packed, values); err == nil && n == len(values) {
		return nil
	}
	_, err := io.ReadFull(lz4.NewReader(bytes.NewReader(packed)), values)
	return err
}
