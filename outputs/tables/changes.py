"""The tables of what changed since the run that was published before."""

from loadatlas.outputs.schema import LOAD, UNIT, Column, TableSchema

CHANGES = TableSchema(
    "changes",
    "The stations and area whose 50-year value or zone changed since the previous run; empty in a first run.",
    (
        Column("kind", "string", "station, or area for the one row that sums up a load's map."),
        Column("station_id", "string", "The station; empty in an area row."),
        LOAD,
        Column("previous_value", "number", "The value before; for an area, at the cell that changed most."),
        Column("value", "number", "The value now. Either is empty where there was or is none."),
        Column("change", "number", "The value less the previous value."),
        Column(
            "change_percent", "number", "The change against the previous value; empty for temperatures.", "%"
        ),
        Column("previous_zone_value", "number", "The value of the station's zone before."),
        Column("zone_value", "number", "The value of the station's zone now."),
        UNIT,
        Column("changed_area_km2", "number", "The area whose value changed by over 1 %, or 0.1 °C.", "km²"),
        Column("rezoned_area_km2", "number", "The area whose zone value changed.", "km²"),
        Column("rezoned_area_percent", "number", "The same, as a share of the mapped area.", "%"),
        Column("cause", "string", "data, settings or software; several where none can be ruled out."),
    ),
)

LOSSES = TableSchema(
    "losses",
    "What the previous run had and this one lacks or tells otherwise; empty in a first run.",
    (
        Column("kind", "string", "load, map, station, position, record, years or history."),
        Column("station_id", "string", "The station; empty for a whole load or map."),
        Column("load", "string", "The load; for a record, the variable; empty for a position."),
        Column("detail", "string", "What was lost or changed, in words."),
    ),
)
