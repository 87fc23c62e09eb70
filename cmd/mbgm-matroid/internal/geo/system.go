package geo

import "regexp"

// onDatum matches the well-known text of longitude and latitude in degrees from Greenwich,
// and captures its datum.
var onDatum = regexp.MustCompile(`^GEOGCS\[\s*"[^"]*",\s*DATUM\["(?:D_)?(\w+)",\s*SPHEROID\[[^\[\]]*(?:\[[^\]]*\])?\](?:,\s*AUTHORITY\[[^\]]*\])?\],` +
	`\s*PRIMEM\["Greenwich".*UNIT\["[Dd]egree"`)

// WGS84 is the EPSG code of the usual longitude and latitude.
const WGS84 = 4326

// codes are the EPSG codes of longitude and latitude on the datums of national maps. A code
// serves more programs than well-known text, which names every other system.
var codes = map[string]int{
	"WGS_1984": WGS84, "North_American_1983": 4269, "North_American_1927": 4267, "ETRS_1989": 4258, "European_1950": 4230,
	"OSGB_1936": 4277, "GDA_1994": 4283, "GDA2020": 7844, "NZGD_2000": 4167, "SIRGAS_2000": 4674, "South_American_1969": 4618,
	"China_2000": 4490, "JGD_2000": 4612, "JGD_2011": 6668, "Tokyo": 4301, "Pulkovo_1942": 4284,
}

// EPSG returns the code of the map's coordinate system, or 0 if none is known.
func (m *Map) EPSG() int {
	if found := onDatum.FindStringSubmatch(m.System); found != nil && m.Code == 0 {
		return codes[found[1]]
	}
	return m.Code
}

// Unnamed reports whether the file gives no coordinate system that is known.
func (m *Map) Unnamed() bool { return m.System == "" && m.Code == 0 }

// IsDegreeCode reports whether an EPSG code is one of the usual ones for longitude and latitude.
func IsDegreeCode(code int) bool {
	return 4000 <= code && code < 5000 || code == codes["JGD_2011"] || code == codes["GDA2020"]
}
