"""Fitting every station of a DataFrame."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypedDict, Unpack

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.samples.frames import long_series, wide_series
from loadatlas.datasets.samples.series import FileSeries
from loadatlas.datasets.tables import TableOptions
from loadatlas.pipelines.base.toml_file import validated
from loadatlas.pipelines.fits import estimation
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.fits.single.doubts import doubts_about_signs
from loadatlas.pipelines.fits.single.sampling import Sampler
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.extremes.fitting import as_rows
from loadatlas.stats.extremes.intervals.levels import return_levels
from loadatlas.stats.extremes.names import OK, Distribution, Interval, Method

_FLAG_BESIDE_KEY = re.compile(r" \(--[a-z-]+\)")
_MODEL = ["distribution", "method", "n_blocks", "location", "scale", "shape", "zero_share", "interval"]


class FitKeys(TypedDict, total=False):
    """The keys of a project's ``[loads.*]`` table that apply to a station by itself."""

    distribution: Distribution
    method: Method
    return_periods: Sequence[float]
    interval: Interval
    bootstrap_samples: int
    min_years: int
    zero_mass: bool
    threshold: float
    peaks_per_year: float
    gap_days: float


def fit_frame(
    frame: "pd.DataFrame | pd.Series",
    *,
    by: str | Sequence[str] | None = None,
    column: str | None = None,
    minima: bool = False,
    per_year: float | None = None,
    missing: Sequence[float | str] = (),
    seed: int = 0,
    **keys: Unpack[FitKeys],
) -> pd.DataFrame:
    """Fit each column of a frame of years by stations, or each group ``by`` of a long frame's ``column``.

    The result has a row for each station, under its own label: the parameters, then ``value_50``,
    ``lower_50`` and ``upper_50`` and so on for each return period, in the unit of the input. A station that
    cannot be fitted has the reason in ``status``, and one that deserves a look has a ``note``.
    """
    if unknown := sorted(keys.keys() - FitKeys.__optional_keys__):
        raise TypeError(f"fit_frame() got an unexpected keyword argument {unknown[0]!r}")
    settings = validated(keys, FitSettings, Path("fit_frame"))
    if settings.needs_a_network:
        raise InputError(
            'distribution = "auto" is for a project, which knows where the stations are. Name one.'
        )
    if per_year is not None and not 1 <= per_year < np.inf:
        raise InputError(f"per_year must be 1 or more, not {per_year:g}.")
    try:
        stations, series = _stations(frame, by, column, TableOptions(missing=tuple(map(str, missing))))
    except InputError as error:
        raise InputError(_FLAG_BESIDE_KEY.sub("", str(error))) from None
    samples, notes = zip(
        *(_sample(Sampler(each, minima, per_year), settings) for each in series), strict=True
    )
    # A series with negative values has no mass at zero and no floor there, whatever its neighbours hold.
    batches = pd.DataFrame({"is_positive": [each.is_positive for each in samples]}).groupby("is_positive")
    fitted = pd.concat(
        _fit(_stacked([samples[row] for row in batch.index]), settings, seed).set_axis(batch.index)
        for _, batch in batches
    ).sort_index()
    fitted["note"] = [
        " ".join([f"{own}.", *others] if own else others)
        for own, others in zip(fitted["note"], notes, strict=True)
    ]
    return fitted.set_axis(stations)


def _stations(
    frame: "pd.DataFrame | pd.Series",
    by: str | Sequence[str] | None,
    column: str | None,
    options: TableOptions,
) -> tuple[pd.Index, list[FileSeries]]:
    if isinstance(frame, pd.Series):
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"fit_frame takes a DataFrame or Series, not {type(frame).__name__}. See fit_file.")
    if by:
        names: list[Hashable] = [by] if isinstance(by, str) else list(by)
        return long_series(frame, names, column, options)
    if column is not None:
        raise InputError("column is for a long frame. Name the column of its stations too, as by.")
    return wide_series(frame, options)


def _sample(sampler: Sampler, settings: FitSettings) -> tuple[Samples, list[str]]:
    """One station's extremes with the notes on them, or else the reason why it has none."""
    source = f"{sampler.series.table.source}: "
    try:
        if np.isnan(sampler.series.value).all():
            raise InputError("no values")
        samples = sampler.peaks(settings) if settings.uses_peaks else sampler.maxima()
    except InputError as error:
        return sampler.refused(_in_python(str(error).removeprefix(source))), []
    notes = sampler.notes + doubts_about_signs(samples)
    return samples, [_in_python(note.removeprefix(source)) for note in notes]


def _in_python(message: str) -> str:
    """With the flags of ``loadatlas fit`` spelt as keywords."""
    message = _FLAG_BESIDE_KEY.sub("", message)
    message = re.sub(r"--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), message)
    return re.sub(r"missing=(\S+)\.$", r"missing=[\1].", message)


def _stacked(parts: list[Samples]) -> Samples:
    return replace(
        parts[0],
        station_ids=np.arange(len(parts)).astype(object),
        status=np.concatenate([each.status for each in parts]),
        values=as_rows([each.values[0] for each in parts]),
        years=as_rows([each.years[0] for each in parts]),
        blocks_per_year=np.concatenate([each.blocks_per_year for each in parts]),
        observed_years=np.concatenate([each.observed_years for each in parts]),
        threshold=np.concatenate([each.threshold for each in parts]),
    )


def _fit(samples: Samples, settings: FitSettings, seed: int) -> pd.DataFrame:
    fits = estimation.fit_samples(samples, settings, settings.distribution, settings.estimator)
    periods = settings.return_periods
    levels = return_levels(fits, periods, settings.interval, samples=settings.bootstrap_samples, seed=seed)
    model, values = (
        rows(samples, fits, levels) for rows in (estimation.parameter_rows, estimation.value_rows)
    )
    columns = {
        f"{name}_{period:.10g}": values[name].to_numpy()[k :: len(periods)]
        for k, period in enumerate(periods)
        for name in ("value", "lower", "upper")
    }
    # The shortest return period is the first to lose its level.
    status = values["status"].to_numpy()[:: len(periods)]
    return model[_MODEL].assign(**columns, status=status, note=model["note"].where(fits.status == OK, ""))
