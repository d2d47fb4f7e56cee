"""The maxima or peaks of one load, as a matrix with one row per station."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.store.reading import RunTables
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.extremes.models import TextArray
from loadatlas.stats.extremes.names import OK


@dataclass(frozen=True, eq=False)
class Samples:
    load: str
    unit: str
    is_minimum: bool
    is_positive: bool
    station_ids: TextArray
    status: TextArray
    """ok, or why the station's record cannot give this load."""
    values: FloatArray
    """NaN-padded."""
    years: FloatArray
    """When each block was: its year plus (month − 1)/12. NaN for peaks and where it is not known."""
    blocks_per_year: FloatArray
    observed_years: FloatArray
    threshold: FloatArray
    peak_years: FloatArray | None = None
    """For dated peaks, the year of each, counted from July so that a winter's storms stay together."""

    @property
    def storm_years(self) -> FloatArray:
        """When each value came, for telling which ones the stations share."""
        return self.years if self.peak_years is None else self.peak_years

    def frame(self, columns: Mapping[str, object], repeats: int = 1) -> pd.DataFrame:
        """A table of this load with ``repeats`` rows per station."""
        return pd.DataFrame(
            {"station_id": np.repeat(self.station_ids, repeats), "load": self.load, **columns}
        )

    def by_block(self) -> FloatArray:
        """The values with one column per year or month. An undated value gets a column to itself."""
        station, place = np.nonzero(np.isfinite(self.values))
        when = self.years[station, place]
        blocks, column = np.unique(
            np.where(np.isnan(when), -1 - np.arange(len(when)), when), return_inverse=True
        )
        aligned = np.full((len(self.values), len(blocks)), np.nan)
        aligned[station, column] = self.values[station, place]
        return aligned

    def annual(self) -> "Samples":
        """The extreme of each year. Of monthly blocks, only years with all twelve count."""
        values, years = self.values.copy(), np.floor(self.years)
        for row in np.flatnonzero(self.blocks_per_year > 1):
            months = pd.Series(values[row]).groupby(years[row])
            extremes = (months.min() if self.is_minimum else months.max())[months.count() == 12]
            values[row], years[row] = np.nan, np.nan
            values[row, : len(extremes)], years[row, : len(extremes)] = extremes, extremes.index
        count = np.isfinite(values).sum(axis=1).astype(float)
        return replace(
            self, values=values, years=years, blocks_per_year=np.ones(len(count)), observed_years=count
        )


def loads_to_fit(tables: RunTables) -> dict[str, pd.DataFrame]:
    """The rows of ``station_loads`` for each load, indexed by station."""
    if not tables.has("station_loads"):
        return {}
    listed = tables.table("station_loads")
    # A station with records and ready-made maxima may be listed twice; the usable row counts.
    listed = listed.assign(failed=listed["status"] != OK).sort_values(["station_id", "failed"], kind="stable")
    listed = listed.drop_duplicates(["station_id", "load"]).set_index("station_id")
    return {str(load): stations for load, stations in listed.groupby("load")}


def gather(load: str, stations: pd.DataFrame, table: pd.DataFrame | None) -> Samples:
    """One load's part of ``maxima`` or ``peaks``, for the stations that ``loads_to_fit`` lists."""
    if table is None:
        table = pd.DataFrame({"station_id": [], "load": [], "value": []})
    rows = table[table["load"] == load]
    codes, ids = pd.factorize(rows["station_id"])
    station = stations.index.get_indexer(pd.Index(ids))[codes]
    rows, station = rows[station >= 0], station[station >= 0]
    place = rows.groupby(station).cumcount().to_numpy(dtype=np.intp)

    def matrix(name: str) -> FloatArray:
        spread = np.full((len(stations), place.max(initial=0) + 1), np.nan)
        if name in rows:
            spread[station, place] = rows[name].to_numpy(dtype=float, na_value=np.nan)
        return spread

    if is_peaks := "threshold" in rows:
        rows = rows.assign(peak_year=(rows["time"] + pd.Timedelta(days=184)).dt.year)
    quantity = QUANTITIES[load]
    values = matrix("value")
    per_year = stations["blocks_per_year"].to_numpy(dtype=float, na_value=1)
    observed = stations["observed_years"].to_numpy(dtype=float, na_value=np.nan)
    return Samples(
        load=load,
        unit=quantity.unit,
        is_minimum=quantity.is_minimum,
        is_positive=quantity.is_positive,
        station_ids=stations.index.to_numpy(dtype=object),
        status=stations["status"].to_numpy(dtype=object),
        values=values,
        years=matrix("year") + np.nan_to_num(matrix("month") - 1) / 12,
        blocks_per_year=per_year,
        observed_years=observed if is_peaks else np.isfinite(values).sum(axis=1) / per_year,
        threshold=matrix("threshold")[:, 0],
        peak_years=matrix("peak_year") if is_peaks else None,
    )


def places_of(tables: RunTables, samples: Samples) -> pd.DataFrame:
    """The latitude, longitude and elevation of each station, in order. Half a position counts as none."""
    stations = tables.table("stations").set_index("station_id")[["latitude", "longitude", "elevation_m"]]
    return stations.dropna(subset=["latitude", "longitude"]).reindex(samples.station_ids)
