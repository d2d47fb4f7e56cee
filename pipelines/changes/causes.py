"""Whether data, settings or software lie behind a change."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from loadatlas.design.loads.catalogue import family_of
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.changes.differences import KEYS, differ

Manifest = Mapping[str, Any]

_SHAPE_EVERY_LOAD = ("seed", "on_bad_file", "stations", "records", "maxima", "station_values", "quality")
_SHAPE_OTHER_LAYERS = ("loads", "materials", "targeted_loads", "towers")
_NO_EFFECT = ("name", "simulated", "compute", "publish", "fetch")


@dataclass(frozen=True)
class Provenance:
    """How the makings of two runs differ."""

    inputs: tuple[str, ...]
    """The input files whose content is new, changed or gone."""
    settings: tuple[str, ...]
    """The keys of the project file that differ, such as ``loads.snow.method``."""
    is_new_software: bool
    paths: tuple[str, ...] = ()
    """The keys that name other files. They change a value only if the content differs too."""
    unread: tuple[str, ...] = ()
    """Those of ``inputs`` that the newer run did not read: they are gone, or it had no use for them."""

    def has_setting_under(self, *tables: str, or_path: bool = False) -> bool:
        keys = (*self.settings, *self.paths) if or_path else self.settings
        return any(f"{key}.".startswith(f"{table}.") for key in keys for table in tables)


def provenance_between(old: Manifest, new: Manifest) -> Provenance:
    known, present = set(old["inputs"].values()), set(new["inputs"].values())
    inputs = [path for path, digest in new["inputs"].items() if old["inputs"].get(path, digest) != digest]
    inputs += [path for path, digest in new["inputs"].items() if digest not in known]
    inputs += [path for path, digest in old["inputs"].items() if digest not in present]
    found = _differing_keys(old["settings"], new["settings"])
    keys = [key for key in found if key.split(".")[0] not in _NO_EFFECT]
    paths = tuple(key for key in keys if key.endswith(".path"))
    settings = tuple(key for key in keys if key not in paths)
    is_new_software = old["code_version"] != new["code_version"]
    unread = tuple(path for path in inputs if path not in new["inputs"])
    return Provenance(tuple(dict.fromkeys(inputs)), settings, is_new_software, paths, unread)


def _differing_keys(old: Any, new: Any, prefix: str = "") -> Iterator[str]:
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new) and dict in map(type, new):
        old, new = (dict(enumerate(each, 1)) for each in (old, new))
    if isinstance(old, dict) and isinstance(new, dict):
        # Defaults are stored too, so a key on one side alone came with a release, unless it names a
        # variable or a load.
        for key in new:
            if key in old:
                yield from _differing_keys(old[key], new[key], f"{prefix}{key}.")
        if prefix == "loads.":
            yield from (f"loads.{family}" for family in sorted(old.keys() ^ new.keys()))
        if old.keys() != new.keys() and prefix.endswith("variables."):
            yield prefix.rstrip(".")
    elif old != new:
        yield prefix.rstrip(".")


def causes(changes: pd.DataFrame, old: RunTables, new: RunTables, provenance: Provenance) -> list[str]:
    """For each row, the causes that the evidence leaves standing."""
    if changes.empty:
        return []
    resampled = _with_other_maxima(old, new) if provenance.inputs else set()
    resampled_families = {family for _, family in resampled}
    is_area = changes["kind"] == "area"
    on_map = is_area | differ(changes["previous_zone_value"], changes["zone_value"])
    found = []
    for station_id, load, is_mapped in zip(changes["station_id"], changes["load"], on_map, strict=True):
        family = family_of(load)
        tables = (*_SHAPE_EVERY_LOAD, *((f"loads.{family}",) if family else _SHAPE_OTHER_LAYERS))
        by_settings = provenance.has_setting_under(*tables, *(("map",) if is_mapped else ()))
        has_new_sample = family in resampled_families if is_mapped else (station_id, family) in resampled
        by_data = bool(provenance.inputs) and (has_new_sample or not family or not by_settings)
        named = {"data": by_data, "settings": by_settings, "software": provenance.is_new_software}
        # What is left is a setting that the comparison passes over, such as a path to another file.
        found.append(", ".join(name for name, holds in named.items() if holds) or "settings")
    return found


def _with_other_maxima(old: RunTables, new: RunTables) -> set[tuple[str, str]]:
    """The stations and families of loads whose fitted samples differ."""
    samples = [
        run.table("maxima")[[*KEYS, "year", "month", "value"]] for run in (old, new) if run.has("maxima")
    ]
    if not samples:
        return set()
    unmatched = pd.concat(samples).drop_duplicates(keep=False)
    return set(zip(unmatched["station_id"], map(family_of, unmatched["load"]), strict=True))
