"""Tables about stations and their records."""

from loadatlas.outputs.schema import STATION_ID, UNIT, Column, TableSchema

STATIONS = TableSchema(
    "stations",
    "One row per station of the run.",
    (
        STATION_ID,
        Column("name", "string", "The station's name."),
        Column("latitude", "number", "WGS 84 latitude; empty when not known.", "deg"),
        Column("longitude", "number", "WGS 84 longitude; empty when not known.", "deg"),
        Column("elevation_m", "number", "Height above sea level; empty when not known.", "m"),
    ),
)

QUALITY_FLAGS = TableSchema(
    "quality_flags",
    "Every value that quality control set aside or doubted, or that the project file overruled.",
    (
        STATION_ID,
        Column("variable", "string", "The variable; for ready-made maxima, the load."),
        Column("time", "datetime", "When the value was observed; empty for ready-made maxima."),
        Column("value", "number", "The value as it was read."),
        UNIT,
        Column("check", "string", "The name of the check, or user."),
        Column("action", "string", "set_aside; doubted, but used; or kept, against the check."),
        Column("reason", "string", "What is wrong with the value."),
    ),
)

STATION_FILES = TableSchema(
    "station_files",
    "The files that each station's values came from.",
    (
        STATION_ID,
        Column("variable", "string", "The variable; for ready-made maxima and values, the load."),
        Column("path", "string", "The file, relative to the project file."),
        Column("hash", "string", "The XXH3-128 hash of the file's content."),
        Column("n_values", "integer", "How many values the file gives, before quality control."),
        Column("first_time", "datetime", "The time of the first; empty for ready-made maxima and values."),
        Column("last_time", "datetime", "The time of the last; empty likewise."),
    ),
)
