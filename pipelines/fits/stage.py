"""The stage that fits every load at every station."""

from collections import Counter
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.tables import read_table
from loadatlas.design.loads.catalogue import family_of
from loadatlas.outputs.tables import fits as schemas
from loadatlas.outputs.tables.loads import DENSITY_CALIBRATION
from loadatlas.outputs.tables.networks import MODEL_CHOICE, NETWORK_CHECKS
from loadatlas.pipelines.fits import change, estimation
from loadatlas.pipelines.fits.network.checks import Check, check_law, check_trend, table_of
from loadatlas.pipelines.fits.network.reference import Moved, moved_to_reference_year, without_trend
from loadatlas.pipelines.fits.network.snowless import fill_rare
from loadatlas.pipelines.fits.samples import Samples, gather, loads_to_fit, places_of
from loadatlas.pipelines.fits.section import fits_section
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.extremes import rare
from loadatlas.stats.extremes.intervals.levels import Levels, return_levels
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import OK


def fit_network(workspace: Workspace) -> None:
    """Add the values, the fitted laws and their checks, and the tables that each load asks for."""
    maxima, peaks = (workspace.table(name) if workspace.has(name) else None for name in ("maxima", "peaks"))
    loads = loads_to_fit(workspace)
    blocks = {load: gather(load, stations, maxima) for load, stations in loads.items()}
    for load, moved in _in_reference_years(workspace, blocks).items():
        settings = workspace.project.loads.fit_settings(load)
        samples = moved.samples if isinstance(moved, Moved) else moved
        samples = gather(load, loads[load], peaks) if settings.uses_peaks else samples
        trend = check_trend(blocks[load], settings)
        has_trend = any(each.is_finding for each in trend) and not settings.uses_peaks
        steady = without_trend(samples, settings) if has_trend else samples
        checks = _fit_load(workspace, samples, steady, settings, moved if isinstance(moved, Moved) else None)
        _add_checks(workspace, load, trend + checks)
        if settings.tests_change:
            _test_change(workspace, blocks[load].annual(), settings)
    if loads:
        workspace.add_section(fits_section(workspace))


def _in_reference_years(workspace: Workspace, blocks: dict[str, Samples]) -> dict[str, Samples | Moved]:
    """Each load's block extremes, moved where a year is set. A year that suits no load of its table stops."""
    found: dict[str, Samples | Moved] = dict(blocks)
    refusals = {}
    for load, samples in blocks.items():
        settings = workspace.project.loads.fit_settings(load)
        if settings.reference_year is not None and (estimation.record_status(samples, settings) == OK).any():
            try:
                found[load] = moved_to_reference_year(samples, settings)
            except RefusalError as reason:
                refusals[load] = f"reference_year cannot be used for {load}: {reason}"
    served = {family_of(load) for load, each in found.items() if isinstance(each, Moved)}
    for load, refusal in refusals.items():
        if family_of(load) not in served:
            remedy = f"Change it under {table_of(load)}, or leave it out."
            raise InputError.at(workspace.project_file, f"{refusal}. {remedy}")
        workspace.warn(f"{refusal}. That load has no values.")
        found[load] = replace(
            blocks[load], status=np.where(blocks[load].status == OK, refusal, blocks[load].status)
        )
    return found


def _fit_load(
    workspace: Workspace, samples: Samples, steady: Samples, given: FitSettings, moved: Moved | None
) -> list[Check]:
    """Add the load's tables, and return the checks of its law.

    The law is chosen and judged on ``steady``, because a trend passes for a light tail.
    """
    seed = workspace.project.seed
    settings = _chosen(workspace, steady, given) if given.distribution == "auto" else given
    fits, levels = _fits_and_levels(workspace, samples, settings)
    _add_values(workspace, samples, settings, (fits, levels), moved)
    if settings.uses_peaks:
        workspace.add(schemas.THRESHOLD_DIAGNOSTICS, estimation.threshold_rows(samples))
    if settings.compare:
        workspace.add(schemas.MODEL_COMPARISON, estimation.comparison_rows(samples, settings, seed))
    if settings.pooling != "none":
        return []
    workspace.add(schemas.GOODNESS_OF_FIT, goodness := estimation.goodness_rows(samples, fits, seed))
    if steady is samples:
        return check_law(samples, fits, goodness["anderson_darling_p"].to_numpy(float), given, seed)
    fits = estimation.fit_samples(steady, settings, settings.distribution, settings.estimator)
    p_values = estimation.goodness_rows(steady, fits, seed)["anderson_darling_p"].to_numpy(float)
    checks = check_law(steady, fits, p_values, given, seed)
    return [replace(each, summary=f"with the trend taken out, {each.summary}") for each in checks]


def _add_values(
    workspace: Workspace,
    samples: Samples,
    settings: FitSettings,
    fitted: tuple[Fits, Levels],
    moved: Moved | None,
) -> None:
    """Add the levels and the laws, with the rarely snowy stations and the errors that no fit can see."""
    parameters = estimation.parameter_rows(samples, *fitted)
    if doubts := Counter(filter(None, parameters["note"])):
        workspace.warn(
            f"{samples.load}: {doubts.total()} of {fitted[0].ok.sum()} fits have a note in fit_parameters. "
            f"The commonest: {doubts.most_common(1)[0][0]}."
        )
    filled = fill_rare(samples, settings, *fitted, places_of(workspace, samples), workspace.project.seed)
    for message in [*filled.warnings, *([moved.account()] if moved else [])]:
        workspace.warn(f"{samples.load}: {message}")

    density = _density_errors(workspace, samples)
    own, shared = np.hypot(density, moved.errors if moved else 0)
    levels = filled.levels.widened(np.hypot(own, shared), is_relative=samples.is_positive)
    values, periods = estimation.value_rows(samples, filled.fits, levels), len(levels.return_period_years)
    size = values["value"] if samples.is_positive else values["value"] * 0 + 1
    values["shared_error"] = np.repeat(shared, periods) * size
    values.loc[np.repeat(filled.is_rare, periods), "method"] = rare.METHOD
    workspace.add(schemas.STATION_VALUES, values)

    laws = {name: getattr(filled.fits, name) for name in ("location", "scale", "shape", "status")}
    parameters = parameters.assign(
        **laws,
        reference_year=moved.year if moved else None,
        trend_per_year=moved.trend.slope if moved else None,
        density_error=np.hypot(*density),
    )
    if filled.is_rare.any():
        parameters.loc[filled.is_rare, "method"] = rare.METHOD
        parameters.loc[filled.is_rare, "note"] = filled.notes
    workspace.add(schemas.FIT_PARAMETERS, parameters)


def _density_errors(workspace: Workspace, samples: Samples) -> FloatArray:
    """Each station's own relative error and its shared one."""
    if not workspace.has(DENSITY_CALIBRATION.name):
        return np.zeros((2, len(samples.values)))
    rows = workspace.table(DENSITY_CALIBRATION.name)
    errors = rows[rows["load"] == samples.load].set_index("station_id")[["own_error", "shared_error"]]
    return errors.reindex(samples.station_ids).to_numpy(float, na_value=0).T


def _chosen(workspace: Workspace, samples: Samples, given: FitSettings) -> FitSettings:
    # The candidates include pooling, whose libraries are slow to import.
    from loadatlas.pipelines.fits.network.choice import choose_model

    position = places_of(workspace, samples)[["latitude", "longitude"]].to_numpy(float).T
    settings, rows = choose_model(samples, given, position, workspace.project.seed)
    workspace.add(MODEL_CHOICE, rows)
    if settings.distribution != given.law:
        chosen = rows[rows["is_chosen"]].iloc[0]
        lost = rows["n_stations"].iloc[0] - chosen["n_stations"]
        workspace.warn(
            f'{samples.load}: distribution = "auto" chose {chosen["distribution"]} by {chosen["method"]}, as '
            f"{chosen['reason']} (see model_choice). To keep that model, set {_keys(settings)}."
            + f" It gives no value at {lost} of Gumbel's stations; their status says why."
            * bool(lost > 0)
        )
    return settings


def _keys(settings: FitSettings) -> str:
    pooling = f', pooling = "{settings.pooling}" and unbiased_shape = true' * (settings.pooling != "none")
    return f'distribution = "{settings.distribution}"{pooling}'


def _add_checks(workspace: Workspace, load: str, checks: list[Check]) -> None:
    if checks:
        rows = pd.DataFrame([{"load": load, **asdict(each)} for each in checks])
        workspace.add(NETWORK_CHECKS, rows[NETWORK_CHECKS.names])
    findings = [each for each in checks if each.is_finding]
    for each in findings:
        is_blurred = findings[0].check == "trend" and each.check != "trend"
        workspace.warn(f"{load}: {each.summary}{' Deal with the trend first.' * is_blurred}")
    if workspace.project.loads.fit_settings(load).distribution == "auto":
        for each in checks:
            if each.is_in_doubt:
                workspace.warn(f"{load}: {each.summary}")


def _fits_and_levels(workspace: Workspace, samples: Samples, settings: FitSettings) -> tuple[Fits, Levels]:
    if settings.pooling != "none":
        # Only pooling needs scipy's optimiser and trees, which are slow to import.
        from loadatlas.pipelines.fits.pooling import pooled_fits

        return pooled_fits(workspace, samples, settings)
    fits = estimation.fit_samples(samples, settings, settings.distribution, settings.estimator)
    count, seed = settings.bootstrap_samples, workspace.project.seed
    return fits, return_levels(fits, settings.return_periods, settings.interval, samples=count, seed=seed)


def _test_change(workspace: Workspace, annual: Samples, settings: FitSettings) -> None:
    if settings.trends:
        workspace.add(schemas.TRENDS, change.trend_rows(annual, settings))
        workspace.add(schemas.COVARIATE_FITS, change.covariate_rows(annual, settings, "year", annual.years))
    if source := settings.covariate:
        table = read_table(workspace.track(source.path), source.table_options())
        covariate, notes = change.covariate_by_year(table, source.column, annual.years)
        for note in notes:
            workspace.warn(note)
        workspace.add(
            schemas.COVARIATE_FITS, change.covariate_rows(annual, settings, source.column, covariate)
        )
