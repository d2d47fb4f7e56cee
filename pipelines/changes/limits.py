"""The limits past which a run waits for approval."""

from collections.abc import Iterator

import pandas as pd

from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.changes.differences import CELSIUS
from loadatlas.pipelines.project.settings.run import PublishSettings


def broken_limits(changes: pd.DataFrame, limits: PublishSettings) -> Iterator[str]:
    """A sentence for each limit that the changes pass. A value that leaves zero passes any."""
    stations = changes[(changes["kind"] == "station") & changes["change"].notna()]
    in_celsius = stations["unit"] == CELSIUS
    moved = stations["change"] != 0
    for key, rows, column in (
        ("max_change_percent", stations[moved & ~in_celsius], "change_percent"),
        ("max_change_celsius", stations[moved & in_celsius], "change"),
    ):
        limit = getattr(limits, key)
        size = rows[column].abs().fillna(float("inf"))
        if limit is not None and (size > limit).any():
            worst = rows.iloc[int(size.argmax())]
            before, now = (
                shown(worst["previous_value"]),
                f"{shown(worst['value'])} {worst['unit']}".removesuffix(" 1"),
            )
            yield (
                f"{(size > limit).sum()} of the station values changed by more than {key} = {limit:g}; "
                f"{worst['load']} at {worst['station_id']} went from {before} to {now}."
            )
    if (limit := limits.max_rezoned_area_percent) is not None:
        areas = changes[changes["rezoned_area_percent"] > limit]
        for load, percent in zip(areas["load"], areas["rezoned_area_percent"], strict=True):
            yield f"{percent:.3g} % of the {load} map changed zone; max_rezoned_area_percent is {limit:g}."
