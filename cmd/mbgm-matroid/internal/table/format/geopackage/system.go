package geopackage

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
)

// A system is a row of gpkg_spatial_ref_sys.
type system struct {
	id                 int64
	name, organisation string
	code               int64  // the organisation's
	definition         string // in the first edition of well-known text
	description        any
	// An extension adds these two, for systems that the first edition cannot describe.
	newDefinition string
	epoch         any
}

const (
	undefined      = "undefined" // as a definition
	undefinedPlane = -1          // as an id
	customID       = 100_000     // the first that GDAL gives to a system with no code
)

// required are the systems that every GeoPackage lists.
var required = []system{
	{id: undefinedPlane, name: "Undefined Cartesian SRS", organisation: "NONE", code: undefinedPlane, definition: undefined},
	{id: 0, name: "Undefined geographic SRS", organisation: "NONE", definition: undefined},
	{id: geo.WGS84, name: "WGS 84 geodetic", organisation: "EPSG", code: geo.WGS84, definition: `GEOGCS["WGS 84",DATUM["WGS_1984",` +
		`SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]`},
}

func (d *database) readSystem(ctx context.Context, id int64) (system, error) {
	const table = "gpkg_spatial_ref_sys"
	fields, err := d.fields(ctx, table)
	if err != nil {
		return system{}, err
	}
	found, err := d.query(ctx, selectAll(table, fields)+" WHERE srs_id = ?", id)
	if err != nil {
		return system{}, err
	}
	if len(found) == 0 {
		return system{}, damaged(fmt.Errorf("it does not define its coordinate system %d", id))
	}
	// get returns a record of one value, which is nil if the table lacks the column.
	get := func(column string) record {
		if at := slices.IndexFunc(fields, func(f field) bool { return strings.EqualFold(f.name, column) }); at >= 0 {
			return found[0][at:]
		}
		return record{nil}
	}
	return system{
		id: id, name: get("srs_name").text(0), organisation: get("organization").text(0), code: get("organization_coordsys_id").number(0),
		definition: get("definition").text(0), description: get("description")[0],
		newDefinition: get("definition_12_063").text(0), epoch: get("epoch")[0],
	}, nil
}

// describe sets a map's coordinate system.
func (s system) describe(m *geo.Map) {
	if strings.EqualFold(s.organisation, "EPSG") && s.code > 0 {
		m.Code = int(s.code)
	}
	for _, text := range []string{s.newDefinition, s.definition} {
		if text != "" && !strings.EqualFold(text, undefined) {
			m.System = text
		}
	}
	switch {
	case m.System != "":
		onEarth := strings.Contains(m.System, "GEOGC") || strings.Contains(m.System, "GEODC")
		m.Projected = !onEarth || strings.Contains(m.System, "PROJC")
	case m.Code != 0:
		m.Projected = !geo.IsDegreeCode(m.Code)
	default:
		m.Projected = s.id == undefinedPlane
	}
}

// systemOf returns the system of a map of another format. If that gives only an EPSG
// code, readers look up the definition.
func systemOf(m *geo.Map) system {
	code := int64(m.EPSG())
	if at := slices.IndexFunc(required, func(s system) bool { return s.id == code }); code != 0 && at >= 0 {
		return required[at]
	}
	s := system{id: code, name: fmt.Sprint("EPSG:", code), organisation: "EPSG", code: code, definition: m.System}
	switch {
	case m.Unnamed() && m.InDegrees(): // so that the output is measured as the input was
		return required[1]
	case m.Unnamed():
		return required[0]
	case code == 0:
		s.id, s.name, s.organisation, s.code = customID, "Custom", "NONE", customID
	case m.System == "":
		s.definition = undefined
	}
	return s
}

// statements fill gpkg_spatial_ref_sys with the required systems and s.
func (s system) statements() (all []statement) {
	for _, each := range append(slices.Clone(required), s) {
		all = append(all, statement{"INSERT OR REPLACE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, ?)",
			record{each.name, each.id, each.organisation, each.code, each.definition, each.description}})
	}
	if s.newDefinition == "" {
		return all
	}
	const register = `INSERT INTO gpkg_extensions VALUES
		('gpkg_spatial_ref_sys', ?, ?, 'http://www.geopackage.org/spec/#extension_crs_wkt', 'read-write')`
	extension := "gpkg_crs_wkt"
	all = append(all,
		statement{"ALTER TABLE gpkg_spatial_ref_sys ADD definition_12_063 TEXT NOT NULL DEFAULT 'undefined'", nil},
		statement{"UPDATE gpkg_spatial_ref_sys SET definition_12_063 = ? WHERE srs_id = ?", record{s.newDefinition, s.id}})
	if s.epoch != nil {
		extension = "gpkg_crs_wkt_1_1"
		all = append(all,
			statement{"ALTER TABLE gpkg_spatial_ref_sys ADD epoch DOUBLE", nil},
			statement{"UPDATE gpkg_spatial_ref_sys SET epoch = ? WHERE srs_id = ?", record{s.epoch, s.id}},
			statement{register, record{"epoch", extension}})
	}
	return append(all, statement{register, record{"definition_12_063", extension}})
}
