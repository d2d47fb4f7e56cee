"""The bodies of the API's requests and answers. Their rows are described by the tables' own schemas."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from loadatlas.outputs.schema import TableSchema
from loadatlas.outputs.tables.fits import STATION_VALUES
from loadatlas.outputs.tables.maps import ZONES
from loadatlas.outputs.tables.records import STATIONS
from loadatlas.pipelines.project.settings.structures import StructureKeys

MOST_POINTS = 10_000
Row = dict[str, Any]

_JSON_TYPES = {"datetime": "string"}


def _rows_of(schema: TableSchema) -> Any:
    properties: dict[str, Any] = {
        column.name: {
            "type": [_JSON_TYPES.get(column.type, column.type), "null"],
            "description": column.meaning,
        }
        for column in schema.columns
    }
    return Field(
        description=schema.meaning, json_schema_extra={"items": {"type": "object", "properties": properties}}
    )


class Point(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    latitude: float = Field(ge=-90, le=90, description="WGS 84, degrees.")
    longitude: float = Field(ge=-180, le=180, description="WGS 84, degrees.")
    elevation_m: float | None = Field(None, ge=-500, le=9000, description="By default the terrain's.")
    name: str | None = Field(None, max_length=200)


class Batch(BaseModel):
    model_config = ConfigDict(extra="forbid")

    points: list[Point] = Field(min_length=1, max_length=MOST_POINTS)


class Building(StructureKeys):
    """A building at its site."""

    # Built only when first used, it would make pydantic warn of the way FastAPI declares a body.
    model_config = ConfigDict(defer_build=False)


class Answer(BaseModel):
    run_id: str = Field(description="The one run that all of this answer comes from.")
    simulated: bool = Field(description="The run's inputs are simulated.")


class Sites(Answer):
    values: list[Row] = Field(
        description="One row per point and load, in the order of the points: load, characteristic (the value "
        "to design with; null where a site study is needed), characteristic_basis, value (best estimate), "
        "upper, zone_value, code_zone, code_zone_value, unit, and a status that says why a "
        "point outside the map has no number."
    )


class Site(Sites):
    design_values: list[Row] = Field(
        description="What each code derives from the characteristic value: load, quantity, code, kind, "
        "return_period_years, value, unit, clause, note and status. A load with no such value has no rows."
    )


class Files(Answer):
    files: list[str] = Field(description="The address of each file.")


class Stations(Answer):
    stations: list[Row] = _rows_of(STATIONS)
    values: list[Row] = _rows_of(STATION_VALUES)


class Zones(Answer):
    """A GeoJSON feature collection."""

    type: str = "FeatureCollection"
    features: list[Row] = Field(
        description=f"Each zone's polygons, with the properties {', '.join(ZONES.names)}."
    )


class Runs(Answer):
    runs: list[Row] = Field(description="Oldest first: run_id, created, name, state and reason.")
