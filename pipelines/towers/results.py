"""Assessing the towers of one file, outside a run."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
from pydantic import ConfigDict, TypeAdapter, ValidationError

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import RecordSpec
from loadatlas.outputs.store.reading import StoredRun, open_run
from loadatlas.pipelines.base.settings import Settings
from loadatlas.pipelines.base.sheets.blocks import limit_state_row
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.project.settings.references import StationRef
from loadatlas.pipelines.project.settings.towers import TowerList, TowerSettings, TowerWind
from loadatlas.pipelines.references.places import characteristic_value
from loadatlas.pipelines.towers.batch import SiteWind, assess_listed, listed_towers
from loadatlas.pipelines.towers.reading.entries import named
from loadatlas.pipelines.towers.reading.tower_table import towers_of_table
from loadatlas.pipelines.towers.reading.winds import anemometer_of_files
from loadatlas.pipelines.towers.rows import Outcome, Row, tables_of
from loadatlas.pipelines.workspace.inputs import matching_files

_FLAGS = {
    "basic_speed_mps": "--basic-speed",
    "terrain": "--terrain",
    "height_m": "--anemometer-height",
    "station": "--station",
}


@dataclass(frozen=True, eq=False)
class TowerResults:
    """The tables of the same names that a run writes, and the warnings of reading the file."""

    tower_response: pd.DataFrame
    vortex_cycles: pd.DataFrame
    vortex_cycle_totals: pd.DataFrame
    fatigue: pd.DataFrame
    tower_verdicts: pd.DataFrame
    warnings: tuple[str, ...]
    outcomes: tuple[Outcome, ...] = ()
    """Each has the tower's sheet as ``calculation``."""

    def records(self) -> list[Row]:
        """One record per tower: its first mode and its verdict, then the higher modes and the details."""
        totals: dict[tuple[str, int], Row] = defaultdict(lambda: defaultdict(dict))
        columns = (self.vortex_cycle_totals[name].tolist() for name in self.vortex_cycle_totals)
        for tower, mode, grouping, label, exceedance, lock_in in zip(*columns, strict=True):
            totals[tower, mode][f"exceedance_by_{grouping}"][label] = exceedance
            totals[tower, mode][f"lock_in_by_{grouping}"][label] = lock_in
        modes, details = defaultdict(list), defaultdict(list)
        for row in _rows(self.tower_response.merge(self.vortex_cycles, on=["tower", "mode"], how="left")):
            del row["status_x"], row["status_y"]
            modes[row["tower"]].append(row | {"cycle_totals": dict(totals[row["tower"], row["mode"]])})
        for row in _rows(self.fatigue):
            details[row.pop("tower")].append(row)
        limits = {each.assessment.tower.name: _limit_rows(each) for each in self.outcomes}
        return [
            modes[name := row["tower"]][0]
            | row
            | limits.get(name, {})
            | {"notes": row["notes"].splitlines(), "higher_modes": modes[name][1:], "fatigue": details[name]}
            for row in _rows(self.tower_verdicts)
        ]


def _limit_rows(outcome: Outcome) -> Row:
    """Fatigue has its own rows."""
    sheet = outcome.assessment.limits
    return {
        "limit_states": [limit_state_row(s) for s in sheet.limit_states if not s.name.startswith("fatigue")],
        "not_applicable": [asdict(each) for each in sheet.exemptions],
        "not_checked": [asdict(gap) for gap in sheet.gaps],
    }


def _rows(frame: pd.DataFrame) -> list[Row]:
    rows: list[Row] = pa.Table.from_pandas(frame, preserve_index=False).to_pylist()
    return rows


class _AnyKeys(Settings):
    model_config = ConfigDict(extra="allow")


def assess_tower_file(
    path: Path | str,
    wind: Path | str | Sequence[Path | str] = (),
    *,
    basic_speed_mps: float | None = None,
    terrain: str | None = None,
    anemometer_height_m: float | None = None,
    station: str | None = None,
    spec: RecordSpec | None = None,
    run: Path | str | None = None,
) -> TowerResults:
    """Assess a table of towers or a TOML file. The arguments overrule what the file says.

    ``wind`` names files of one station's reports, by path or pattern, or a table of durations. ``spec`` says
    how to read them; without ``wind``, its table options are those of the table of towers. ``run`` is the
    results folder from which a tower at a site or a station takes its characteristic wind.
    """
    path, spec = Path(path), spec or RecordSpec()
    patterns = [Path(each) for each in ([wind] if isinstance(wind, Path | str) else wind)]
    overrides = _checked(TowerSettings, basic_speed_mps=basic_speed_mps, terrain=terrain)
    if basic_speed_mps is not None:
        overrides["wind_pressure_pa"] = None
    if patterns:
        keys = _checked(TowerWind, height_m=anemometer_height_m, station=station)
        overrides["wind"] = TowerWind(path=patterns[0], **keys)
    elif anemometer_height_m is not None or station is not None:
        raise InputError("--anemometer-height and --station describe the wind record. Add --wind.")

    if path.suffix.lower() == ".toml":
        keys = load_toml(path, _AnyKeys).model_extra or {}
        if keys.keys() & {"records", "stations"}:
            raise InputError.at(path, "this is a project file. Its towers are assessed by loadatlas run.")
        is_list = "towers" in keys
        entries = load_toml(path, TowerList).towers if is_list else (load_toml(path, TowerSettings),)
        towers, warnings = listed_towers(entries)
    else:
        towers, warnings = towers_of_table(path, None if patterns else spec.table)
    towers = [_overruled(tower, overrides) for tower in named(towers)]
    stored = None if run is None else open_run(run)

    def find_wind(keys: TowerWind) -> SiteWind:
        found = SiteWind()
        if keys.path is not None:
            files = list(dict.fromkeys(file for each in patterns or [keys.path] for file in _files(each)))
            found = SiteWind(anemometer_of_files(files, keys, spec if patterns else keys.record_spec()))
        elif keys.station is not None:
            found = _at_station(stored, keys.station)
        if keys.site is None:
            return found
        if stored is None:
            raise InputError.at(path, "a wind by lat and lon comes from a run's map. Add --run DIR.")
        return found.at_site(stored, keys.site)

    outcomes, refusals = assess_listed(towers, find_wind)
    for name, reason in refusals.items():
        raise InputError.at(path, f'tower "{name}": {reason}')
    tables = tables_of(outcomes)
    frames = {schema.name: frame for schema, frame in tables.items()}
    return TowerResults(**frames, warnings=tuple(warnings), outcomes=tuple(outcomes))


def _overruled(tower: TowerSettings, overrides: dict[str, Any]) -> TowerSettings:
    """Another wind record leaves the tower where it stands."""
    if "wind" in overrides and tower.wind and tower.wind.site:
        overrides = overrides | {"wind": overrides["wind"].model_copy(update=tower.wind.site.model_dump())}
    return tower.model_copy(update=overrides)


def _at_station(run: StoredRun | None, station: str) -> SiteWind:
    if run is None:
        note = f'The wind of station "{station}" is known only in a run, so it is not used here.'
        return SiteWind(notes=(note,))
    found = characteristic_value(run, StationRef(station=station), "wind")
    note = f'A stored run holds no reports, so no cycles are counted at station "{station}".'
    return SiteWind(None, found, (note, *filter(None, [found.warning])))


def _checked(model: type[Settings], **arguments: Any) -> dict[str, Any]:
    """The arguments that are given, held to the limits of the keys that they overrule."""
    given = {key: value for key, value in arguments.items() if value is not None}
    for key, value in given.items():
        try:
            given[key] = TypeAdapter(model.model_fields[key].rebuild_annotation()).validate_python(value)
        except ValidationError as error:
            limit = error.errors()[0]["msg"].removeprefix("Input ")
            raise InputError(f"{_FLAGS[key]} {limit}, not {value!r}.") from None
    return given


def _files(pattern: Path) -> list[Path]:
    if files := matching_files(pattern):
        return files
    if pattern.is_dir():
        raise InputError.at(pattern, f'this is a folder. For all its files, write "{pattern / "*"}".')
    raise InputError.at(pattern, "there is no such file. Check the path.")
