"""A code's values by place, set beside the computed ones."""

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.stations import position_columns, read_points, station_column
from loadatlas.datasets.tables import Table, read_table
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.tables.maps import CODE_COMPARISON
from loadatlas.pipelines.maps.atlas import Atlas
from loadatlas.pipelines.maps.given import load_values
from loadatlas.pipelines.maps.site import site_values
from loadatlas.pipelines.project.settings.maps import CodeValuesSettings
from loadatlas.pipelines.workspace.workspace import Workspace

_POSITION = ["latitude", "longitude", "elevation_m"]
_RESULTS = [
    "elevation_m",
    "value",
    "upper",
    "zone_value",
    "characteristic",
    "characteristic_basis",
    "code_zone",
    "code_zone_value",
    "status",
]


def compare_with_code(
    workspace: Workspace, atlas: Atlas | None, settings: CodeValuesSettings, stations: pd.DataFrame
) -> pd.DataFrame:
    """The rows of ``code_comparison``. Without coordinates, places are matched to stations by name."""
    tables = [read_table(path, settings.table_options()) for path in workspace.files(settings.path)]
    rows = pd.concat(
        [
            _places(table, settings, stations).assign(code_value=load_values(table, settings, workspace))
            for table in tables
        ],
        ignore_index=True,
    ).reindex(columns=CODE_COMPARISON.names)
    located = rows["latitude"].notna()
    if atlas is None or settings.load not in atlas.loads:
        rows["status"] = f"there is no {settings.load} map"
    elif located.any():
        found = site_values(atlas, rows.loc[located, _POSITION], [settings.load]).set_index(
            rows.index[located]
        )
        rows = rows.assign(**{name: found[name] for name in _RESULTS}).fillna({"status": rows["status"]})
    if rows["value"].isna().all():
        workspace.warn(f"{settings.path}: no place could be compared with the map, as {_summary(rows)}.")
    quantity, code_value = QUANTITIES[settings.load], rows["code_value"]
    change = rows["characteristic"] - code_value
    return rows.assign(
        load=settings.load,
        unit=quantity.unit,
        difference=rows["value"] - code_value,
        change=change,
        change_percent=100 * change / code_value.where((code_value > 0) & quantity.is_positive),
    )


def _summary(rows: pd.DataFrame) -> str:
    return f'the status of most is "{rows["status"].mode().iloc[0]}"' if len(rows) else "it has no rows"


def _places(table: Table, settings: CodeValuesSettings, stations: pd.DataFrame) -> pd.DataFrame:
    column = table.column(settings.place_column) if settings.place_column else None
    if position_columns(table):
        points = read_points(table.path, table.options).rename(columns={"name": "place"}).assign(status="ok")
        return points.assign(place=table.text(column)) if column else points
    if not (column := column or station_column(table)):
        remedy = "Give latitude and longitude, or name the column of places with place_column."
        raise InputError.at(table.source, f"its places cannot be found. {remedy}")
    return _at_stations(pd.Series(table.text(column), dtype=str), stations)


def _at_stations(places: pd.Series, stations: pd.DataFrame) -> pd.DataFrame:
    """A name that two places or two stations share matches none of them."""
    keys = places.str.casefold()
    named = pd.concat([stations.assign(key=stations[name].str.casefold()) for name in ("station_id", "name")])
    named = named.drop_duplicates(["key", "station_id"])
    is_shared = keys.duplicated(keep=False) | keys.isin(named["key"][named["key"].duplicated()])
    found = named.drop_duplicates("key").set_index("key").reindex(keys.mask(is_shared, ""))[_POSITION]
    status = np.where(
        is_shared, "the name is not unique; give coordinates", "no station has this name; give coordinates"
    )
    return found.reset_index(drop=True).assign(place=places, status=status)
