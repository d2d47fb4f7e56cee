"""Tables on change over time."""

from dataclasses import astuple, fields

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.samples.series import YEAR_COLUMNS
from loadatlas.datasets.tables import Table
from loadatlas.datasets.values import measured
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.pipelines.fits.estimation import record_status
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.extremes.names import OK, SHAPED_LAWS
from loadatlas.stats.trends.covariate import fit_with_covariate
from loadatlas.stats.trends.ranks import Change, change_over_time, false_discovery_rates

_DISCOVERY_RATE = 0.05


def trend_rows(annual: Samples, settings: FitSettings) -> pd.DataFrame:
    """Rows of ``trends``."""
    names = [field.name for field in fields(Change)]
    status, found = record_status(annual, settings), np.full((len(annual.values), len(names)), np.nan)
    for row in np.flatnonzero(status == OK):
        try:
            found[row] = astuple(change_over_time(annual.years[row], annual.values[row]))
        except RefusalError as reason:
            status[row] = str(reason)
    rows = annual.frame(
        {"n_years": annual.observed_years.astype(int), **dict(zip(names, found.T, strict=True))}
    )
    for test in ("trend", "break"):
        rows[f"{test}_q"] = rate = false_discovery_rates(rows[f"{test}_p"].to_numpy())
        rows[f"has_{test}"] = pd.Series(rate < _DISCOVERY_RATE, dtype="boolean").mask(np.isnan(rate))
    return rows.assign(break_year=(rows["break_year"] // 1).astype("Int64"), unit=annual.unit, status=status)


def covariate_rows(annual: Samples, settings: FitSettings, name: str, covariate: FloatArray) -> pd.DataFrame:
    """Rows of ``covariate_fits``: a GEV if the load's own distribution has a shape, and otherwise Gumbel."""
    distribution = "gev" if settings.distribution in SHAPED_LAWS else "gumbel"
    status = record_status(annual, settings)
    values = np.where((status == OK)[:, None], annual.values, np.nan)
    zero_mass = settings.zero_mass and annual.is_positive
    found = fit_with_covariate(values, covariate, distribution, zero_mass=zero_mass, minima=annual.is_minimum)
    order = np.where(np.isnan(annual.years), np.arange(values.shape[1]), annual.years)
    last = np.where(np.isfinite(values + covariate), order, -np.inf).argmax(axis=1)
    columns = {
        "covariate": name,
        "distribution": distribution,
        "covariate_mean": found.covariate_mean,
        "location": found.at_mean.location,
        "slope": found.slope,
        "slope_se": found.slope_se,
        "scale": found.at_mean.scale,
        "shape": found.at_mean.shape,
        "log_likelihood": found.log_likelihood,
        "likelihood_ratio": found.likelihood_ratio,
        "likelihood_ratio_p": found.likelihood_ratio_p,
        "last_value": found.at(covariate[np.arange(len(last)), last]).return_level(CHARACTERISTIC_YEARS),
        "unit": annual.unit,
        "n_blocks": found.at_mean.n,
        "status": np.where(status == OK, found.at_mean.status, status),
    }
    return annual.frame(columns)


def covariate_by_year(table: Table, column: str, years: FloatArray) -> tuple[FloatArray, list[str]]:
    """A table's covariate in each of the given years, NaN where it has none; and warnings."""
    if (year_column := table.find(*YEAR_COLUMNS)) is None:
        raise InputError.at(table.source, 'there is no column "year". A covariate needs one row per year.')
    read = measured(table, column)
    known = pd.Series(read.values, index=table.numbers(year_column))
    if (repeated := known.index.duplicated() & known.index.notna()).any():
        raise table.error(
            int(repeated.argmax()), "this year is repeated. A covariate needs one row per year."
        )
    found = known[known.index.notna()].reindex(years.ravel()).to_numpy().reshape(years.shape)
    if np.isfinite(years).any() and np.isnan(found).all():
        raise InputError.at(
            table.source, f'"{column}" has no value in any year of the records. Check the years.'
        )
    return np.asarray(found, dtype=float), [*table.notes, *read.notes]
