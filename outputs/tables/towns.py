"""The table of the towns that a map knows."""

from loadatlas.outputs.schema import Column, TableSchema

TOWNS = TableSchema(
    "towns",
    "The towns of the mapped region, largest first. From GeoNames (geonames.org), under CC BY 4.0.",
    (
        Column("name", "string", "The town's usual name in English."),
        Column("province", "string", "Its province, state or region."),
        Column("country", "string", "The ISO code of its country."),
        Column("latitude", "number", "WGS 84 latitude of its centre.", "deg"),
        Column("longitude", "number", "WGS 84 longitude of its centre.", "deg"),
        Column("elevation_m", "number", "The height of its centre; empty where it is not known.", "m"),
        Column("population", "integer", "The number of its people."),
        Column("other_names", "string", "Its other names and spellings, joined by vertical bars."),
    ),
)
