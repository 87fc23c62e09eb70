package geojson

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// epsgName captures the code in EPSG:27700, and in the URNs and URLs that hold one.
var epsgName = regexp.MustCompile(`^[^\[]*(?i:EPSG)\b.*\b(\d+)$`)

// readSystem sets a map's coordinate system from the member "crs". Without one it is WGS 84,
// unless the map's shapes do not fit the globe.
func readSystem(m *geo.Map, system value) {
	var properties, member value
	system.pick(map[string]*value{"properties": &properties})
	properties.pick(map[string]*value{"name": &member})
	name := string(member.content())
	switch found := epsgName.FindStringSubmatch(name); {
	case system.isNull() && m.InDegrees(), strings.HasSuffix(name, "CRS84"):
		m.Code = geo.WGS84
	case found != nil:
		m.Code, _ = strconv.Atoi(found[1])
	case strings.HasSuffix(name, "]"):
		m.System = name
	}
}

// appendSystem writes the member "crs" of GeoJSON's first edition, which GDAL reads.
func appendSystem(text []byte, m *geo.Map, out *format.Output) []byte {
	name, code := m.System, m.EPSG()
	switch {
	case code == geo.WGS84: // the one system that GeoJSON need not name
		return text
	case m.Unnamed() && m.InDegrees():
		out.Note("%s names no coordinate system (a shapefile's is its .prj file), so programs will take the GeoJSON's coordinates for longitude and latitude in WGS 84", out.Name)
		return text
	case m.Unnamed():
		out.Note("%s names no coordinate system (a shapefile's is its .prj file), and is not in longitude and latitude, so the GeoJSON's coordinate system is unknown: "+
			"assign one, or other programs cannot place the map", out.Name)
		name = `LOCAL_CS["Unknown"]` // since GDAL takes none, or null, for WGS 84
	default:
		out.Note("%s is not in longitude and latitude of WGS 84; the GeoJSON keeps its coordinates, and names their system in a member \"crs\"", out.Name)
	}
	if code != 0 {
		name = fmt.Sprint("urn:ogc:def:crs:EPSG::", code)
	}
	return append(appendString(append(text, `"crs": {"type": "name", "properties": {"name": `...), name), "}}, "...)
}
