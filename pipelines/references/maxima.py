"""The law of a load's annual maximum at a station or site of a run."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from loadatlas.datasets.errors import InputError
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.fits.models import StoredFits, stored_fits
from loadatlas.pipelines.project.settings.references import SiteRef, StationRef
from loadatlas.pipelines.references.places import find_station, load_value, place_title, required_run
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.extremes import rare
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import NORMAL_BOUND
from loadatlas.stats.reliability.estimated import Fitted
from loadatlas.stats.reliability.laws import Law, Tabulated

_STANDARD = np.linspace(-7.0, 13.0, 2001)
_INTERVALS = ["return_period_years", "value", "upper"]
_NEIGHBOURS = 5
# A station 500 m higher is as unlike a site as one 50 km away.
_KM_PER_METRE_OF_HEIGHT = 0.1


@dataclass(frozen=True)
class PlaceLaw:
    source: str
    """Where the law comes from, for a calculation sheet."""
    law: Law
    """It acts as the fitted law, and ``predictive`` adds the error of the fit or the map."""
    unit: str
    warning: str = ""
    objection: str = ""
    """Why no failure probability may rest on the law; empty if one may."""
    is_seldom: bool = False
    """Most years bring nothing, so the 50-year value is no measure of the rarer ones."""


def annual_maximum(tables: RunTables | None, place: StationRef | SiteRef, load: str) -> PlaceLaw:
    """A station's fitted law; at a site, that of nearby stations brought to the mapped 50-year value."""
    tables = required_run(tables, place)
    fits = stored_fits(tables, load)
    if fits.models.is_minimum:
        raise InputError(f"{load} is a minimum, so it has no law of annual maxima. Give its law as numbers.")
    if isinstance(place, SiteRef):
        return _at_site(tables, place, fits)
    model = fits.station(station_id := find_station(tables, place)["station_id"])
    source = f"{place_title(place)}, {model.distribution} by {model.method} on {model.n[0]} values"
    law, is_positive = Tabulated(_STANDARD, _levels(model)[0]), QUANTITIES[load].is_positive
    values = tables.table("station_values")
    own = values[(values["station_id"] == station_id) & (values["load"] == load)]
    years, value, upper = own.sort_values(_INTERVALS[0])[_INTERVALS].to_numpy(dtype=float).T
    with np.errstate(divide="ignore", invalid="ignore"):
        errors = (np.log(upper / value) if is_positive else upper - value) / NORMAL_BOUND
    if model.zero_share[0] == 1:
        objection = f"the record has no {load} at all, and cannot show what a rarer year brings"
        return PlaceLaw(source, law, fits.unit, objection=objection, is_seldom=True)
    if model.method == rare.METHOD:
        # The interval of a level near zero says whether it snows at all, and not how wrong a rare level is.
        laws = tables.table("fit_parameters").set_index(["station_id", "load"])["density_error"]
        error = np.hypot([rare.mean_error(count := model.n_fitted[0])], laws[station_id, load])
        warning = (
            f"{place_title(place)}: its {load} is above zero in only {count} of {model.n[0]} winters, so the "
            "failure probability rests on an assumed spread and is a rough guide."
        )
        fitted = Fitted(law, np.array([CHARACTERISTIC_YEARS]), error)
        return PlaceLaw(source, fitted, fits.unit, warning, is_seldom=True)
    if not (known := np.isfinite(errors)).any():
        warning = (
            f"{place_title(place)}: its {load} has no confidence interval, so its fit is taken as exact and "
            'the failure probability is too low. Set interval = "auto" for this load.'
        )
        return PlaceLaw(source, law, fits.unit, warning)
    return PlaceLaw(source, Fitted(law, years[known], errors[known], is_positive), fits.unit)


def _levels(models: Fits) -> FloatArray:
    # Far out a probability rounds to 1, while its return period is exact and gives the same level.
    is_near = _STANDARD < 6
    levels = np.hstack(
        [models.quantile(ndtr(_STANDARD[is_near])), models.return_level(1 / ndtr(-_STANDARD[~is_near]))]
    )
    return np.maximum.accumulate(levels, axis=1)


def _at_site(tables: RunTables, place: SiteRef, fits: StoredFits) -> PlaceLaw:
    from loadatlas.pipelines.maps.atlas import open_atlas
    from loadatlas.stats.surfaces.places import KM_PER_DEGREE, Places

    mapped, is_positive = load_value(tables, place, fits.load), QUANTITIES[fits.load].is_positive
    stations = tables.table("stations").set_index("station_id").reindex(fits.station_ids)
    north, east, height = stations[["latitude", "longitude", "elevation_m"]].to_numpy(dtype=float).T
    east = ((east - place.lon + 180) % 360 - 180) * np.cos(np.radians(place.lat))
    rise = np.nan_to_num(height - mapped.elevation_m) * _KM_PER_METRE_OF_HEIGHT
    distance = np.hypot(KM_PER_DEGREE * np.hypot(north - place.lat, east), rise)
    own = fits.models.return_level(CHARACTERISTIC_YEARS)
    by_distance = np.argsort(distance, kind="stable")
    by_distance = by_distance[np.isfinite(distance + own)[by_distance]]
    around = by_distance[:_NEIGHBOURS]
    nearest = by_distance[(own[by_distance] > 0) | (not is_positive)][:_NEIGHBOURS]
    if not len(nearest):
        raise InputError(f"{place_title(place)}: no station with a position has a {fits.load} fit to go by.")
    levels, own = _levels(fits.models.take(nearest)), own[nearest, None]
    moved = levels * mapped.value / own if is_positive else levels + mapped.value - own
    is_seldom = (mapped.value == 0 and is_positive) or any(fits.methods[k] == rare.METHOD for k in around)
    if is_seldom:
        moved = np.where(mapped.value < own, [_less_often(each, mapped.value) for each in levels], moved)
    shaped = Tabulated(_STANDARD, np.average(moved, axis=0, weights=1 / (distance[nearest] + 10.0)))
    (stored,) = open_atlas(tables).maps_of([fits.load])
    error = stored.surface.error(Places(*np.array([[place.lat], [place.lon], [mapped.elevation_m]])))
    law = Fitted(shaped, np.array([CHARACTERISTIC_YEARS]), error, is_positive)
    names = ", ".join(fits.station_ids[k] for k in nearest)
    source, warning, objection = f"{mapped.source}, with the law's shape from {names}", mapped.warning, ""
    if (fits.models.zero_share[around] == 1).all():
        objection = f"the nearest stations have no {fits.load} at all, and cannot show a rarer year"
    elif is_seldom:
        warning += (
            f" {place_title(place)}: {fits.load} is rare there, so its law is that of {names} in fewer "
            "winters, and the failure probability is a rough guide."
        )
    return PlaceLaw(source, law, fits.unit, warning.strip(), objection, is_seldom)


def _less_often(levels: FloatArray, characteristic: float) -> FloatArray:
    """The levels of the same load, when it comes so seldom that this lower value is its 50-year one.

    At the edge of the snow it is the snowy winters that grow few, while each may bring as much as before.
    """
    passed = ndtr(-np.interp(characteristic, levels, _STANDARD))
    exceedance = np.minimum(ndtr(-_STANDARD) * passed * CHARACTERISTIC_YEARS, 1)
    return np.asarray(np.interp(-ndtri(exceedance), _STANDARD, levels.clip(0), left=0))
