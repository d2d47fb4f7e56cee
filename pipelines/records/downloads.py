"""Downloading the records that ``[[fetch]]`` names."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from loadatlas.datasets.download.mirror import Server, mirror
from loadatlas.datasets.download.selection import Selection
from loadatlas.datasets.download.transfer import DownloadError
from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.base.log import LOGGER
from loadatlas.pipelines.base.progress import Bars, progress_bars
from loadatlas.pipelines.project.model import Project
from loadatlas.pipelines.project.settings.records import FetchSettings, read_fetch_tables

_MOST_FAILURES_SHOWN = 5


def fetch_project(project: Project | Path | str, *, progress: bool = False) -> pd.DataFrame:
    """Bring a project's downloads up to date. See ``fetch_records``."""
    tables = project.fetch if isinstance(project, Project) else read_fetch_tables(Path(project))
    if not tables:
        raise InputError("the project has no [[fetch]] table. Add one, with a country, a box or stations.")
    return fetch_records(tables, progress=progress)


def fetch_records(tables: Sequence[FetchSettings], *, progress: bool = False) -> pd.DataFrame:
    """One row per file: source, station_id, path, and status (downloaded, unchanged or absent).

    If any file fails, the others are still fetched and kept, and then a RunError is raised.
    """
    with progress_bars(progress) as bars:
        files = pd.concat([_fetch(table, bars) for table in tables], ignore_index=True)
    failed = files[files["status"] == "failed"]
    if len(failed):
        shown = failed.head(_MOST_FAILURES_SHOWN)
        causes = [
            f"  {path.name}: {error}" for path, error in zip(shown["path"], shown["error"], strict=True)
        ]
        summary = f"{len(failed):,} of {len(files):,} files could not be fetched."
        raise RunError("\n".join([f"{summary} Earlier copies are untouched; fetch again later.", *causes]))
    return files[["source", "station_id", "path", "status"]]


def _fetch(table: FetchSettings, bars: Bars) -> pd.DataFrame:
    selection = Selection(
        table.country, table.box, table.stations, table.variables, table.min_years, table.first_year
    )
    server = Server(table.base_url, table.timeout_s, table.retries)
    try:
        files = mirror(table.source, selection, table.folder / table.source, server, bars.collect)
    except DownloadError as error:
        raise RunError(str(error)) from None
    if (files["status"] == "absent").all():
        cause = f"{table.base_url} has none of the {len(files):,} chosen files of {table.source}."
        raise RunError(f"{cause} Choose other stations or years; if none works, its layout has changed.")
    counts = ", ".join(f"{count:,} {status}" for status, count in files["status"].value_counts().items())
    LOGGER.info("%s: %s.", table.source, counts)
    return files.assign(source=table.source)
