"""The evidence on how good the maps are."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from loadatlas.outputs.report.wording import unit_text
from loadatlas.outputs.sections import Block, Grid, Section, Text
from loadatlas.outputs.tables.maps import CODE_COMPARISON, MAP_VALIDATION, ZONE_OUTLIERS
from loadatlas.pipelines.report.contents import METHOD_TITLES, Contents
from loadatlas.wording import number

Columns = Mapping[str, tuple[str, Callable[[Any], str]]]
"""For each column of a table, its heading and how a cell is written."""

_MOST_ROWS = 1000
_EXPLANATION = (
    "Each station was left out in turn, a tenth at a time, and estimated from the others. The errors are "
    "those of these estimates. Coverage is the share of left-out stations within the bound; it should be "
    "near the probability aimed at. P1 is the share of stations more severe than their zone (unsafe), P3 the "
    "share that a milder zone would cover (wasteful), and P2 the rest."
)


def _percent(share: float) -> str:
    return "–" if pd.isna(share) else f"{100 * share:.0f} %"


def _error(value: float) -> str:
    return number(float(f"{value:.3g}"))


def _text(value: Any) -> str:
    return "" if pd.isna(value) else str(value)


def _unit(unit: Any) -> str:
    return unit_text(_text(unit))


_VALIDATION: Columns = {
    "unit": ("Unit", _unit),
    "mae": ("Mean absolute error", _error),
    "rmse": ("RMS error", _error),
    "bias": ("Bias", _error),
    "probability": ("Aim", _percent),
    "coverage": ("Coverage", _percent),
    "p1": ("P1", _percent),
    "p2": ("P2", _percent),
    "p3": ("P3", _percent),
}
_OUTLIERS: Columns = {
    "station_id": ("Station", str),
    "unit": ("Unit", _unit),
    "value": ("Own value", number),
    "held_out_value": ("From the others", number),
    "zone_value": ("Zone", number),
    "reason": ("Finding", _text),
}
_COMPARISON: Columns = {
    "place": ("Place", _text),
    "unit": ("Unit", _unit),
    "code_value": ("Code", number),
    "value": ("Estimate", number),
    "upper": ("Bound", number),
    "zone_value": ("Zone", number),
    "difference": ("Estimate less code", number),
    "status": ("Status", _text),
}


def validation_sections(contents: Contents) -> list[Section]:
    """None for a run without maps."""
    scores = contents[MAP_VALIDATION]
    if scores.empty:
        return []
    scores = scores.assign(method=scores["method"].replace(METHOD_TITLES), is_other=~scores["adopted"])
    tables = (
        *(
            (frame, _VALIDATION, f"{method}, {'for comparison' if is_other else 'the published maps'}")
            for (is_other, method), frame in scores.groupby(["is_other", "method"])
        ),
        (contents[ZONE_OUTLIERS], _OUTLIERS, "Stations whose records deserve a second look"),
        (contents[CODE_COMPARISON], _COMPARISON, "The code's values beside the computed ones"),
    )
    blocks: list[Block] = [Text(_EXPLANATION)]
    blocks += [_grid(contents, frame, columns, caption) for frame, columns, caption in tables if len(frame)]
    return [Section("Validation of the maps", tuple(blocks))]


def _grid(contents: Contents, frame: pd.DataFrame, columns: Columns, caption: str) -> Grid:
    if len(frame) > _MOST_ROWS:
        frame, caption = frame.head(_MOST_ROWS), f"{caption}: the first {_MOST_ROWS:,} of {len(frame):,}"
    columns = {"load": ("Quantity", contents.title), **columns}
    cells = (map(write, frame[name].tolist()) for name, (_, write) in columns.items())
    return Grid(tuple(heading for heading, _ in columns.values()), tuple(zip(*cells, strict=True)), caption)
