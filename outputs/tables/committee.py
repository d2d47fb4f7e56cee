"""Tables of what a code committee publishes: zones with formulas, districts and towns."""

from loadatlas.outputs.schema import LOAD, STATUS, UNIT, Column, TableSchema
from loadatlas.outputs.tables.maps import CHARACTERISTIC, CODE_ZONE, SITE_CODE_ZONE, ZONE_OUTLINES

_FORMULA = (
    Column("minimum", "number", "The zone's mildest value, which holds up to from_m."),
    Column("from_m", "number", "The altitude above which the formula applies; empty if constant.", "m"),
    Column("formula", "string", "The value above from_m, with the altitude A in metres."),
    Column("highest_m", "number", "The altitude up to which the zone holds; empty if not known.", "m"),
)

CODE_ZONES = TableSchema(
    "code_zones",
    "Zones in a code's form: few and large, each with a formula in the altitude.",
    (
        LOAD,
        CODE_ZONE,
        *_FORMULA,
        Column(
            "form",
            "string",
            "With r = (A − from_m)/scale_m: linear, minimum·(1 + r); quadratic, minimum·(1 + r²); "
            "exponential, minimum·exp(r); additive, minimum + r; or constant.",
        ),
        Column("scale_m", "number", "The formula's scale of height.", "m"),
        UNIT,
        Column("area_km2", "number", "The zone's area on the ellipsoid.", "km²"),
        Column("n_pieces", "integer", "The number of its polygons, islands included."),
        Column("n_stations", "integer", "The number of stations that stand in it."),
        Column("n_unsafe", "integer", "Those of them that are more severe than the formula at their height."),
    ),
)

CODE_ZONE_OUTLINES = TableSchema(
    "code_zone_outlines",
    "The vertices of the code zones' polygons, laid out as zone_outlines.",
    tuple(CODE_ZONE if column.name == "zone" else column for column in ZONE_OUTLINES.columns),
)

DISTRICT_ZONES = TableSchema(
    "district_zones",
    "The code zone of each district, in the order of the districts' file.",
    (Column("district", "string", "The district's name."), LOAD, CODE_ZONE, *_FORMULA, UNIT),
)

TOWN_VALUES = TableSchema(
    "town_values",
    "The loads at the centre of each town, at its own height. Towns are from GeoNames, under CC BY 4.0.",
    (
        Column("town", "string", "The town's usual name in English."),
        Column("province", "string", "Its province, state or region."),
        Column("latitude", "number", "WGS 84 latitude of its centre.", "deg"),
        Column("longitude", "number", "WGS 84 longitude of its centre.", "deg"),
        Column("elevation_m", "number", "The height of its centre, else that of the terrain.", "m"),
        LOAD,
        *CHARACTERISTIC,
        Column("value", "number", "The surface's best estimate."),
        Column("upper", "number", "The bound on the severe side."),
        Column("zone_value", "number", "The value of its zone."),
        *SITE_CODE_ZONE,
        UNIT,
        STATUS,
    ),
)
