package shapefile

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// drivers lists, for each code page, the language drivers that stand for it in a dBASE
// header. Driver 0x57 is absent: it means the code page of whatever computer wrote the
// file, and most programs write it by default.
var drivers = map[string][]byte{
	"437": {0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b},
	"850": {0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37},
	"852": {0x1f, 0x22, 0x23, 0x40, 0x64, 0x87},
	"737": {0x6a, 0x86}, "857": {0x6b, 0x88}, "860": {0x24}, "861": {0x67}, "863": {0x1c, 0x6c},
	"865": {0x08, 0x17, 0x66}, "866": {0x26, 0x65}, "874": {0x50, 0x7c},
	"932": {0x13, 0x7b}, "936": {0x4d, 0x7a}, "949": {0x4e, 0x79}, "950": {0x4f, 0x78},
	"1250": {0xc8}, "1251": {0xc9}, "1252": {0x03, 0x58, 0x59}, "1253": {0xcb}, "1254": {0xca},
	"1255": {0x7d}, "1256": {0x7e}, "1257": {0xcc}, "10000": {0x04}, "10007": {0x96},
}

// pageOfDriver returns the number of a language driver's code page, or "".
func pageOfDriver(driver byte) string {
	for page, codes := range drivers {
		if slices.Contains(codes, driver) {
			return page
		}
	}
	return ""
}

// standardNames are those of the code pages that are not known as windows-N or ibmN.
var standardNames = map[string]string{
	"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "10000": "macintosh", "10007": "x-mac-cyrillic",
}

// upperHalves gives the characters past ASCII of the DOS code pages that x/text lacks:
// Greek, Turkish and Icelandic.
var upperHalves = map[string]string{
	"737": "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρσςτυφχψ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
		"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀ωάέήϊίόύϋώΆΈΉΊΌΎΏ±≥≤ΪΫ÷≈°∙·√ⁿ²■\u00a0",
	"857": "ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
		"└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ\ufffdÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµ\ufffd×ÚÛÙìÿ¯´\u00ad±\ufffd¾¶§÷¸°¨·¹³²■\u00a0",
	"861": "ÇüéâäàåçêëèÐðÞÄÅÉæÆôöþûÝýÖÜø£Ø₧ƒáíóúÁÍÓÚ¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
		"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
}

// A codePage turns text into UTF-8, with U+FFFD for what it cannot read.
type codePage struct {
	known encoding.Encoding // or nil, and then upper holds the characters past ASCII
	upper []rune
}

// findCodePage knows an encoding by its name, or by its number as ArcGIS writes it. It
// returns nil for any other.
func findCodePage(name string) *codePage {
	number := strings.TrimLeft(strings.ToUpper(name), "ABCEIMNOPS -_") // ANSI 1252, CP1252, OEM 866, IBM857, ISO 88591
	if upper, ok := upperHalves[number]; ok {
		return &codePage{upper: []rune(upper)}
	}
	candidates := []string{name, "windows-" + number, "ibm" + number, standardNames[number]}
	if part, ok := strings.CutPrefix(number, "8859"); ok {
		candidates = append(candidates, "iso-8859-"+strings.TrimPrefix(part, "-"))
	}
	for _, candidate := range candidates {
		if found, err := htmlindex.Get(candidate); err == nil {
			return &codePage{known: found}
		}
		if found, err := ianaindex.IANA.Encoding(candidate); err == nil && found != nil {
			return &codePage{known: found}
		}
	}
	return nil
}

func (p *codePage) decode(text []byte) (decoded []byte) {
	if p.known != nil {
		decoded, _ = p.known.NewDecoder().Bytes(text) // these decoders replace what they cannot read
		return decoded
	}
	for _, b := range text {
		if b < utf8.RuneSelf {
			decoded = append(decoded, b)
		} else {
			decoded = utf8.AppendRune(decoded, p.upper[b-utf8.RuneSelf])
		}
	}
	return decoded
}
