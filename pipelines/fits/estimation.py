"""From samples and settings to fits, and from fits to the rows of their tables."""

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.extremes.cautions import cautions
from loadatlas.stats.extremes.fitting import MIN_COUNT, fit_maxima, fit_peaks, refused
from loadatlas.stats.extremes.goodness import goodness_of_fit
from loadatlas.stats.extremes.intervals.levels import Levels
from loadatlas.stats.extremes.models import Fits, TextArray
from loadatlas.stats.extremes.names import OK, PEAK_LAWS
from loadatlas.stats.extremes.thresholds import STEPS, scan_thresholds

_MAXIMA_CANDIDATES = (
    ("gumbel", "moments"),
    ("gumbel", "lmoments"),
    ("gumbel", "mle"),
    ("gev", "lmoments"),
    ("gev", "mle"),
    ("lognormal", "mle"),
    ("normal", "mle"),
)
_PEAK_CANDIDATES = (("exponential", "mle"), ("gpd", "lmoments"), ("gpd", "mle"))
_BELOW_THRESHOLD = "the return period is shorter than the mean time between peaks"


def record_status(samples: Samples, settings: FitSettings) -> TextArray:
    """ok, or why a station's record is not to be fitted."""
    status, years = samples.status.copy(), samples.observed_years
    for row in np.flatnonzero((status == OK) & (years < settings.min_years)):
        status[row] = f"too few years: {np.floor(10 * years[row]) / 10:g}, {settings.min_years} needed"
    return status


def fit_samples(samples: Samples, settings: FitSettings, distribution: str, method: str) -> Fits:
    """Fit each station by itself."""
    if distribution in PEAK_LAWS:
        peaks = samples.values, samples.threshold, samples.observed_years
        fits = fit_peaks(*peaks, distribution, method, minima=samples.is_minimum)
    else:
        fits = fit_maxima(
            samples.values,
            distribution,
            method,
            zero_mass=settings.zero_mass and samples.is_positive,
            minima=samples.is_minimum,
            blocks_per_year=samples.blocks_per_year,
            min_count=min(settings.min_years, MIN_COUNT),
        )
    return refused(fits, record_status(samples, settings))


def value_rows(samples: Samples, fits: Fits, levels: Levels) -> pd.DataFrame:
    """Rows of ``station_values``."""
    periods = len(levels.return_period_years)
    floor = 0 if samples.is_positive else -np.inf
    value, lower, upper = _finite(np.maximum([levels.value, levels.lower, levels.upper], floor)).reshape(
        3, -1
    )
    status = np.repeat(fits.status, periods)
    status[(status == OK) & np.isnan(value)] = _BELOW_THRESHOLD
    columns = {
        "return_period_years": np.tile(levels.return_period_years, len(fits)),
        "value": value,
        "lower": lower,
        "upper": upper,
        "unit": samples.unit,
        **_model(fits),
        "n_blocks": np.repeat(fits.n, periods),
        "status": status,
    }
    return samples.frame(columns, periods)


def parameter_rows(samples: Samples, fits: Fits, levels: Levels) -> pd.DataFrame:
    """Rows of ``fit_parameters``."""
    notes = cautions(fits)
    is_open = (np.isfinite(levels.value) & ~np.isfinite(levels.upper - levels.lower)).any(axis=1)
    for row in np.flatnonzero(is_open & (levels.interval != "none")):
        notes[row] = "; ".join(filter(None, [notes[row], "the record is too short to bound every level"]))
    names = ("location", "scale", "shape", "zero_share", "blocks_per_year", "is_minimum")
    columns = {name: getattr(fits, name) for name in names}
    described = {"interval": levels.interval, "unit": samples.unit, "n_blocks": fits.n, "status": fits.status}
    return samples.frame(_model(fits) | columns | described | {"note": notes})


def goodness_rows(samples: Samples, fits: Fits, seed: int) -> pd.DataFrame:
    """Rows of ``goodness_of_fit``."""
    tests = {name: _finite(values) for name, values in vars(goodness_of_fit(fits, seed)).items()}
    return samples.frame({**_model(fits), **tests, "status": fits.status})


def comparison_rows(samples: Samples, settings: FitSettings, seed: int) -> pd.DataFrame:
    """Rows of ``model_comparison``: the usual candidates, and the chosen model if it is not among them."""
    usual = _PEAK_CANDIDATES if settings.uses_peaks else _MAXIMA_CANDIDATES
    parts = []
    for distribution, method in dict.fromkeys([*usual, (settings.distribution, settings.estimator)]):
        if distribution == "lognormal" and not samples.is_positive and distribution != settings.distribution:
            continue
        fits = fit_samples(samples, settings, distribution, method)
        level = fits.return_level(CHARACTERISTIC_YEARS)
        parts.append(goodness_rows(samples, fits, seed).assign(value=level, unit=samples.unit))
    rows = pd.concat(parts).sort_index(kind="stable").reset_index(drop=True)
    return rows.assign(is_best=rows.groupby("station_id")["aicc"].rank(method="first") == 1)


def threshold_rows(samples: Samples) -> pd.DataFrame:
    """Rows of ``threshold_diagnostics``."""
    scan = scan_thresholds(
        samples.values, samples.threshold, samples.observed_years, minima=samples.is_minimum
    )
    columns = {
        "threshold": scan.threshold,
        "n_peaks": scan.fits.n,
        "mean_excess": scan.mean_excess,
        "mean_excess_se": scan.mean_excess_se,
        "shape": scan.fits.shape,
        "shape_se": scan.shape_se,
        "modified_scale": scan.modified_scale,
        "value": scan.fits.return_level(CHARACTERISTIC_YEARS),
        "status": scan.fits.status,
    }
    rows = samples.frame(columns, STEPS).assign(unit=samples.unit)
    return rows[rows["n_peaks"] > 0].drop_duplicates(["station_id", "threshold"])


def _model(fits: Fits) -> dict[str, object]:
    return {"distribution": fits.distribution, "method": fits.method}


def _finite(values: FloatArray) -> FloatArray:
    return np.where(np.isfinite(values), values, np.nan)
