"""Warnings on how the records were used."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from loadatlas.design.loads.anemometer import STANDARD_AVERAGING_S
from loadatlas.design.loads.catalogue import family_of
from loadatlas.pipelines.loads.families.common import HOLDS_THE_RECORD
from loadatlas.stats.wind.spacing import HOUR_S, usual_loss

_GUMBEL_50 = 2.592
"""Standard deviations from the mean of Gumbel maxima to their 50-year value."""
_FAR_BELOW = 0.9
"""As a ratio of pressures."""
_LEAST_YEARS = 10


def record_cautions(
    maxima: pd.DataFrame | None, dropped: pd.DataFrame | None, station_loads: pd.DataFrame | None
) -> Iterator[str]:
    """One line for each kind of refusal, assumption and lost extreme, however many stations it concerns."""
    if station_loads is not None:
        refused = station_loads[station_loads["status"] != "ok"]
        families = refused["load"].map(family_of)
        for (_, status), rows in refused.groupby([families, "status"]):
            yield f"No {_loads(rows)} at {_stations(rows)}: {status}."
    if maxima is not None:
        yield from _assumptions(maxima[maxima["derived"] != ""])
    if dropped is not None and len(dropped):
        for load, rows in dropped[dropped["reason"].str.endswith(HOLDS_THE_RECORD)].groupby("load"):
            yield (
                f"The most extreme {load} at {_stations(rows)} lies in a poorly observed block and is not "
                "fitted. See dropped_blocks; a lower min_coverage keeps more blocks."
            )


def monthly_cautions(maxima: pd.DataFrame, characteristic: pd.DataFrame) -> Iterator[str]:
    """Months are fitted as one population. Where storms have a season, the yearly maxima give more."""
    for load, rows in maxima[maxima["month"].notna()].groupby("load"):
        years = rows.groupby(["station_id", "year"])["value"].agg(["max", "size"])
        yearly = years.loc[years["size"] == 12, "max"].groupby("station_id").agg(["mean", "std", "size"])
        fitted = characteristic[characteristic["load"] == load].set_index("station_id")["value"]
        ratio = fitted.reindex(yearly.index) / (yearly["mean"] + _GUMBEL_50 * yearly["std"])
        is_low = (ratio ** (1 if load == "wind" else 2) < _FAR_BELOW) & (yearly["size"] >= _LEAST_YEARS)
        if is_low.any():
            yield (
                f"At {_stations(yearly[is_low].reset_index())}, monthly maxima give a 50-year {load} up to "
                f"{100 * (1 - ratio[is_low].min()):.0f} % below that of the yearly ones. "
                'There block = "year" is safer.'
            )


def _assumptions(derived: pd.DataFrame) -> Iterator[str]:
    for origin, rows in derived[derived["load"] == "snow"].groupby("derived"):
        yield f"{len(rows)} snow maxima at {_stations(rows)} are derived {origin}."
    if len(rows := derived[derived["derived"].str.startswith("means of unstated duration")]):
        yield (
            f"The averaging time of the wind at {_stations(rows)} is not stated, and is taken as 10 minutes. "
            "Set averaging_s for wind_speed under [[records]]."
        )


def spacing_cautions(maxima: pd.DataFrame, correction: str) -> Iterator[str]:
    """What was added for the peaks between wind reports, and what is still missed."""
    if "report_spacing_h" not in maxima:
        return
    spaced, words = maxima[maxima["report_spacing_h"].notna()], []
    if len(rows := spaced[spaced["correction_factor"] > 1]):
        words.append(
            f"{len(rows)} {_loads(rows)} maxima at {_stations(rows)} are raised by up to "
            f"{100 * (rows['correction_factor'].max() - 1):.0f} % for the peaks between reports (see "
            'correction_factor in maxima; spacing_correction = "none" turns this off).'
        )
    winds = maxima[maxima["load"].isin(spaced["load"].unique())]
    densest_h = winds["report_spacing_h"].fillna(0).groupby(winds["station_id"]).min()
    if correction == "hourly" and len(rows := densest_h[densest_h >= 1].reset_index()):
        words.append(
            f"The wind at {_stations(rows)} is that of hourly reports. An unbroken record of 10-minute means "
            f"would give about {100 * np.expm1(usual_loss(HOUR_S, STANDARD_AVERAGING_S)):.0f} % more "
            'pressure, which spacing_correction = "continuous" under [loads.wind] adds.'
        )
    if words:
        yield " ".join(words)


def _loads(rows: pd.DataFrame) -> str:
    *others, last = sorted(rows["load"].unique())
    return f"{', '.join(others)} or {last}" if others else str(last)


def _stations(rows: pd.DataFrame) -> str:
    ids = rows["station_id"].unique()
    return f"station {ids[0]}" if len(ids) == 1 else f"{len(ids)} stations ({ids[0]} among them)"
