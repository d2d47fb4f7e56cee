"""The evidence on how good the maps are."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from loadatlas.outputs.report.wording import unit_text
from loadatlas.outputs.sections import Block, Grid, Section, Text
from loadatlas.outputs.tables.maps import CODE_COMPARISON, MAP_VALIDATION, ZONE_OUTLIERS
from loadatlas.outputs.tables.surfaces import MAP_SCORES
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
_SCORES_EXPLANATION = (
    "The next tables take the errors of the published maps apart. Close neighbours vouch for each other, so "
    "leaving out whole blocks of stations comes nearer the error in a gap of the network. Mind the number of "
    "stations: among 100, a bound that truly holds at 90 % shows 84 to 96 % by chance."
)
_HELD_OUT = {"stations": "every tenth station", "blocks": "whole blocks"}
_BANDS = {
    "elevation_m": ("m", "Height", "Errors by height"),
    "nearest_km": ("km", "Distance", "Errors by the distance to the nearest station that was left in"),
}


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
_SCORES: Columns = {
    "held_out": ("Left out", _HELD_OUT.__getitem__),
    "n_stations": ("Stations", "{:,}".format),
    **{name: _VALIDATION[name] for name in ("unit", "mae", "bias", "coverage")},
}
_COVARIATES: Columns = {
    "without": ("Covariate", str),
    "unit": ("Unit", _unit),
    "mae": ("Mean absolute error without it", _error),
    "published_mae": ("With it", _error),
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
    return [Section("Validation of the maps", (*blocks, *_score_blocks(contents)))]


def _score_blocks(contents: Contents) -> Iterator[Block]:
    if (scores := contents[MAP_SCORES]).empty:
        return
    is_published, is_whole = scores["without"].fillna("") == "", scores["band"] == "all"
    whole, is_folded = scores[is_published & is_whole], scores["load"].nunique() > 1
    yield Text(_SCORES_EXPLANATION)
    yield replace(_grid(contents, whole, _SCORES, "Errors over all stations"), is_folded=is_folded)
    for band, (unit, heading, caption) in _BANDS.items():
        if len(rows := scores[is_published & (scores["band"] == band)]):
            spans = [
                f"{_span(low, high)} {unit}" for low, high in zip(rows["low"], rows["high"], strict=True)
            ]
            grid = _grid(contents, rows.assign(span=spans), {"span": (heading, str), **_SCORES}, caption)
            yield replace(grid, is_folded=is_folded)
    if len(rows := scores[~is_published & is_whole]):
        usual = whole[whole["held_out"] == "stations"].set_index("load")["mae"]
        rows = rows.assign(published_mae=rows["load"].map(usual))
        yield _grid(contents, rows, _COVARIATES, "What each covariate adds")


def _span(low: float, high: float) -> str:
    if pd.isna(low):
        return f"under {high:g}"
    return f"from {low:g}" if pd.isna(high) else f"{low:g} to {high:g}"


def _grid(contents: Contents, frame: pd.DataFrame, columns: Columns, caption: str) -> Grid:
    if len(frame) > _MOST_ROWS:
        frame, caption = frame.head(_MOST_ROWS), f"{caption}: the first {_MOST_ROWS:,} of {len(frame):,}"
    columns = {"load": ("Quantity", contents.title), **columns}
    cells = (map(write, frame[name].tolist()) for name, (_, write) in columns.items())
    return Grid(tuple(heading for heading, _ in columns.values()), tuple(zip(*cells, strict=True)), caption)
