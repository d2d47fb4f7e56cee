"""Screening and reducing every station, with its neighbours' verdicts taken in."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from loadatlas.pipelines.records.network.ahead import Ahead
from loadatlas.pipelines.records.network.batches import results
from loadatlas.pipelines.records.network.review import review
from loadatlas.pipelines.records.network.station import Reduced, Reduction, Station, method_of
from loadatlas.pipelines.workspace.workspace import Workspace


def screen_and_reduce(
    workspace: Workspace, stations: Mapping[str, Station], places: pd.DataFrame, ahead: Ahead
) -> dict[str, Reduced]:
    """Each station's rows and flags. ``places`` is the stations table."""
    method, cache = method_of(workspace), workspace.cache
    jobs = {name: method.reduction(station, cache) for name, station in stations.items()}
    made = _reduce(workspace, {name: job for name, job in jobs.items() if job.key not in ahead})
    reduced = {name: ahead.get(job.key) or made[name] for name, job in jobs.items()}
    verdicts = review(workspace, stations, {name: each.suspects for name, each in reduced.items()}, places)

    # News at one station costs another nothing, unless it changes what is set aside there.
    again = {}
    for name, found in verdicts.items():
        if condemned := tuple(flag for flag in found if flag.action == "set_aside"):
            key = cache.key(jobs[name].key, [(flag.variable, flag.time.tolist()) for flag in condemned])
            again[name] = replace(jobs[name], key=key, verdicts=condemned)
    reduced |= _reduce(workspace, again)
    heard = {
        name: replace(reduced[name], flags=reduced[name].flags + found) for name, found in verdicts.items()
    }
    return reduced | heard


def _reduce(workspace: Workspace, jobs: Mapping[str, Reduction]) -> dict[str, Reduced]:
    names = list(jobs)

    def note(fresh: list[int]) -> None:
        workspace.note_recomputed([names[position] for position in fresh])

    return dict(zip(names, results(workspace, list(jobs.values()), "stations", note), strict=True))
