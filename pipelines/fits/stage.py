"""The stage that fits every load at every station."""

from collections import Counter

from loadatlas.datasets.tables import read_table
from loadatlas.outputs.tables import fits as schemas
from loadatlas.pipelines.fits import change, estimation
from loadatlas.pipelines.fits.samples import Samples, gather, loads_to_fit
from loadatlas.pipelines.fits.section import fits_section
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.extremes.intervals.levels import Levels, return_levels
from loadatlas.stats.extremes.models import Fits


def fit_network(workspace: Workspace) -> None:
    """Add ``station_values``, ``fit_parameters`` and the diagnostic tables that each load asks for."""
    maxima, peaks = (workspace.table(name) if workspace.has(name) else None for name in ("maxima", "peaks"))
    loads = loads_to_fit(workspace)
    for load, stations in loads.items():
        settings = workspace.project.loads.fit_settings(load)
        _fit_load(workspace, gather(load, stations, peaks if settings.uses_peaks else maxima), settings)
        if settings.tests_change:
            _test_change(workspace, gather(load, stations, maxima).annual(), settings)
    if loads:
        workspace.add_section(fits_section(workspace))


def _fit_load(workspace: Workspace, samples: Samples, settings: FitSettings) -> None:
    seed = workspace.project.seed
    fits, levels = _fits_and_levels(workspace, samples, settings)
    parameters = estimation.parameter_rows(samples, fits, levels)
    workspace.add(schemas.STATION_VALUES, estimation.value_rows(samples, fits, levels))
    workspace.add(schemas.FIT_PARAMETERS, parameters)
    if settings.pooling == "none":
        workspace.add(schemas.GOODNESS_OF_FIT, estimation.goodness_rows(samples, fits, seed))
    if settings.uses_peaks:
        workspace.add(schemas.THRESHOLD_DIAGNOSTICS, estimation.threshold_rows(samples))
    if settings.compare:
        workspace.add(schemas.MODEL_COMPARISON, estimation.comparison_rows(samples, settings, seed))
    if doubts := Counter(filter(None, parameters["note"])):
        workspace.warn(
            f"{samples.load}: {doubts.total()} of {fits.ok.sum()} fits have a note in fit_parameters. "
            f"The commonest: {doubts.most_common(1)[0][0]}."
        )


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
        covariate = change.covariate_by_year(table, source.column, annual.years)
        workspace.add(
            schemas.COVARIATE_FITS, change.covariate_rows(annual, settings, source.column, covariate)
        )
