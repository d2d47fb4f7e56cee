"""Tables of what helps a surface, and of how well it predicts."""

from loadatlas.outputs.schema import LOAD, UNIT, Column, TableSchema

_PREDICTOR = Column("predictor", "string", "terrain, or covariate. and the covariate's name.")

MAP_PREDICTOR_GRIDS = TableSchema(
    "map_predictor_grids",
    "The layout of each grid in map_predictors.",
    (
        _PREDICTOR,
        Column("south", "number", "The latitude of row 0.", "deg"),
        Column("west", "number", "The longitude of column 0.", "deg"),
        Column("latitude_step", "number", "The distance between rows.", "deg"),
        Column("longitude_step", "number", "The distance between columns.", "deg"),
        Column("n_rows", "integer", "The number of rows."),
        Column("n_columns", "integer", "The number of columns."),
        Column("share_missed", "number", "The share of the mapped region for which the source has no value."),
    ),
)

MAP_PREDICTORS = TableSchema(
    "map_predictors",
    "The terrain around the region and each covariate, as the surfaces read them at any site.",
    (
        _PREDICTOR,
        Column("row", "integer", "The row of its grid, from 0 in the south."),
        Column("column", "integer", "The column of its grid, from 0 in the west."),
        Column("value", "number", "The height in m, or the covariate in its own unit."),
    ),
)

MAP_SCORES = TableSchema(
    "map_scores",
    "The published surface at held-out stations: in all, by height, by distance, and without each covariate.",
    (
        LOAD,
        Column(
            "held_out", "string", "stations (every tenth in turn) or blocks (whole groups of neighbours)."
        ),
        Column("without", "string", "The covariate that was left out; empty for the published surface."),
        Column(
            "band", "string", "all, elevation_m, or nearest_km: the distance to the nearest station left."
        ),
        Column("low", "number", "Where the band begins; empty if it is open."),
        Column("high", "number", "Where the next band begins; empty if it is open."),
        Column("n_stations", "integer", "The number of held-out stations in the band."),
        Column("mae", "number", "The mean absolute error."),
        Column("bias", "number", "The mean of estimate less station value."),
        UNIT,
        Column(
            "squared_log_error", "number", "The mean squared error of the logarithm, for loads above zero."
        ),
        Column("coverage", "number", "The share of the stations within the bound."),
    ),
)
