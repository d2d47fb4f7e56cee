"""A comparison of two runs in words, for the terminal and the report."""

from collections.abc import Iterator

import pandas as pd

from loadatlas.outputs.sections import Block, Grid, Section, Text
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.changes.comparison import Comparison
from loadatlas.pipelines.changes.differences import differ
from loadatlas.pipelines.changes.losses import WHOLE
from loadatlas.wording import some

_MOST_ROWS = 40
_MOST_LOSSES = 500
_MOST_NAMES = 8
_HEADINGS = {
    "station_id": "Station",
    "load": "Load",
    "previous_value": "Before",
    "value": "Now",
    "unit": "Unit",
    "change_percent": "Change, %",
    "previous_zone_value": "Zone before",
    "zone_value": "Zone now",
    "cause": "Cause",
}
_LOSSES = {
    "station": "lost {} value",
    "position": "lost or changed {} position",
    "record": "got a shorter record",
    "years": "lost years",
    "history": "got other values for past years",
}


def loss_sentences(losses: pd.DataFrame) -> list[str]:
    """A sentence for each kind of loss at the stations, with their names and one example."""
    sentences = []
    for kind, words in _LOSSES.items():
        if (rows := losses[losses["kind"] == kind]).empty:
            continue
        names, first = rows["station_id"].unique().tolist(), rows.iloc[0]
        who = f"Station {names[0]}" if len(names) == 1 else f"{len(names):,} stations"
        listed = "" if len(names) == 1 else f": {some(names, _MOST_NAMES)}"
        load = "" if pd.isna(first["load"]) else f" ({first['load']})"
        sentences.append(
            f"{who} {words.format('its' if len(names) == 1 else 'their')}{listed}. "
            f"At {names[0]}{load}, {first['detail']}."
        )
    return sentences


def whole_losses(losses: pd.DataFrame) -> list[str]:
    """A sentence for each load or map that is lost. A cause that several share is given once."""
    sentences, causes = [], set()
    for detail in losses.loc[losses["kind"].isin(WHOLE), "detail"]:
        what, _, cause = detail.partition(": ")
        sentences.append(f"{what} too." if cause and cause in causes else detail)
        causes.add(cause)
    return sentences


def summary_sentences(comparison: Comparison) -> list[str]:
    span = f"from run {comparison.old_id} to {comparison.new_id}"
    heading = f"No value or zone changed {span}." if comparison.changes.empty else f"Changes {span}:"
    return [heading, *(f"  {each}" for each in (*_by_load(comparison.changes), *_makings(comparison)))]


def changes_section(comparison: Comparison) -> Section:
    blocks: list[Block] = [Text(sentence.strip()) for sentence in summary_sentences(comparison)]
    if len(losses := comparison.losses):
        blocks += [Text(each, is_warning=True) for each in (*whole_losses(losses), *loss_sentences(losses))]
        rows = tuple(tuple(map(shown, row)) for row in losses.head(_MOST_LOSSES).itertuples(index=False))
        caption = f"What was lost: {len(rows):,} of the {len(losses):,} rows of the losses table"
        blocks.append(Grid(("Kind", "Station", "Load", "Detail"), rows, caption, is_folded=True))
    stations = comparison.changes[comparison.changes["kind"] == "station"]
    if len(stations):
        size = stations["change_percent"].fillna(stations["change"]).abs()
        largest = stations.loc[size.sort_values(ascending=False, na_position="first").index[:_MOST_ROWS]]
        rows = tuple(tuple(map(shown, row)) for row in largest[list(_HEADINGS)].itertuples(index=False))
        caption = (
            f"The {len(rows)} largest of {len(stations)} changes at stations; the changes table has all."
        )
        blocks.append(Grid(tuple(_HEADINGS.values()), rows, caption if len(rows) < len(stations) else ""))
    return Section("Changes since the previous run", tuple(blocks))


def _by_load(changes: pd.DataFrame) -> Iterator[str]:
    for load, rows in changes.groupby("load", sort=False):
        stations = rows[rows["kind"] == "station"]
        valued, zoned = stations.dropna(subset="value"), stations.dropna(subset="zone_value")
        revalued = differ(valued["previous_value"], valued["value"]).sum()
        rezoned = differ(zoned["previous_zone_value"], zoned["zone_value"]).sum()
        parts = [f"new value at {revalued} station{'' if revalued == 1 else 's'}"]
        if lost := (stations["previous_value"].notna() & stations["value"].isna()).sum():
            parts.append(f"value lost at {lost}")
        if rezoned:
            parts.append(f"new zone at {rezoned}")
        for area in rows[rows["kind"] == "area"].to_dict("records"):
            parts.append(f"new value over {area['changed_area_km2']:,.0f} km²")
            parts.append(
                f"new zone over {area['rezoned_area_km2']:,.0f} km² ({area['rezoned_area_percent']:.3g} %)"
            )
        named = sorted({name for cause in rows["cause"] for name in cause.split(", ")})
        yield f"{load}: {', '.join(parts)}. Cause: {', '.join(named)}."


def _makings(comparison: Comparison) -> Iterator[str]:
    provenance = comparison.provenance
    unread = set(provenance.unread)
    if differing := [path for path in provenance.inputs if path not in unread]:
        yield f"Inputs that differ: {some(differing)}."
    if unread:
        yield f"Inputs that are no longer read: {some(provenance.unread)}."
    if provenance.settings:
        yield f"Settings that differ: {some(provenance.settings)}."
    if provenance.is_new_software:
        yield "The version of loadatlas or of one of its libraries differs."
