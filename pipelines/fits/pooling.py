"""Fits that pool the stations of a run, and the tables on their regions."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import sparse

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.outputs.tables.fits import REGIONAL_STATIONS, REGIONS
from loadatlas.pipelines.fits.estimation import fit_samples
from loadatlas.pipelines.fits.samples import Samples, places_of
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.extremes.fitting import refused
from loadatlas.stats.extremes.intervals.levels import Levels, return_levels
from loadatlas.stats.extremes.lmoments import lmoment_ratios
from loadatlas.stats.extremes.models import Fits, TextArray
from loadatlas.stats.extremes.names import OK
from loadatlas.stats.regional.neighbours import compact_regions, neighbour_weights, region_weights
from loadatlas.stats.regional.pooling import POOLED_METHODS, PooledFits, pool
from loadatlas.stats.regional.region import analyse_region

_FEWEST_STATIONS = 3
_HETEROGENEOUS = 2.0
_FEW_REPLICATES = 100
_RATIOS = ["l_cv", "l_skewness", "l_kurtosis"]


def pooled_fits(workspace: Workspace, samples: Samples, settings: FitSettings) -> tuple[Fits, Levels]:
    """Fit one load with pooling. Regional pooling adds ``regions`` and ``regional_stations`` to the run."""
    is_regional = settings.pooling == "regional"
    if is_regional and not samples.is_positive:
        cause = (
            f"regional pooling scales by the mean, which is meaningless for {samples.load} in {samples.unit}."
        )
        raise InputError.at(workspace.project_file, f'{cause} Set pooling = "shape".')
    position = places_of(workspace, samples)[["latitude", "longitude"]].to_numpy(float).T
    own, region, weights = _company(
        samples, settings, position, _declared_regions(workspace, samples, settings)
    )
    if weights is None:
        return own, return_levels(own, settings.return_periods, "none")
    if np.isnan(position[0, own.ok]).all() and not settings.regions:
        workspace.warn(f"{samples.load}: no station has coordinates, so all are pooled as one region.")
    if is_regional:
        _add_regions(workspace, samples, own, region)
    pooled = _pooling(samples, settings, own, weights)(seed=workspace.project.seed)
    if settings.interval == "none":
        return pooled.fits, return_levels(pooled.fits, settings.return_periods, "none")
    return pooled.fits, pooled.levels(np.array(settings.return_periods))


def pooled_estimates(samples: Samples, settings: FitSettings, position: FloatArray, seed: int) -> Fits:
    """The pooled fits alone, quickly, with regions formed by position."""
    own, _, weights = _company(samples, settings, position, np.full(len(samples.values), "", dtype=object))
    if weights is None:
        return own
    return _pooling(samples, settings, own, weights)(seed=seed, replicates=_FEW_REPLICATES).fits


def _pooling(
    samples: Samples, settings: FitSettings, own: Fits, weights: sparse.csr_array
) -> partial[PooledFits]:
    is_regional, is_unbiased = settings.pooling == "regional", settings.unbiased_shape
    return partial(pool, own, samples.by_block(), weights, index_flood=is_regional, is_unbiased=is_unbiased)


def _company(
    samples: Samples, settings: FitSettings, position: FloatArray, region: TextArray
) -> tuple[Fits, TextArray, sparse.csr_array | None]:
    """Each station's own fit, its region, and whom it is pooled with; None if no station can be pooled."""
    is_regional = settings.pooling == "regional"
    # Gumbel's screening is the right one: a station need not give a shape by itself.
    own = _poolable(fit_samples(samples, settings, "gumbel", "lmoments"), position, region, settings)
    if not own.ok.any():
        return replace(own, distribution="gev", method=POOLED_METHODS[is_regional]), region, None
    latitude, longitude = position[:, own.ok]
    if np.isnan(latitude).all() and not settings.regions:
        region[own.ok] = "1"
    elif is_regional and not settings.regions:
        region[own.ok] = (compact_regions(latitude, longitude, settings.neighbours) + 1).astype(str)
    if region[own.ok].all():
        return own, region, region_weights(pd.factorize(region[own.ok])[0])
    return own, region, neighbour_weights(latitude, longitude, settings.neighbours)


def _declared_regions(workspace: Workspace, samples: Samples, settings: FitSettings) -> TextArray:
    region = {station: name for name, stations in settings.regions.items() for station in stations}
    known = set(workspace.table("stations")["station_id"])
    if unknown := [station for station in region if station not in known]:
        cause = f'the region "{region[unknown[0]]}" names "{unknown[0]}", which is not a station of this run.'
        raise InputError.at(workspace.project_file, f"{cause} {suggestion(unknown[0], sorted(known))}")
    return np.array([region.get(station, "") for station in samples.station_ids], dtype=object)


def _poolable(own: Fits, position: FloatArray, region: TextArray, settings: FitSettings) -> Fits:
    reasons = np.full(len(own), OK, dtype=object)
    if settings.regions:
        reasons[own.ok & (region == "")] = "the station is in none of the regions"
    elif np.isfinite(position[0, own.ok]).any():
        reasons[own.ok & np.isnan(position[0])] = "no coordinates, so no neighbours to pool with"
    usable = own.ok & (reasons == OK)
    company = pd.Series(usable).groupby(region).transform("sum").to_numpy()
    reasons[usable & (company < _FEWEST_STATIONS)] = f"too few stations to pool: {_FEWEST_STATIONS} needed"
    return refused(own, reasons)


def _add_regions(workspace: Workspace, samples: Samples, own: Fits, region: TextArray) -> None:
    ratios = np.full((4, len(own)), np.nan)
    for rows, sample in own.groups():
        ratios[:, rows] = lmoment_ratios(sample)
    columns = dict(zip(["mean", *_RATIOS], ratios, strict=True))
    sites = samples.frame({"region": region, "n_blocks": own.n_fitted, "unit": samples.unit, **columns})
    summaries, members = [], []
    for name, group in sites[own.ok].groupby("region", sort=False):
        found = analyse_region(group["n_blocks"], *group[_RATIOS].to_numpy().T, seed=workspace.project.seed)
        members.append(group.assign(discordancy=found.discordancy, is_discordant=found.is_discordant))
        summaries.append([name, samples.load, len(group), *found.ratios, *found.heterogeneity, *found.growth])
    regions = pd.DataFrame(summaries, columns=REGIONS.names)
    workspace.add(REGIONS, regions)
    workspace.add(REGIONAL_STATIONS, pd.concat(members).sort_index())
    if mixed := int((regions["h1"] >= _HETEROGENEOUS).sum()):
        workspace.warn(
            f"{samples.load}: {mixed} of {len(regions)} regions are heterogeneous (H1 ≥ 2), so one growth "
            'curve misjudges some of their stations. Redraw the regions, or set distribution = "gev" '
            'and pooling = "shape".'
        )
