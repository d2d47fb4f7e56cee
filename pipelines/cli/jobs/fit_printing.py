"""A series' fit, for the eye and as JSON."""

import math
from dataclasses import fields

import numpy as np
import pandas as pd

from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.cli.printing import print_fields, print_json, print_rows, print_table
from loadatlas.pipelines.fits.single.analysis import SeriesFit
from loadatlas.stats.extremes.names import OK, PEAK_LAWS, SHAPED_LAWS

_COMPARED = [
    "distribution",
    "method",
    "value",
    "aicc",
    "anderson_darling_p",
    "chi_square_p",
    "is_best",
    "status",
]


def print_fit_json(fit: SeriesFit) -> None:
    print_json({each.name: getattr(fit, each.name) for each in fields(fit) if each.repr})


def print_fit(fit: SeriesFit) -> None:
    print_fields(_summary(fit))
    _print_levels(fit)
    if fit.model_comparison is not None:
        _print_titled("Candidate models and their 50-year levels", fit.model_comparison[_COMPARED])
    if fit.threshold_diagnostics is not None:
        _print_titled("Higher thresholds and their 50-year levels", fit.threshold_diagnostics)
    for title, table in (("Trend and break", fit.trends), ("Location with a slope", fit.covariate_fits)):
        for row in [] if table is None else _without_ok(table).to_dict("records"):
            print(f"\n{title}")
            print_fields((str(name), value) for name, value in row.items() if shown(value))


def _summary(fit: SeriesFit) -> list[tuple[str, str]]:
    is_peaks = fit.distribution in PEAK_LAWS
    level = f"{_level(fit, fit.return_level)} {'× ' * fit.unit[:1].isdigit()}{fit.unit}".rstrip()
    if fit.interval != "none":
        ends = [_level(fit, end) or "no bound" for end in (fit.lower, fit.upper)]
        level += f"  (95 % {fit.interval} interval: {ends[0]} to {ends[1]})"
    kind = "peaks" if is_peaks else "minima" if fit.is_minimum else "maxima"
    of_logarithm = ", of ln x" * (fit.distribution == "lognormal")
    lines = [
        (f"{fit.return_period_years:g}-year level", level),
        ("sample", f"{fit.n} {kind} of {fit.column}, {shown(fit.blocks_per_year)} a year"),
        ("model", f"{fit.distribution} by {fit.method}{', of the negated values' * fit.is_minimum}"),
        ("threshold", shown(fit.model.sign * fit.location))
        if is_peaks
        else ("location", _with_error(fit.location, fit.location_se) + of_logarithm),
        ("scale", _with_error(fit.scale, fit.scale_se) + of_logarithm),
    ]
    if fit.distribution in SHAPED_LAWS:
        lines.append(("shape", _with_error(fit.shape, fit.shape_se)))
    if fit.zero_share:
        lines.append(("share of zeros", shown(fit.zero_share)))
    tests = fit.goodness_of_fit.iloc[0]
    for title, name in (("Anderson–Darling", "anderson_darling"), ("Pearson χ²", "chi_square")):
        if pd.notna(tests[name]):
            lines.append((title, f"{tests[name]:.3g}, p = {tests[f'{name}_p']:.2g}"))
    return lines


def _print_levels(fit: SeriesFit) -> None:
    rows = [
        [shown(years), *(_level(fit, value) for value in values)]
        for years, *values in fit.levels.itertuples(index=False)
    ]
    print("\nReturn levels")
    print_rows([list(fit.levels.columns), *rows], range(len(fit.levels.columns)))


def _level(fit: SeriesFit, value: float) -> str:
    return _resolved(value, float(np.nanstd(fit.model.sample)) / 10)


def _resolved(value: float, step: float) -> str:
    """With more digits than usual where those would hide ``step``, as for heights above a far datum."""
    if 0 < 1000 * step < abs(value):
        return f"{value:.{max(-math.floor(math.log10(step)), 0)}f}"
    return shown(value)


def _with_error(value: float, standard_error: float) -> str:
    return f"{_resolved(value, standard_error)} ± {shown(float(f'{standard_error:.2g}'))}"


def _without_ok(table: pd.DataFrame) -> pd.DataFrame:
    return table.drop(columns="status") if "status" in table and (table["status"] == OK).all() else table


def _print_titled(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}")
    print_table(_without_ok(table))
