"""The ``stations`` table: each station of the run with its name and position."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import Site
from loadatlas.datasets.stations import read_stations
from loadatlas.outputs.tables.records import STATIONS
from loadatlas.pipelines.workspace.watching import is_set
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.wording import some


def read_station_list(workspace: Workspace) -> pd.DataFrame:
    """All that ``[stations]`` lists, by station id."""
    settings = workspace.project.stations
    if settings is None:
        return pd.DataFrame(columns=STATIONS.names).set_index("station_id")
    notes: list[str] = []
    lists = [read_stations(path, settings.table_options(), notes) for path in workspace.files(settings.path)]
    for note in notes:
        workspace.warn(note)
    listed = pd.concat(lists)[STATIONS.names].drop_duplicates(["station_id", "latitude", "longitude"])
    if (twice := listed["station_id"].duplicated()).any():
        names = some(listed["station_id"][twice].tolist())
        raise InputError.at(settings.path, f"the lists give two positions for {names}. Keep one of each.")
    return listed.set_index("station_id")


def station_table(
    workspace: Workspace, listed: pd.DataFrame, station_ids: Sequence[str], sites: Sequence[Site] = ()
) -> pd.DataFrame:
    """One row for each of these stations, from the list, or else from the ``sites`` that its files give."""
    entries = _entries(listed.index.tolist(), station_ids)
    examples = some(listed.index[:2].tolist())
    if own := {site.station_id: site for site in sites if site.station_id not in entries}:
        from_files = pd.DataFrame(map(asdict, own.values()))[STATIONS.names].set_index("station_id")
        listed = pd.concat([listed, from_files]) if len(listed) else from_files
        entries |= {name: name for name, site in own.items() if not pd.isna(site.latitude)}
    table = listed.reindex([entries.get(name, name) for name in station_ids]).reset_index(drop=True)
    table.insert(0, "station_id", pd.Series(station_ids, dtype=str))
    table["name"] = table["name"].mask(table["name"].isna() | (table["name"] == ""), table["station_id"])
    _warn_of_unplaced(workspace, table, examples if len(entries) < len(station_ids) else "")
    return table


def _warn_of_unplaced(workspace: Workspace, table: pd.DataFrame, listed_examples: str) -> None:
    """A map names the stations that it leaves off, but cannot tell why a whole list fails to match."""
    settings, lacking = workspace.project.stations, table[["latitude", "longitude"]].isna().any(axis=1)
    if settings and lacking.any() and (not is_set(workspace.project, "map") or lacking.all()):
        hint = f" The list's ids read like: {listed_examples}." if listed_examples else ""
        workspace.warn(
            f"{settings.path} gives no position for {some(table['station_id'][lacking].tolist())}. Such a "
            f"station is fitted, but not mapped or compared with neighbours.{hint}"
        )


def warn_of_unrecorded(workspace: Workspace, listed: pd.DataFrame, station_ids: Sequence[str]) -> None:
    """Name the listed stations that have no records, unless the list is a catalogue of many more."""
    if len(listed) <= 2 * len(station_ids) and not workspace.project.station_values:
        matched = set(_entries(names := listed.index.tolist(), station_ids).values())
        if unrecorded := [name for name in names if name not in matched]:
            workspace.warn(f"No file holds records of these listed stations: {some(unrecorded)}.")


def _entries(listed: list[str], station_ids: Sequence[str]) -> dict[str, str]:
    """Each station's id in the list. Spreadsheets drop leading zeros and file names change case."""
    exact, alike = set(listed), defaultdict(list)
    entries = {name: name for name in station_ids if name in exact}
    if len(entries) < len(station_ids):
        for name in exact - set(entries):
            alike[_loose(name)].append(name)
    for name in station_ids:
        if name not in entries and len(found := alike[_loose(name)]) == 1:
            entries[name] = found[0]
    return entries


def _loose(station_id: str) -> str:
    return station_id.casefold().lstrip("0")
