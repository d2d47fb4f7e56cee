"""Screening and reducing every station, with its neighbours' verdicts taken in."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from loadatlas.pipelines.records.network.batches import results
from loadatlas.pipelines.records.network.review import review
from loadatlas.pipelines.records.network.station import (
    Reduced,
    Reduction,
    Station,
    used_variables,
)
from loadatlas.pipelines.workspace.workspace import Workspace


def screen_and_reduce(
    workspace: Workspace, stations: Mapping[str, Station], places: pd.DataFrame
) -> dict[str, Reduced]:
    """Each station's rows and flags. ``places`` is the stations table."""
    loads, variables, cache = workspace.project.loads, used_variables(workspace.project), workspace.cache
    settings = cache.key(loads.model_dump(mode="json"), sorted(variables))
    jobs = {
        name: Reduction(cache.key("reduced", station.key, settings), station, variables, loads)
        for name, station in stations.items()
    }
    reduced = _reduce(workspace, jobs)
    verdicts = review(workspace, stations, {name: each.suspects for name, each in reduced.items()}, places)

    # News at one station costs another nothing, unless it changes what is set aside there.
    again = {}
    for name, found in verdicts.items():
        if condemned := tuple(flag for flag in found if flag.action == "set_aside"):
            key = cache.key(jobs[name].key, [(flag.variable, flag.time.tolist()) for flag in condemned])
            again[name] = replace(jobs[name], key=key, verdicts=condemned)
    reduced |= _reduce(workspace, again)
    return {name: replace(each, flags=each.flags + verdicts.get(name, [])) for name, each in reduced.items()}


def _reduce(workspace: Workspace, jobs: Mapping[str, Reduction]) -> dict[str, Reduced]:
    names = list(jobs)

    def note(fresh: list[int]) -> None:
        workspace.note_recomputed([names[position] for position in fresh])

    return dict(zip(names, results(workspace, list(jobs.values()), "stations", note), strict=True))
