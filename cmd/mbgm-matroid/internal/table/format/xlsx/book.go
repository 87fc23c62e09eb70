package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// A book is the parts of a workbook that all its sheets share. We read them
// ourselves, since excelize's stream tells neither a cell's type nor its format.
type book struct {
	parts    map[string]*zip.File // by name, in lower case
	sheets   []sheet
	from1904 bool           // dates count from 1904, not 1900
	texts    []string       // the shared strings
	formats  []numberFormat // by style
}

type sheet struct {
	name, part string
	hidden     bool
}

// openBook refuses other zip files, and those that unpack to more than limit.
func openBook(src source.Bytes, limit int64) (*book, error) {
	archive, err := zip.NewReader(src, src.Size())
	if err != nil {
		return nil, format.Damaged(workbook, err)
	}
	b, size := &book{parts: map[string]*zip.File{}}, uint64(0)
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, source.MaxSize)
		if size > uint64(limit) {
			return nil, source.TooLarge(limit)
		}
		b.parts[partName("", part.Name)] = part
	}
	main := "xl/workbook.xml"
	if links, err := b.links(""); err == nil {
		main = cmp.Or(links.ofType("officeDocument"), main)
	}
	if b.parts[main] == nil || !strings.Contains(main, "workbook") || path.Ext(main) != ".xml" {
		return nil, errors.New("it is a zip archive, but no xlsx workbook: unpack it, or " + format.SaveAs)
	}
	if err := b.load(main); err != nil {
		return nil, format.Damaged(workbook, err)
	}
	return b, nil
}

// partName resolves a link from the given folder.
func partName(folder, target string) string {
	if target = strings.ToLower(strings.ReplaceAll(target, `\`, "/")); path.IsAbs(target) {
		return target[1:]
	}
	return path.Join(folder, target)
}

// content returns a part's bytes, which zip has compared with their checksum.
func (b *book) content(name string) ([]byte, error) {
	part := b.parts[name]
	if part == nil {
		return nil, fmt.Errorf("it lacks its part %s", name)
	}
	r, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	content := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
	_, err = content.ReadFrom(r)
	return content.Bytes(), err
}

func newDecoder(content []byte) *xml.Decoder {
	d := xml.NewDecoder(bytes.NewReader(content))
	d.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		charset, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return charset.NewDecoder().Reader(r), nil
	}
	return d
}

// decode fills v from a part, whatever its namespaces. No name leaves v as it is.
func (b *book) decode(name string, v any) error {
	if name == "" {
		return nil
	}
	content, err := b.content(name)
	if err != nil {
		return err
	}
	return newDecoder(content).Decode(v)
}

// links are the relationships of one part to others.
type links struct {
	All []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

func (b *book) links(of string) (l links, err error) {
	folder, name := path.Split(of)
	err = b.decode(folder+"_rels/"+name+".rels", &l)
	for at := range l.All {
		l.All[at].Target = partName(folder, l.All[at].Target)
	}
	return l, err
}

func (l links) ofType(name string) string {
	for _, link := range l.All {
		if path.Base(link.Type) == name {
			return link.Target
		}
	}
	return ""
}

func (b *book) load(main string) error {
	var list struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var shared struct {
		Texts []richText `xml:"si"`
	}
	var styles styleSheet
	links, err := b.links(main)
	present := func(kind string) string { // some writers link to parts that they leave out
		if name := links.ofType(kind); b.parts[name] != nil {
			return name
		}
		return ""
	}
	if err := cmp.Or(err, b.decode(main, &list), b.decode(present("sharedStrings"), &shared), b.decode(present("styles"), &styles)); err != nil {
		return err
	}
	b.from1904, b.formats = list.Properties.From1904, styles.formats()
	for _, text := range shared.Texts {
		b.texts = append(b.texts, text.String())
	}
	for _, s := range list.Sheets {
		for _, link := range links.All {
			if link.ID == s.Link {
				b.sheets = append(b.sheets, sheet{s.Name, link.Target, s.State != "" && s.State != "visible"})
			}
		}
	}
	return nil
}

// A richText is a string in one piece or in runs. Phonetic readings are no part of it.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return unescape(t.Whole + strings.Join(t.Runs, "")) }

// escape matches how a workbook writes a character that XML cannot hold.
var escape = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(match string) string {
		code, _ := strconv.ParseUint(match[2:6], 16, 16)
		return string(rune(code))
	})
}
