package geojson

import (
	"fmt"
	"regexp"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// onDatum matches the well-known text of longitude and latitude in degrees from Greenwich,
// and captures its datum.
var onDatum = regexp.MustCompile(`^GEOGCS\[\s*"[^"]*",\s*DATUM\["(?:D_)?(\w+)",\s*SPHEROID\[[^\[\]]*(?:\[[^\]]*\])?\](?:,\s*AUTHORITY\[[^\]]*\])?\],` +
	`\s*PRIMEM\["Greenwich".*UNIT\["[Dd]egree"`)

// wgs84 is the one system that GeoJSON need not name.
const wgs84 = 4326

// codes are the EPSG codes of longitude and latitude on the datums of national maps. A code
// serves more programs than well-known text, which names every other system.
var codes = map[string]int{
	"WGS_1984": wgs84, "North_American_1983": 4269, "North_American_1927": 4267, "ETRS_1989": 4258, "European_1950": 4230,
	"OSGB_1936": 4277, "GDA_1994": 4283, "GDA2020": 7844, "NZGD_2000": 4167, "SIRGAS_2000": 4674, "South_American_1969": 4618,
	"China_2000": 4490, "JGD_2000": 4612, "JGD_2011": 6668, "Tokyo": 4301, "Pulkovo_1942": 4284,
}

// appendSystem writes the member "crs" of GeoJSON's first edition, which GDAL reads.
func appendSystem(text []byte, m *geo.Map, out *format.Output) []byte {
	name, code := m.System, 0
	if found := onDatum.FindStringSubmatch(name); found != nil {
		code = codes[found[1]]
	}
	switch {
	case code == wgs84:
		return text
	case name == "" && m.InDegrees():
		out.Note("%s has no .prj file, so programs will take the GeoJSON's coordinates for longitude and latitude in WGS 84", out.Name)
		return text
	case name == "":
		out.Note("%s has no .prj file and is not in longitude and latitude, so the GeoJSON's coordinate system is unknown: "+
			"add the .prj file, or other programs cannot place the map", out.Name)
		name = `LOCAL_CS["Unknown"]` // since GDAL takes none, or null, for WGS 84
	default:
		out.Note("%s is not in longitude and latitude of WGS 84; the GeoJSON keeps its coordinates, and names their system in a member \"crs\"", out.Name)
	}
	if code != 0 {
		name = fmt.Sprint("urn:ogc:def:crs:EPSG::", code)
	}
	return append(appendString(append(text, `"crs": {"type": "name", "properties": {"name": `...), name), "}}, "...)
}
