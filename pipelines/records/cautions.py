"""What the first stage refuses or warns of, once it has seen the whole network."""

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Mapping

import pandas as pd

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.quality.findings import Flag
from loadatlas.design.loads.catalogue import family_of
from loadatlas.pipelines.records.network.station import (
    Reduced,
    Station,
    families_of,
    ruling,
)
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.wording import some


def check_stations(workspace: Workspace, station_ids: Collection[str], recorded: Collection[str]) -> None:
    if not station_ids:
        skipped = next(iter(workspace.records[-1].skipped_files.values()), "")
        cause = f"every file was skipped. The first: {skipped}" if skipped else "its files hold no values."
        raise InputError.at(workspace.project_file, f"no station has records, as {cause}")
    _warn_of_respelled(workspace, station_ids)
    for number, overrule in enumerate(workspace.project.quality.overrule, 1):
        # A station may be absent today only because its file was skipped.
        if overrule.station not in recorded and workspace.project.on_bad_file == "stop":
            cause = (
                f'[[records]] holds no station "{overrule.station}". {suggestion(overrule.station, recorded)}'
            )
            raise InputError.at(workspace.project_file, f"quality.overrule[{number}]: {cause}")


def _warn_of_respelled(workspace: Workspace, station_ids: Collection[str]) -> None:
    """A slip of the keyboard would otherwise part one record into two shorter ones."""
    spellings: dict[str, list[str]] = {}
    for name in station_ids:
        spellings.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), []).append(name)
    if alike := [" and ".join(f'"{name}"' for name in names) for names in spellings.values() if names[1:]]:
        workspace.warn(
            f"These are read as separate stations: {some(alike)}. If they are one, spell it one way."
        )


def warn_of_missing_loads(
    workspace: Workspace, stations: Mapping[str, Station], ready_made: pd.DataFrame
) -> None:
    held = {name for each in stations.values() for _, share in each.holdings for name in share.counts}
    covered = families_of(held) | {family_of(load) for load in ready_made["load"].unique()}
    covered |= {family_of(table.load) for table in workspace.project.station_values}
    for family in workspace.project.loads.named:
        if family not in covered:
            found = f" They hold {', '.join(sorted(held))}." if held else ""
            workspace.warn(f"[loads.{family}] is set, but no file gives {family}.{found}")
    if empty := [name for name, each in stations.items() if not each.count(held)]:
        workspace.warn(f"The files of these stations hold no values: {some(empty)}.")


def warn_of_unused_winds(workspace: Workspace, reduced: Mapping[str, Reduced]) -> None:
    stations = defaultdict(list)
    for name, each in reduced.items():
        for kind in each.left_out:
            stations[kind].append(name)
    for (variable, averaging_s), names in stations.items():
        words = "with no stated averaging time" if averaging_s is None else f"averaged over {averaging_s:g} s"
        workspace.warn(
            f"{variable} {words} is not used at {some(names)}: winds of different kinds do not mix, "
            "and another kind has the better record there."
        )


def warn_of_idle_overrules(workspace: Workspace, flags: Mapping[str, list[Flag]]) -> None:
    for number, overrule in enumerate(workspace.project.quality.overrule, 1):
        covers = ruling(overrule).covers
        acted_on = (
            flag
            for flag in flags.get(overrule.station, [])
            if (flag.action == "kept" if overrule.action == "keep" else flag.check == "user")
        )
        if not any(covers(flag.variable, flag.time, flag.value).any() for flag in acted_on):
            what = "flag to overrule" if overrule.action == "keep" else "value in use"
            workspace.warn(
                f"quality.overrule[{number}] changes nothing: {overrule.station} has no {what} at that time."
            )
