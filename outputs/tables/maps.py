"""Tables of surfaces and zones."""

from loadatlas.outputs.schema import LOAD, STATION_ID, STATUS, UNIT, Column, TableSchema

_LATITUDE = Column("latitude", "number", "WGS 84 latitude.", "deg")
_LONGITUDE = Column("longitude", "number", "WGS 84 longitude.", "deg")
_ROW = Column("row", "integer", "The grid row, from 0 in the south.")
_COLUMN = Column("column", "integer", "The grid column, from 0 in the west.")
_METHOD = Column("method", "string", "The surface: gaussian_process or smoothing.")
_VALUE = Column("value", "number", "The surface's best estimate.")
_UPPER = Column("upper", "number", "The bound on the severe side: below the value where low is severe.")
_ZONE = Column("zone", "integer", "The zone's number, from 1 for the mildest zone value.")
_ZONE_VALUE = Column("zone_value", "number", "The zone's value, at least as severe as the bound.")
_STATION_VALUE = Column("value", "number", "The station's own value.")
_HELD_OUT = Column("held_out_value", "number", "The estimate here of a surface fitted without this station.")
_N_STATIONS = Column("n_stations", "integer", "The number of stations behind the surface.")
CODE_ZONE = Column("code_zone", "integer", "The code zone's number, from 1 for the mildest on average.")
SITE_CODE_ZONE = (CODE_ZONE, Column("code_zone_value", "number", "Its formula at the place's height."))
CHARACTERISTIC = (
    Column("characteristic", "number", "The value to design with; empty where a site study is needed."),
    Column(
        "characteristic_basis", "string", "site, code_zone, zone, estimate, minimum or site study needed."
    ),
)

STATION_LAYERS = TableSchema(
    "station_layers",
    "Quantities by station, other than return levels, that are mapped like loads.",
    (
        STATION_ID,
        LOAD,
        Column("value", "number", "The quantity at the station."),
        UNIT,
    ),
)

MAP_LAYERS = TableSchema(
    "map_layers",
    "One row for each quantity that was to be mapped, with the layout of its grid.",
    (
        LOAD,
        _METHOD,
        Column("probability", "number", "The probability with which the bound is meant to hold."),
        UNIT,
        _N_STATIONS,
        Column("south", "number", "The latitude of the centres of row 0.", "deg"),
        Column("west", "number", "The longitude of the centres of column 0.", "deg"),
        Column("latitude_step", "number", "The height of a cell.", "deg"),
        Column("longitude_step", "number", "The width of a cell.", "deg"),
        Column("n_rows", "integer", "The number of grid rows."),
        Column("n_columns", "integer", "The number of grid columns."),
        Column("design_by", "string", "What the characteristic value is: site, code_zone, zone or estimate."),
        Column("minimum", "number", "The mildest characteristic value; empty if none is set."),
        Column("status", "string", "ok, or the reason why there is no map."),
        Column("margin_km", "number", "How far beyond the outline a site still gets a number.", "km"),
    ),
)

GRID = TableSchema(
    "grid",
    "The surfaces at the centre of each cell inside the mapped region.",
    (
        LOAD,
        _ROW,
        _COLUMN,
        _LATITUDE,
        _LONGITUDE,
        Column("elevation_m", "number", "The terrain's height; empty where no terrain was given.", "m"),
        Column("area_km2", "number", "The area of the whole cell.", "km²"),
        _VALUE,
        _UPPER,
        _ZONE_VALUE,
        UNIT,
        Column("extrapolated", "boolean", "Far from every station, or over 50 m above or below them all."),
    ),
)

ZONES = TableSchema(
    "zones",
    "The zones of each map. Their polygons are in zone_outlines and in the GIS files under maps/.",
    (
        LOAD,
        _ZONE,
        _ZONE_VALUE,
        UNIT,
        Column("area_km2", "number", "The zone's area on the ellipsoid.", "km²"),
        Column("n_stations", "integer", "The number of stations that stand in the zone."),
    ),
)

ZONE_OUTLINES = TableSchema(
    "zone_outlines",
    "The vertices of the zones' polygons, in order. Rings are closed, and cut at the date line.",
    (
        LOAD,
        _ZONE,
        Column("polygon", "integer", "The polygon's number within the load, from 0."),
        Column("ring", "integer", "0 for the polygon's outer ring, 1 and up for its holes."),
        _LATITUDE,
        _LONGITUDE,
    ),
)

MAP_VALIDATION = TableSchema(
    "map_validation",
    "The quality of each method: errors by ten-fold cross-validation, and how the zones fit the stations.",
    (
        LOAD,
        _METHOD,
        Column("adopted", "boolean", "This method made the published map."),
        _N_STATIONS,
        Column("mae", "number", "The mean absolute error at held-out stations."),
        Column("rmse", "number", "The root mean square error at held-out stations."),
        Column("bias", "number", "The mean of estimate less station value at held-out stations."),
        UNIT,
        Column("probability", "number", "The probability with which the bound is meant to hold."),
        Column("coverage", "number", "The share of held-out stations within the bound."),
        Column("p1", "number", "The share of stations more severe than the zone drawn around them: unsafe."),
        Column("p2", "number", "The share of stations in the zone that fits them."),
        Column("p3", "number", "The share of stations that a milder zone would cover: wasteful."),
        Column("held_out_p1", "number", "As p1, with each station's zone taken from a surface without it."),
    ),
)

STATION_ZONES = TableSchema(
    "station_zones",
    "The stations behind each surface, each beside its zone.",
    (
        STATION_ID,
        LOAD,
        _LATITUDE,
        _LONGITUDE,
        Column("elevation_m", "number", "The station's height, else the terrain's; empty if unknown.", "m"),
        _STATION_VALUE,
        Column("standard_error", "number", "The value's standard error, which sets the station's weight."),
        _HELD_OUT,
        Column("held_out_upper", "number", "The bound here of a surface fitted without this station."),
        Column("zone_value", "number", "The value of the zone drawn around the station; empty outside."),
        UNIT,
        Column("standing", "string", "unsafe (counts in p1), fits (p2), wasteful (p3) or outside."),
    ),
)

ZONE_OUTLIERS = TableSchema(
    "zone_outliers",
    "Stations far from their zone or their neighbours. Their records deserve a second look.",
    (
        STATION_ID,
        LOAD,
        _STATION_VALUE,
        _HELD_OUT,
        _ZONE_VALUE,
        UNIT,
        Column("reason", "string", "What sets the station apart."),
    ),
)

MAP_PARAMETERS = TableSchema(
    "map_parameters",
    "The fitted parameters and zone values of each map. With station_zones they define its surface.",
    (
        LOAD,
        Column("name", "string", "The parameter."),
        Column("value", "number", "Its value."),
    ),
)

MAP_TERRAIN = TableSchema(
    "map_terrain",
    "The terrain at the grid's nodes, from which a site without an elevation takes one.",
    (_ROW, _COLUMN, Column("elevation_m", "number", "Height above sea level.", "m")),
)

CODE_COMPARISON = TableSchema(
    "code_comparison",
    "A code's values by place, beside the computed ones.",
    (
        Column("place", "string", "The place, as the code's table names it."),
        LOAD,
        _LATITUDE,
        _LONGITUDE,
        Column("code_value", "number", "The code's characteristic value."),
        _VALUE,
        _UPPER,
        _ZONE_VALUE,
        UNIT,
        Column("difference", "number", "The best estimate less the code's value."),
        Column("elevation_m", "number", "The height at which the place was looked up.", "m"),
        *CHARACTERISTIC,
        *SITE_CODE_ZONE,
        Column("change", "number", "The characteristic value less the code's."),
        Column(
            "change_percent",
            "number",
            "That as a share of the code's; empty for a temperature or level.",
            "%",
        ),
        STATUS,
    ),
)
