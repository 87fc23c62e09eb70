package parquet

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	meta "github.com/parquet-go/parquet-go/format"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// An appender appends a value as text.
type appender func([]byte, parquet.Value) []byte

// appenderFor returns how to write the values of a leaf, and whether they are text.
func appenderFor(leaf parquet.Type, element meta.SchemaElement) (_ appender, isText bool) {
	moment := func(layout string, unit time.Duration) appender {
		return func(text []byte, v parquet.Value) []byte {
			if unit > time.Second {
				return time.Unix(wholeValue(v)*int64(unit/time.Second), 0).UTC().AppendFormat(text, layout)
			}
			aSecond := int64(time.Second / unit)
			return time.Unix(wholeValue(v)/aSecond, wholeValue(v)%aSecond*int64(unit)).UTC().AppendFormat(text, layout)
		}
	}
	logical := element.LogicalType.Value
	if leaf.LogicalType() != nil { // the library has also read the older annotations
		logical = leaf.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *meta.DateType:
		return moment(time.DateOnly, 24*time.Hour), false
	case *meta.TimeType:
		return moment("15:04:05.999999999", logical.Unit.Value.Duration()), false
	case *meta.TimestampType:
		if logical.IsAdjustedToUTC {
			return moment(time.RFC3339Nano, logical.Unit.Value.Duration()), false
		}
		return moment(cell.MomentLayout, logical.Unit.Value.Duration()), false
	case *meta.DecimalType:
		return decimalFormat(int(min(max(logical.Scale, 0), 1000))), false
	case *meta.IntType:
		if !logical.IsSigned {
			return func(text []byte, v parquet.Value) []byte {
				if v.Kind() == parquet.Int32 {
					return strconv.AppendUint(text, uint64(v.Uint32()), 10)
				}
				return strconv.AppendUint(text, v.Uint64(), 10)
			}, false
		}
	case *meta.Float16Type:
		return appendHalf, false
	case *meta.UUIDType:
		return appendUUID, true
	case *meta.StringType, *meta.EnumType, *meta.JsonType:
		return func(text []byte, v parquet.Value) []byte { return append(text, v.ByteArray()...) }, true
	case *meta.BsonType, *meta.GeometryType, *meta.GeographyType:
		return appendHex, true
	}
	if element.ConvertedType.Valid && element.ConvertedType.V == deprecated.Interval {
		return appendInterval, true
	}
	return appendPhysical, leaf.Kind() == parquet.ByteArray || leaf.Kind() == parquet.FixedLenByteArray
}

func wholeValue(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func decimalFormat(scale int) appender {
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return func(text []byte, v parquet.Value) []byte {
		unscaled := new(big.Int)
		if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
			unscaled.SetInt64(wholeValue(v))
		} else if stored := v.ByteArray(); unscaled.SetBytes(stored).Bit(max(0, 8*len(stored)-1)) == 1 { // two's complement
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(stored))))
		}
		return append(text, new(big.Rat).SetFrac(unscaled, divisor).FloatString(scale)...)
	}
}

func appendPhysical(text []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(text, v.Boolean())
	case parquet.Int32, parquet.Int64:
		return strconv.AppendInt(text, wholeValue(v), 10)
	case parquet.Float:
		return cell.AppendFloat(text, float64(v.Float()), 32)
	case parquet.Double:
		return cell.AppendFloat(text, v.Double(), 64)
	case parquet.Int96: // Spark's timestamp: nanoseconds of the day, then the Julian day
		const julian1970 = 2440588
		stored := v.Int96()
		moment := time.Unix((int64(stored[2])-julian1970)*cell.SecondsADay, int64(stored[1])<<32|int64(stored[0]))
		return moment.UTC().AppendFormat(text, cell.MomentLayout)
	}
	return appendBytes(text, v)
}

// appendBytes writes bytes of no stated type: as text if they can be, or else in hexadecimal.
func appendBytes(text []byte, v parquet.Value) []byte {
	content := v.ByteArray()
	if !utf8.Valid(content) || bytes.ContainsFunc(content, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }) {
		return appendHex(text, v)
	}
	return append(text, content...)
}

func appendHex(text []byte, v parquet.Value) []byte {
	return hex.AppendEncode(append(text, "0x"...), v.ByteArray())
}

func appendUUID(text []byte, v parquet.Value) []byte {
	id := v.ByteArray()
	return fmt.Appendf(text, "%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}

// appendInterval writes months, days and milliseconds as a duration of ISO 8601.
func appendInterval(text []byte, v parquet.Value) []byte {
	part := func(at int) uint32 { return binary.LittleEndian.Uint32(v.ByteArray()[4*at:]) }
	text = cell.AppendFloat(fmt.Appendf(text, "P%dM%dDT", part(0), part(1)), float64(part(2))/1000, 64)
	return append(text, 'S')
}

// appendHalf writes a float of IEEE 754 with 5 bits of exponent and 10 of fraction.
func appendHalf(text []byte, v parquet.Value) []byte {
	bits := binary.LittleEndian.Uint16(v.ByteArray())
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	x := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		x = math.Inf(1)
	case exponent == 31:
		x = math.NaN()
	}
	if bits>>15 == 1 {
		x = -x
	}
	return cell.AppendFloat(text, x, 64)
}
