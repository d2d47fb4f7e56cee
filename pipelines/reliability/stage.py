"""The stages for ``[[targeted_loads]]``, ``[[reliability]]`` and ``[[service_life]]``."""

from functools import partial

import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.outputs.sections import Block, Grid, Section, Text
from loadatlas.outputs.tables.assessments.reliability import (
    RELIABILITY,
    RELIABILITY_ESTIMATES,
    RELIABILITY_YEARS,
    SERVICE_LIFE,
    TARGETED_LOADS,
)
from loadatlas.outputs.tables.maps import STATION_LAYERS
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.fits.models import stored_fits
from loadatlas.pipelines.references.requirements import require_distinct
from loadatlas.pipelines.reliability import report
from loadatlas.pipelines.reliability.lives import service_lives
from loadatlas.pipelines.reliability.problems import solve
from loadatlas.pipelines.reliability.targets import targeted_loads
from loadatlas.pipelines.reliability.temperatures import station_months
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.errors import RefusalError

_MOST_PLOTS = 4


def target_loads(workspace: Workspace) -> None:
    entries = workspace.project.targeted_loads
    require_distinct(workspace.project_file, "[[targeted_loads]]", [each.load for each in entries], "load")
    blocks: list[Block] = []
    for settings in entries:
        try:
            fits = stored_fits(workspace, settings.load)
        except InputError as error:
            cause = f"[[targeted_loads]] needs laws fitted to [[records]] or [[maxima]], but {error}"
            raise InputError.at(workspace.project_file, cause) from None
        table = targeted_loads(fits.models, settings).assign(station_id=list(fits.station_ids))
        workspace.add(TARGETED_LOADS, table)
        for layer, column, unit in (
            ("targeted", "value", "Pa"),
            ("reliability_index", "characteristic_index", "1"),
        ):
            rows = table.assign(load=f"{settings.load}_{layer}", value=table[column], unit=unit)
            workspace.add(STATION_LAYERS, rows[STATION_LAYERS.names].dropna())
        if len(unreached := table[fits.models.ok & (table["status"] != "ok")]):
            reason = unreached["status"].iloc[0]
            workspace.warn(
                f"targeted {settings.load} load, at {len(unreached)} of {len(table)} stations: {reason}."
            )
        if len(bare := table[(fits.models.zero_share == 1) & (table["value"] > 0)]):
            workspace.warn(
                f"targeted {settings.load} load, at {len(bare)} of {len(table)} stations: the record has no "
                f"{settings.load}. Their {bare['value'].iloc[0]:.0f} Pa is the reserve that the reference "
                "member needs under its own weight, and allows nothing for a rarer winter."
            )
        blocks += report.targeted_blocks(settings, table)
    workspace.add_section(Section("Reliability-targeted loads", tuple(blocks)))


def assess_reliability(workspace: Workspace) -> None:
    entries = workspace.project.reliability
    names = [each.name or f"reliability {k}" for k, each in enumerate(entries, 1)]
    require_distinct(workspace.project_file, "[[reliability]]", names)
    blocks: list[Block] = []
    for position, (name, settings) in enumerate(zip(names, entries, strict=True)):
        row = {"name": name, "kind": settings.kind, "life_years": settings.life_years, "status": "ok"}
        try:
            result = solve(
                settings, name, workspace, workspace.project.seed, partial(station_months, workspace)
            )
        except (InputError, RefusalError) as error:
            row["status"] = str(error)
            blocks.append(_refusal(workspace, name, error))
        else:
            row |= vars(result)
            workspace.add(RELIABILITY_ESTIMATES, pd.DataFrame(map(vars, result.estimates)).assign(name=name))
            if result.by_year:
                workspace.add(RELIABILITY_YEARS, pd.DataFrame(map(vars, result.by_year)).assign(name=name))
            for warning in result.warnings:
                workspace.warn(f"{name}: {warning}")
            blocks += report.blocks(settings, result)
            blocks += report.life_pictures(settings, result, workspace) if position < _MOST_PLOTS else ()
        workspace.add(RELIABILITY, pd.DataFrame([row], columns=RELIABILITY.names))
    workspace.add_section(Section("Reliability", tuple(blocks)))


def assess_service_life(workspace: Workspace) -> None:
    entries = workspace.project.service_life
    require_distinct(workspace.project_file, "[[service_life]]", [each.name for each in entries])
    blocks: list[Block] = []
    for settings in entries:
        rows = pd.DataFrame(
            {"name": settings.name, "kind": settings.kind, "gamma_percent": settings.gamma_percent}
        )
        try:
            found = service_lives(workspace, settings)
        except (InputError, RefusalError) as error:
            if isinstance(error, InputError) and settings.path is not None:
                raise
            rows["status"] = str(error)
            blocks.append(_refusal(workspace, settings.name, error))
        else:
            rows = rows.assign(**vars(found) | {"warnings": ""}, life=found.lives, status="ok")
            for warning in found.warnings:
                workspace.warn(f"{settings.name}: {warning}")
            cells = tuple(
                (shown(gamma), shown(life)) for gamma, life in rows[["gamma_percent", "life"]].to_numpy()
            )
            blocks.append(
                Grid(("share that lasts, %", f"life, {found.unit}"), cells, f"{settings.name}: {found.basis}")
            )
        workspace.add(SERVICE_LIFE, rows.reindex(columns=SERVICE_LIFE.names))
    workspace.add_section(Section("Service life", tuple(blocks)))


def _refusal(workspace: Workspace, name: str, error: Exception) -> Text:
    workspace.warn(message := f"{name}: {error}")
    return Text(message, is_warning=True)
