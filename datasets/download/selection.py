"""Choosing stations from an archive's list."""

from dataclasses import dataclass

import pandas as pd

from loadatlas.datasets.errors import InputError, suggestion

# An id becomes part of a file name and of an address.
_SAFE_ID = r"[A-Za-z0-9][A-Za-z0-9_-]{0,31}"


@dataclass(frozen=True)
class Selection:
    """The stations that lie in both the countries and the box, and those named."""

    countries: tuple[str, ...] = ()
    box: tuple[float, float, float, float] | None = None
    """West, south, east and north, in degrees."""
    stations: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()
    min_years: int = 0
    first_year: int = 0

    def named(self, listed: pd.DataFrame) -> "pd.Series[bool]":
        ids = listed["station_id"]
        for unknown in sorted(set(self.stations) - set(ids)):
            raise InputError(f'NOAA lists no station "{unknown}". {suggestion(unknown, ids, most=3)}')
        return ids.isin(self.stations)

    def in_region(self, listed: pd.DataFrame) -> "pd.Series[bool]":
        inside = pd.Series(bool(self.countries or self.box), index=listed.index)
        for unknown in sorted(set(self.countries) - set(listed["country"])):
            remedy = "Its codes are FIPS, not ISO: UP is Ukraine, UK Britain. Or give the country's name."
            raise InputError(f'NOAA lists no station in the country "{unknown}". {remedy}')
        if self.countries:
            inside &= listed["country"].isin(self.countries)
        if self.box:
            west, south, east, north = self.box
            past_west, before_east = listed["longitude"] >= west, listed["longitude"] <= east
            inside &= (past_west & before_east) if west <= east else (past_west | before_east)
            inside &= listed["latitude"].between(south, north)
        return inside


def usable(listed: pd.DataFrame) -> pd.DataFrame:
    """A station list with one row for each well-formed id."""
    return listed[listed["station_id"].str.fullmatch(_SAFE_ID)].drop_duplicates("station_id")
