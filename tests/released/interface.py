"""Prints what programs can rely on, one fact to a line: names, arguments, flags, keys, columns and routes.

At a release, save its output as tests/released/<commit>.txt.
"""

import dataclasses
import inspect
import typing
from pathlib import Path
from pkgutil import resolve_name

import typer
from pydantic import BaseModel

import loadatlas.pipelines
from loadatlas.outputs.tables import all_schemas
from loadatlas.pipelines.cli.app import build_app
from loadatlas.pipelines.project.model import Project

# The names that the manual shows outside loadatlas.pipelines.
DOCUMENTED = {
    "stats": "fit_maxima",
    "stats.extremes.cautions": "cautions",
    "stats.extremes.fitting": "fit_peaks",
    "stats.extremes.intervals.levels": "return_levels",
    "stats.regional.region": "analyse_region",
    "stats.reliability.families": "Normal Gumbel",
    "stats.reliability.general": "solve_limit_state",
    "stats.samples.regression": "fit_curve",
    "stats.trends.covariate": "fit_with_covariate",
    "design.actions.combinations": "Action dbn_combinations en1990_combinations envelope",
    "design.actions.dead": "Layer roof_load surveyed_load",
    "design.actions.factors": (
        "combination_factor shared_combination_factor roof_with_snow_factor dbn_362_factor"
    ),
    "design.actions.imposed": "floor_load crane_load",
    "design.loads.dbn2006.snow": "limit_factor altitude_factor roof_coefficient",
    "design.loads.dbn2006.wind": "speed_mps altitude_factor",
    "design.loads.en1991.snow": "roof_coefficient",
    "design.materials.dbn_v_1_2_14": "law_behind_code_value",
    "pipelines.checks.checking": "check_file",
    "pipelines.checks.results": "CheckResult",
    "pipelines.fits.models": "stored_fits",
    "pipelines.fits.plots": "plot_fit plot_station",
    "pipelines.fits.settings": "FitSettings",
    "pipelines.fits.single.analysis": "SeriesFit fit_file",
    "pipelines.flows.scheduled": "refresh",
    "pipelines.loads.codes": "site_design_values",
    "pipelines.loads.seasons": "plot_seasons season_figure",
    "pipelines.maps.site": "site_values",
    "pipelines.maps.sites.details": "site_details",
    "pipelines.materials.assessment": "assess_material",
    "pipelines.reading.observations": "read_observations",
    "pipelines.records.downloads": "fetch_project",
    "pipelines.reliability.problems": "Reliability assess_reliability_file",
    "pipelines.run.summary": "RunSummary",
    "pipelines.towers.results": "TowerResults assess_tower_file",
}


def python_facts():
    names = [f"{module}.{name}" for module, names in DOCUMENTED.items() for name in names.split()]
    for name in [*names, *(f"pipelines.{name}" for name in loadatlas.pipelines.__all__)]:
        thing = resolve_name(f"loadatlas.{name}")
        yield f"name {name}"
        if isinstance(thing, type) and issubclass(thing, BaseModel):
            yield from (f"field {name} {field}" for field in thing.model_fields)
        elif isinstance(thing, type) and name.startswith("pipelines."):  # Results: read, never built.
            fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
            yield from (f"field {name} {field.name}" for field in fields)
        elif callable(thing):
            for position, argument in enumerate(inspect.signature(thing).parameters.values()):
                yield f"argument {name} {argument.name}"
                if argument.kind is argument.POSITIONAL_OR_KEYWORD:
                    yield f"position {name} {position} {argument.name}"
                if argument.default is argument.empty and "VAR" not in argument.kind.name:
                    yield f"needs {name} {argument.name}"


def command_facts():
    for name, command in typer.main.get_command(build_app()).commands.items():
        yield f"command {name}"
        for option in command.params:
            flags = [flag for flag in (*option.opts, *option.secondary_opts) if flag.startswith("-")]
            yield from (f"flag {name} {flag}" for flag in flags)


def key_facts(annotation, path=(), within=()):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel) and annotation not in within:
        annotation.model_rebuild()
        for name, field in annotation.model_fields.items():
            key = (*path, field.alias or name)
            yield f"key {'.'.join(key)}"
            yield from key_facts(field.annotation, key, (*within, annotation))
    for inner in typing.get_args(annotation):
        yield from key_facts(inner, path, within)


def column_facts():
    for table in all_schemas().values():
        yield from (f"column {table.name} {each.name} {each.type}" for each in table.columns)


def route_facts():
    stored = Path(__file__).parent.parent / "stored_runs" / "format_1"
    api = loadatlas.pipelines.create_api(stored)
    for path, methods in api.openapi()["paths"].items():
        for method, route in methods.items():
            yield f"route {method} {path}"
            yield from (f"parameter {method} {path} {each['name']}" for each in route.get("parameters", ()))


def facts():
    return {*python_facts(), *command_facts(), *key_facts(Project), *column_facts(), *route_facts()}


if __name__ == "__main__":
    print("\n".join(sorted(facts())))
