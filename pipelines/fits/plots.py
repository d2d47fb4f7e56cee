"""Return-level and quantile plots, of a fitted file or of a station in a stored run."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from loadatlas.datasets.errors import InputError
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.figures.fits import FitPlot, fit_figure
from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.fits.models import stored_fits
from loadatlas.pipelines.fits.single.analysis import SeriesFit
from loadatlas.pipelines.loads.seasons import season_figure
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.extremes.fitting import as_rows
from loadatlas.stats.extremes.intervals.levels import return_levels
from loadatlas.stats.extremes.laws import standard_level
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import PEAK_LAWS

_FORMATS = (".png", ".svg", ".pdf")
_SHORTEST_PERIOD = 1.05
_SEASONAL_VALUES = 10
"""So many values a year show the seasons."""


def plot_fit(fit: SeriesFit) -> Figure:
    """The return levels and quantiles of ``fit_file``'s result; for peaks, its threshold diagnostics too."""
    periods = _periods(fit.model, fit.levels["return_period_years"].max())
    levels = return_levels(fit.model, periods, fit.interval)
    bounds = pd.DataFrame(
        {"return_period_years": periods, "lower": levels.lower[0], "upper": levels.upper[0]}
    )
    title = f"{fit.series.table.path.name}: {fit.distribution} by {fit.method}"
    return fit_figure(_plot(fit.model, bounds, periods), title, _label(fit), fit.threshold_diagnostics)


def plot_station(results: Path | str, station_id: str, load: str = "snow") -> Figure:
    """The same plots for one station of a run, with the intervals that the run stored."""
    run = open_run(results)
    stored = stored_fits(run, load)
    model = stored.station(station_id)

    def own(name: str) -> pd.DataFrame:
        rows = run.table(name)
        return rows[(rows["station_id"] == station_id) & (rows["load"] == load)]

    is_peaks = model.distribution in PEAK_LAWS
    descending = -np.sort(-model.sign * own("peaks" if is_peaks else "maxima")["value"].to_numpy())
    model = replace(model, sample=as_rows(descending[: model.n_fitted[0]][::-1]))
    bounds = own("station_values")
    plot = _plot(model, bounds, _periods(model, bounds["return_period_years"].max()))
    name = f"{station_id} (simulated)" if run.manifest.get("simulated") else station_id
    title = f"{name}: {model.distribution} by {model.method}"
    label = f"{QUANTITIES[load].title}, {stored.unit}"
    return fit_figure(plot, title, label, own("threshold_diagnostics") if is_peaks else None)


def save_plots(fit: SeriesFit, path: Path) -> list[Path]:
    """Write ``plot_fit`` to a file, and for a dated record its seasonal plot to a second one beside it."""
    if path.suffix.lower() not in _FORMATS:
        raise InputError.at(
            path, f"a plot is written as {', '.join(_FORMATS)}. End the name in one of these."
        )
    figures = {path: plot_fit(fit)}
    if fit.series.time is not None and len(fit.series.time) >= _SEASONAL_VALUES * fit.n / fit.blocks_per_year:
        figures[path.with_stem(f"{path.stem}_seasons")] = season_figure(
            fit.series.time, fit.series.value, _label(fit)
        )
    for target, figure in figures.items():
        figure.savefig(target, dpi=150)
    return list(figures)


def _label(fit: SeriesFit) -> str:
    return fit.column if fit.unit.casefold() in fit.column.casefold() else f"{fit.column}, {fit.unit}"


def _periods(model: Fits, longest: float) -> FloatArray:
    per_year = model.blocks_per_year[0] * (1 - model.zero_share[0])
    longest = max(longest, 2 * model.n[0] / model.blocks_per_year[0])
    return np.geomspace(_SHORTEST_PERIOD * max(1 / per_year, 1), longest, 40)


def _plot(model: Fits, bounds: pd.DataFrame, periods: FloatArray) -> FitPlot:
    count = model.n_fitted[0]
    exceedance = (np.arange(count, 0, -1) - 0.44) / (count + 0.12)  # Gringorten's plotting positions
    return FitPlot(
        curve=(periods, model.return_level(periods)[0]),
        band=tuple(bounds[["return_period_years", "lower", "upper"]].to_numpy(dtype=float).T),
        observed=model.sign * model.sample[0, :count],
        observed_periods=model.n[0] / (exceedance * count * model.blocks_per_year[0]),
        expected=model.in_units(standard_level(model.distribution, exceedance, model.shape[:, None]))[0],
    )
