"""The first stage of a run: from files to screened records, and from those to the loads' samples."""

from loadatlas.outputs.tables.records import QUALITY_FLAGS, STATIONS
from loadatlas.pipelines.loads.gathering import add_reduced
from loadatlas.pipelines.records import cautions
from loadatlas.pipelines.records.flags import flag_table, report_flags
from loadatlas.pipelines.records.maxima.entering import add_maxima, beside_records
from loadatlas.pipelines.records.maxima.reading import read_maxima
from loadatlas.pipelines.records.network.ahead import read_files
from loadatlas.pipelines.records.network.reduction import screen_and_reduce
from loadatlas.pipelines.records.network.station import recorded_stations
from loadatlas.pipelines.records.origins import add_record_files
from loadatlas.pipelines.records.places import read_station_list, station_table, warn_of_unrecorded
from loadatlas.pipelines.workspace.workspace import Workspace


def read_network(workspace: Workspace) -> None:
    """Add ``stations``, ``quality_flags``, ``maxima`` and the other tables that the loads make of records."""
    listed = read_station_list(workspace)
    ready_made, sites = read_maxima(workspace)
    inventory, ahead = read_files(workspace)
    stations = recorded_stations(workspace, inventory)
    station_ids = sorted({*stations, *ready_made["station_id"]})
    cautions.check_stations(workspace, station_ids, stations)
    places = station_table(workspace, listed, station_ids, [*sites, *inventory.sites])
    workspace.add(STATIONS, places)
    add_record_files(workspace, inventory)

    reduced = screen_and_reduce(workspace, stations, places, ahead)
    rows = beside_records(ready_made, {name: each.rows for name, each in reduced.items()})
    ready_made = add_reduced(workspace, rows, ready_made)
    flags = {name: each.flags for name, each in reduced.items()}
    for station_id, flag in add_maxima(workspace, ready_made):
        flags.setdefault(station_id, []).append(flag)
    workspace.add(QUALITY_FLAGS, table := flag_table(flags))
    report_flags(workspace, table)

    for note in inventory.notes:
        workspace.warn(note)
    warn_of_unrecorded(workspace, listed, station_ids)
    cautions.warn_of_missing_loads(workspace, stations, ready_made)
    cautions.warn_of_unused_winds(workspace, reduced)
    cautions.warn_of_idle_overrules(workspace, flags)
