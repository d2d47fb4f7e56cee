"""The opening table: the range of each quantity over the stations and on its map."""

import pandas as pd

from loadatlas.outputs.report.wording import unit_text
from loadatlas.outputs.sections import Block, Grid, Section, Text
from loadatlas.outputs.tables.maps import MAP_LAYERS, ZONES
from loadatlas.pipelines.report.contents import Contents
from loadatlas.wording import number

_HEADER = ("Quantity", "Unit", "Lowest", "Median", "Highest", "Stations with a value", "Zone values")
_EXPLANATION = (
    "Loads and temperatures are characteristic values, with a mean return period of 50 years. "
    "The lowest, median and highest are taken over the stations."
)


def summary_sections(contents: Contents) -> list[Section]:
    """None for a run without stations."""
    values = dict(list(contents.characteristic.groupby("load")["value"]))
    if not values:
        return []
    zones = dict(list(contents[ZONES].groupby("load")["zone_value"]))
    width = len(_HEADER) - (not zones)
    rows = tuple(
        (quantity.title, unit_text(quantity.unit), *_spread(values[load]), _zone_range(zones.get(load)))[
            :width
        ]
        for load, quantity in contents.quantities.items()
        if load in values
    )
    layers = contents[MAP_LAYERS]
    blocks: list[Block] = [Text(_EXPLANATION), Grid(_HEADER[:width], rows)]
    blocks += [
        Text(f"{contents.title(load)} has no map: {status}", is_warning=True)
        for load, status in layers.loc[layers["status"] != "ok", ["load", "status"]].to_numpy()
    ]
    return [Section("Summary", tuple(blocks))]


def _spread(values: pd.Series) -> tuple[str, ...]:
    known = values.dropna()
    return (*map(number, known.quantile([0, 0.5, 1])), f"{len(known)} of {len(values)}")


def _zone_range(values: pd.Series | None) -> str:
    if values is None:
        return "not mapped"
    return " to ".join(dict.fromkeys(number(each) for each in (values.min(), values.max())))
