"""From a station's value back through its fit, its maxima and its flags to its files."""

from collections.abc import Iterator
from datetime import date
from pathlib import PurePosixPath

import pandas as pd

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES, families, family_of
from loadatlas.pipelines.explain.steps import Step, Tables
from loadatlas.pipelines.loads.values.derived import source_of

_CORRECTED = "correction_factor"
_EXPOSURE = ("anemometer_height_m", "terrain", "roughness_m", "averaging_factor", "gust_factor")


def station_steps(tables: Tables, station_id: str, load: str) -> Iterator[Step]:
    """The steps behind the station's own value. A load that follows from another leads on to that one."""
    trail = _Trail(tables, station_id, load)
    if len(layer := trail.rows("station_layers")):
        yield trail.step("station_layers", "The station's own value", layer)
        yield from _behind_a_layer(trail)
        return
    levels, fit = trail.rows("station_values"), trail.rows("fit_parameters")
    if len(levels):
        levels = levels.sort_values("return_period_years", key=lambda years: years != CHARACTERISTIC_YEARS)
    yield trail.step("station_values", "The station's own return levels, with 95 % intervals", levels)
    if len(fit):
        yield from _behind_a_fit(trail, fit)
    elif (source := source_of(load)) and _has_origin(tables, station_id, source, load):
        unit = QUANTITIES[source].unit
        closing = tables.rows("closing_temperatures", station_id=station_id)
        is_change = QUANTITIES[load].source is None
        how = "less the closing temperature of the other half-year" if is_change else "by the code's formula"
        note = f"{load} is not fitted here. It follows from {source}, in {unit}, {how}."
        yield trail.step("derivation", "Derivation", closing if is_change else pd.DataFrame(), note)
        yield from station_steps(tables, station_id, source)
    elif len(status := trail.rows("station_loads")):
        yield trail.step("station_loads", "What the record can give", status)
        yield from _behind_the_maxima(trail)
    else:
        yield _files(trail, [load], "The value was given ready-made, so there is no fit behind it.")


class _Trail:
    def __init__(self, tables: Tables, station_id: str, load: str) -> None:
        self.tables, self.station_id, self.load = tables, station_id, load

    def rows(self, name: str) -> pd.DataFrame:
        return self.tables.rows(name, station_id=self.station_id, load=self.load)

    def step(self, name: str, title: str, rows: pd.DataFrame, *notes: str) -> Step:
        return Step(name, self.load, self.station_id, title, rows.reset_index(drop=True), notes)

    def if_any(self, name: str, title: str, rows: pd.DataFrame | None = None) -> Iterator[Step]:
        if len(rows := self.rows(name) if rows is None else rows):
            yield self.step(name, title, rows)


def _has_origin(tables: Tables, station_id: str, source: str, load: str) -> bool:
    """Of two loads that follow from each other, the one that was fitted or given ready-made came first."""
    if _is_given(tables, station_id, load):
        return False
    is_fitted = len(tables.rows("fit_parameters", station_id=station_id, load=source)) > 0
    return is_fitted or _is_given(tables, station_id, source)


def _is_given(tables: Tables, station_id: str, load: str) -> bool:
    """Whether the station's value stands in a file of ``[[station_values]]``."""
    settings = tables.run.manifest["settings"].get("station_values", ())
    if load not in [each["load"] for each in settings]:
        return False
    values = tables.rows("station_values", station_id=station_id, load=load)
    return len(values) > 0 and bool(values["n_blocks"].isna().all())


def _behind_a_layer(trail: _Trail) -> Iterator[Step]:
    targets = trail.tables.rows("targeted_loads", station_id=trail.station_id)
    for source in targets["load"].unique() if len(targets) else ():
        if trail.load.startswith(f"{source}_"):
            note = (
                f'It follows from the law fitted to {source}. "characteristic" is that law\'s 50-year value.'
            )
            yield trail.step(
                "targeted_loads", "The reliability target", targets[targets["load"] == source], note
            )
            yield from station_steps(trail.tables, trail.station_id, source)
            return
    variables = ["wind_speed", "wind_gust", "wind_direction"]
    yield _flags(trail, variables)
    yield _files(trail, variables, "The value is counted in the whole screened record of wind, not fitted.")


def _behind_a_fit(trail: _Trail, fit: pd.DataFrame) -> Iterator[Step]:
    tables = trail.tables
    yield trail.step("fit_parameters", "The fitted law", fit)
    choices = tables.rows("model_choice", load=trail.load)
    yield from trail.if_any("model_choice", "The laws that were compared over the network", choices)
    yield from trail.if_any("regional_stations", "The station within its region, with which it is pooled")
    yield from trail.if_any("goodness_of_fit", "Tests of the fit; a small p-value speaks against it")
    yield from trail.if_any("trends", "Tests for change over time")
    if len(checks := tables.rows("network_checks", load=trail.load)):
        found = checks.loc[checks["is_finding"], ["check", "summary"]]
        yield from trail.if_any("network_checks", "What the whole network says of this model", found)
    if len(peaks := trail.rows("peaks")):
        yield trail.step(
            "peaks", "The peaks that were fitted, the most severe first", _by_severity(trail, peaks)
        )
    yield from _behind_the_maxima(trail)


def _behind_the_maxima(trail: _Trail) -> Iterator[Step]:
    quantity = QUANTITIES[trail.load]
    if len(maxima := trail.rows("maxima")):
        title = "The extreme of each block, the most severe first"
        yield trail.step("maxima", title, _by_severity(trail, maxima), *_corrections(trail, maxima))
    yield from trail.if_any("density_calibration", "How loads from depths were calibrated")
    dropped = trail.rows("dropped_blocks")
    yield trail.step("dropped_blocks", "The blocks that were left out", dropped, *["None."] * dropped.empty)
    # Ready-made maxima may have been given as any load of the family, such as gusts for a pressure.
    related = families().get(family_of(trail.load), {trail.load: quantity})
    given_as = [name for name in related if name == trail.load or not len(_own_fit(trail, name))]
    variables = [*quantity.variables, *quantity.also_reads, *given_as]
    yield _flags(trail, variables)
    files = _files(trail, variables)
    yield files if len(files.rows) else _files(trail, [*variables, *related])


def _own_fit(trail: _Trail, load: str) -> pd.DataFrame:
    return trail.tables.rows("fit_parameters", station_id=trail.station_id, load=load)


def _by_severity(trail: _Trail, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.sort_values("value", ascending=QUANTITIES[trail.load].is_minimum, kind="stable")


def _corrections(trail: _Trail, maxima: pd.DataFrame) -> Iterator[str]:
    for origin, count in maxima["derived"][maxima["derived"].fillna("") != ""].value_counts().items():
        yield f"{count} of the {len(maxima)} are derived: {origin}."
    if _CORRECTED not in maxima:
        trail.tables.lacks("the factor by which each maximum was corrected")
    elif len(factors := maxima[_CORRECTED][maxima[_CORRECTED].fillna(1) != 1]):
        span = " to ".join(dict.fromkeys(f"{each:.3f}" for each in (factors.min(), factors.max())))
        yield f"{len(factors)} of the {len(maxima)} include a correction, by a factor of {span}."
    settings = trail.tables.run.manifest["settings"].get("loads", {}).get(family_of(trail.load)) or {}
    own = [each for each in settings.get("anemometers") or () if each["station"] == trail.station_id]
    for each in (settings, *own):
        if keys := ", ".join(f"{key} = {each[key]}" for key in _EXPOSURE if each.get(key)):
            since = "" if each.get("since", str(date.min)) == str(date.min) else f" from {each['since']}"
            whose = "The project" if each is settings else "This station's entry"
            yield f"{whose} corrects the winds to the standard exposure{since} by: {keys}."


def _flags(trail: _Trail, variables: list[str]) -> Step:
    flags = trail.tables.rows("quality_flags", station_id=trail.station_id, variable=variables)
    title = "The values that quality control set aside or doubted"
    return trail.step("quality_flags", title, flags, *["None."] * flags.empty)


def _files(trail: _Trail, variables: list[str], *notes: str) -> Step:
    tables, title = trail.tables, "The files, with the XXH3-128 hash of each"
    if tables.run.has("station_files"):
        files = tables.rows("station_files", station_id=trail.station_id, variable=variables)
        return trail.step("station_files", title, files, *notes)
    tables.lacks("which files each station's values came from")
    inputs = pd.DataFrame(tables.run.manifest["inputs"].items(), columns=["path", "hash"])
    named = inputs[
        [PurePosixPath(path).name.partition(".")[0] == trail.station_id for path in inputs["path"]]
    ]
    which = "the inputs that bear its name" if len(named) else "all the run's inputs"
    note = f"The run did not record this station's files. These are {which}."
    return trail.step("inputs", title, named if len(named) else inputs, *notes, note)
