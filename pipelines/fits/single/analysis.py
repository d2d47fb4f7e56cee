"""The function behind ``loadatlas fit``."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from loadatlas.datasets.samples.series import FileSeries, read_series
from loadatlas.datasets.tables import TableOptions
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.pipelines.fits import change, estimation
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.fits.single.doubts import doubts_about, unasked_trend
from loadatlas.pipelines.fits.single.sampling import Sampler
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.extremes.intervals.delta import standard_errors
from loadatlas.stats.extremes.intervals.levels import return_levels
from loadatlas.stats.extremes.models import Fits, checked_periods
from loadatlas.stats.extremes.names import OK

_FROM_PARAMETERS = (
    *("distribution", "method", "interval", "unit"),
    *("location", "scale", "shape", "zero_share", "blocks_per_year", "is_minimum"),
)
_REMEDIES = {
    "too few years": "A fit needs a longer record; --min-years lowers the limit.",
    "too few values above": "Nearly every year is zero, so fit a longer record or a neighbour's.",
    "too few peaks": "Lower the threshold.",
    "no peaks": "Lower the threshold.",
    "no regular": "Check the values, or fit gumbel, which has no shape.",
    "no usable": "Check the highest values, or fit gumbel, which has no shape.",
    "the return period": "Lower the threshold.",
    "the lognormal": "Choose another distribution.",
}


@dataclass(frozen=True, eq=False)
class SeriesFit:
    """The fit of one series. Its tables have the columns of a run's tables; those not asked for are None."""

    n: int
    location: float
    scale: float
    shape: float
    return_period_years: float
    return_level: float
    lower: float
    upper: float
    distribution: str
    method: str
    interval: str
    column: str
    unit: str
    zero_share: float
    blocks_per_year: float
    is_minimum: bool
    location_se: float
    scale_se: float
    shape_se: float
    levels: pd.DataFrame
    goodness_of_fit: pd.DataFrame
    model_comparison: pd.DataFrame | None
    threshold_diagnostics: pd.DataFrame | None
    trends: pd.DataFrame | None
    covariate_fits: pd.DataFrame | None
    warnings: tuple[str, ...]
    model: Fits = field(repr=False)
    """A batch of one, for other levels and for probabilities."""
    series: FileSeries = field(repr=False)


def fit_file(
    path: "Path | str | pd.DataFrame | pd.Series",
    settings: FitSettings | None = None,
    *,
    column: str | None = None,
    station: str | None = None,
    return_period: float = CHARACTERISTIC_YEARS,
    minima: bool = False,
    per_year: float | None = None,
    covariate: str | None = None,
    seed: int = 0,
    options: TableOptions | None = None,
) -> SeriesFit:
    """Fit one column of a table: block extremes, or a dated record that is reduced to extremes or peaks.

    The table may be a file, a DataFrame or a Series, whose index counts if it holds years or dates.
    ``per_year`` is the number of rows in a year, and ``covariate`` a column that the location follows.
    """
    settings = settings or FitSettings()
    checked_periods(return_period)
    sampler = Sampler(read_series(path, column, station, options), minima, per_year)
    _check_options(sampler, settings)
    samples = sampler.peaks(settings) if settings.uses_peaks else sampler.maxima()
    fits = estimation.fit_samples(samples, settings, settings.distribution, settings.estimator)
    periods = sorted({*settings.return_periods, float(return_period)})
    found = return_levels(fits, periods, settings.interval, samples=settings.bootstrap_samples, seed=seed)
    levels = estimation.value_rows(samples, fits, found)
    asked = levels.iloc[periods.index(return_period)]
    _check_status(sampler.series, asked["status"])

    model = estimation.parameter_rows(samples, fits, found).to_dict("records")[0]
    goodness = estimation.goodness_rows(samples, fits, seed)
    compared = _own(estimation.comparison_rows(samples, settings, seed)) if settings.compare else None
    trends, covariate_fits = _change_tables(sampler, samples, settings, covariate)
    location_se, scale_se, shape_se = standard_errors(fits, seed)[0].tolist()
    doubts = doubts_about(samples, fits, model["note"], goodness, return_period)
    if not settings.trends:
        doubts += unasked_trend(samples)
    return SeriesFit(
        **{name: model[name] for name in _FROM_PARAMETERS},
        n=model["n_blocks"],
        return_period_years=float(return_period),
        return_level=float(asked["value"]),
        lower=float(asked["lower"]),
        upper=float(asked["upper"]),
        column=sampler.series.column,
        location_se=location_se,
        scale_se=scale_se,
        shape_se=shape_se,
        levels=_level_table(levels, fits),
        goodness_of_fit=_own(goodness),
        model_comparison=compared,
        threshold_diagnostics=_own(estimation.threshold_rows(samples)) if settings.uses_peaks else None,
        trends=trends,
        covariate_fits=covariate_fits,
        warnings=(*sampler.notes, *doubts),
        model=fits,
        series=sampler.series,
    )


def _check_options(sampler: Sampler, settings: FitSettings) -> None:
    error = sampler.series.error
    if settings.needs_a_network or settings.covariate:
        raise error(
            'distribution = "auto", reference_year, pooling and a file of covariates are for a project. '
            "Leave them out of the settings."
        )
    if sampler.per_year is not None and not 1 <= sampler.per_year < np.inf:
        raise error(f"--per-year must be 1 or more, not {sampler.per_year:g}.")


def _check_status(series: FileSeries, status: str) -> None:
    if status != OK:
        remedies = (remedy for start, remedy in _REMEDIES.items() if status.startswith(start))
        raise series.error(f'"{series.column}" cannot be fitted: {status}. {next(remedies, "Check it.")}')


def _own(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.drop(columns=["station_id", "load", "unit"], errors="ignore").reset_index(drop=True)


def _level_table(levels: pd.DataFrame, fits: Fits) -> pd.DataFrame:
    """The levels; for Gumbel by moments, beside the hand formula M + S (0.78 ln T − 0.45)."""
    table = levels[["return_period_years", "value", "lower", "upper"]]
    if (fits.distribution, fits.method) != ("gumbel", "moments") or fits.zero_share[0]:
        return table
    periods = table["return_period_years"] * fits.blocks_per_year[0]
    return table.assign(shortcut=fits.in_units(np.log(periods.to_numpy()))[0])


def _change_tables(
    sampler: Sampler, samples: Samples, settings: FitSettings, covariate: str | None
) -> tuple[pd.DataFrame | None, pd.DataFrame | None]:
    if not settings.trends and covariate is None:
        return None, None
    series = sampler.series
    is_reduced = sampler.is_record and sampler.per_year is None
    if not is_reduced and (settings.uses_peaks or sampler.per_year not in (None, 1, 12)):
        raise series.error("a trend or covariate needs annual or monthly extremes, or a dated daily record.")
    annual = sampler.maxima() if settings.uses_peaks else samples
    trends, fitted = None, []
    if settings.trends:
        if np.isnan(annual.years).all():
            raise series.error('a trend needs the year of each value. Add a column "year".')
        annual = annual.annual() if sampler.per_year == 12 else annual
        trends = _own(change.trend_rows(annual, settings)).drop(columns=["trend_q", "break_q"])
        fitted.append(change.covariate_rows(annual, settings, "year", annual.years))
    if covariate is not None:
        if is_reduced or sampler.per_year == 12:
            raise series.error(
                "a covariate needs one row per year. For a record, set covariate in a project."
            )
        if (name := series.table.column(covariate)) == series.column:
            raise series.error(f'"{name}" is the column that is fitted. Name another as the covariate.')
        fitted.append(
            change.covariate_rows(annual, settings, name, series.table.numbers(name)[None, series.rows])
        )
    return trends, _own(pd.concat(fitted).drop_duplicates("covariate"))
