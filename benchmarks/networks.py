"""The checks of a network and distribution = "auto", on simulated networks with known truth.

    python benchmarks/networks.py [alarms | auto | time] [RUNS]

The stations share their storms in three ways: by a correlation that fades with distance, by one that is the
same for all, and by storms that each strike a large part of the network. A fifth of each record is missing.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.special import ndtr
from timing import best_seconds, report

from loadatlas.pipelines.fits.estimation import fit_samples
from loadatlas.pipelines.fits.network.checks import check_law, check_trend
from loadatlas.pipelines.fits.network.choice import choose_model
from loadatlas.pipelines.fits.pooling import pooled_estimates
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.extremes.goodness import goodness_of_fit
from loadatlas.stats.extremes.laws import standard_level

STATIONS, YEARS = 60, 50
SHARING = ("fading", "uniform", "storms")


def chances(sharing, position, rng):
    """Each value's chance of not being exceeded."""
    count = position.shape[1]
    km = np.hypot(*((position[:, :, None] - position[:, None]) * [[[111]], [[73]]]))
    if sharing == "storms":
        reach = np.exp(-((km[:, :: count // 6] / 400) ** 2))
        reach = np.hstack([0.8 * reach / reach.sum(axis=1, keepdims=True), 0.2 * np.eye(count)])
        return np.exp(-1 / (reach[:, :, None] / rng.exponential(size=(reach.shape[1], YEARS))).max(axis=1))
    correlation = 0.9 * np.exp(-km / 400) if sharing == "fading" else np.full(km.shape, 0.5)
    np.fill_diagonal(correlation, 1)
    return ndtr(np.linalg.cholesky(correlation) @ rng.standard_normal((count, YEARS)))


def network(sharing, shape, rng, count=STATIONS):
    """The samples, the positions and the true 50- and 700-year values."""
    position = np.array([rng.uniform(45, 52, count), rng.uniform(23, 40, count)])
    scale = rng.uniform(100, 300, (count, 1))
    location = scale * rng.uniform(2.2, 3.2, (count, 1))
    below = rng.random((count, YEARS)) if sharing == "none" else chances(sharing, position, rng)
    values = location + scale * standard_level("gev", 1 - below, shape)
    values[(np.arange(YEARS) - rng.integers(YEARS, size=(count, 1))) % YEARS < YEARS // 5] = np.nan
    years, ones = np.broadcast_to(1970.0 + np.arange(YEARS), values.shape), np.ones(count)
    ids, status = np.arange(count).astype(object), np.full(count, "ok", dtype=object)
    samples = Samples(
        "snow", "Pa", False, True, ids, status, values.clip(1), years, ones, 0.8 * YEARS * ones, ones
    )
    return samples, position, location + scale * standard_level("gev", 1 / np.array([50, 700]), shape)


def checks(samples, fits, p_values):
    settings = FitSettings()
    return check_law(samples, fits, p_values, settings, 0) + check_trend(samples, settings)


def gumbel(samples):
    fits = fit_samples(samples, FitSettings(), "gumbel", "moments")
    return fits, goodness_of_fit(fits).anderson_darling_p


def alarms(runs):
    for sharing in SHARING:
        for shape, count in ((0.0, runs), (0.15, runs // 5)):
            rng = np.random.default_rng(1)
            drawn = (network(sharing, shape, rng)[0] for _ in range(count))
            made = [checks(samples, *gumbel(samples)) for samples in drawn]
            found = [[each.is_finding for each in run] for run in made]
            in_doubt = np.mean([run[0].is_in_doubt for run in made])
            report(f"{sharing}, shape {shape}: a heavy tail is neither found nor ruled out", in_doubt)
            for name, share in zip(("tail", "rejected fits", "trend"), np.mean(found, axis=0), strict=True):
                if not shape:
                    report(f"{sharing}: false warnings of the {name}", share, at_most=0.05)
                elif name == "tail":
                    report(f"{sharing}: a shape of {shape} is found", share)


def auto_levels(samples, position):
    """The levels by Gumbel and by the choice. Where no check speaks, the choice is known to be Gumbel."""
    fits, p_values = gumbel(samples)
    chosen = fits
    if any(each.is_finding for each in check_law(samples, fits, p_values, FitSettings(), 0)):
        settings, _ = choose_model(samples, FitSettings(distribution="auto"), position, 0)
        if settings.pooling == "none":
            chosen = fit_samples(samples, settings, settings.distribution, settings.estimator)
        else:
            chosen = pooled_estimates(samples, settings, position, 0)
    return np.array([each.return_level([50, 700]) for each in (fits, chosen)])


def auto(runs):
    for sharing in SHARING:
        for shape, count in ((0.0, runs), (0.15, runs // 10), (0.2, runs // 10)):
            rng = np.random.default_rng(2)
            drawn = (network(sharing, shape, rng) for _ in range(count))
            ratio = np.array([auto_levels(samples, position) / truth for samples, position, truth in drawn])
            if shape:
                by_run = np.median(ratio[..., 1], axis=2)
                name = f"{sharing}, shape {shape}: 700-year value over the truth"
                report(f"{name}, gumbel", np.median(by_run[:, 0]))
                report(f"{name}, auto", np.median(by_run[:, 1]), at_least=0.9, at_most=1.1)
                report(f"{name}, share of runs within 10 %", np.mean(abs(by_run[:, 1] - 1) <= 0.1))
                continue
            error = np.sqrt(np.mean((ratio - 1) ** 2, axis=(0, 2)))
            for period, cost in zip((50, 700), error[1] / error[0], strict=True):
                report(
                    f"{sharing}, Gumbel: error of auto over gumbel's at {period} years", cost, at_most=1.05
                )


def timing(_):
    from scale import run, write_network

    samples = network("none", 0.0, np.random.default_rng(3), 2000)[0]
    fitted = gumbel(samples)
    checks_s = best_seconds(lambda: checks(samples, *fitted), clock=time.perf_counter)
    with tempfile.TemporaryDirectory() as folder:
        write_network(Path(folder), 2000)
        run_s = run(Path(folder))[0]
    report("the checks of 2,000 stations, s", checks_s)
    report("the whole run, s", run_s)
    report("the checks over the run without them", checks_s / (run_s - checks_s), at_most=0.1)


if __name__ == "__main__":
    parts = {"alarms": alarms, "auto": auto, "time": timing}
    for part in sys.argv[1:2] or parts:
        parts[part](int(sys.argv[2]) if len(sys.argv) > 2 else 400)
