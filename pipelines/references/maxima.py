"""The law of a load's annual maximum at a station or site of a run."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from loadatlas.datasets.errors import InputError
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.fits.models import StoredFits, stored_fits
from loadatlas.pipelines.project.settings.references import SiteRef, StationRef
from loadatlas.pipelines.references.places import find_station, load_value, place_title, required_run
from loadatlas.stats.arrays import FloatArray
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
        warning = (
            f"{place_title(place)}: its record has no {load} at all and cannot show a rarer year, so the "
            "failure probability is too low. Give the load's law as numbers."
        )
        return PlaceLaw(source, law, fits.unit, warning)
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
    usable = np.flatnonzero(np.isfinite(distance + own) & ((own > 0) | (not is_positive)))
    if not len(usable):
        raise InputError(f"{place_title(place)}: no station with a position has a {fits.load} fit to go by.")
    nearest = usable[np.argsort(distance[usable], kind="stable")[:_NEIGHBOURS]]
    levels, own = _levels(fits.models.take(nearest)), own[nearest, None]
    moved = levels * mapped.value / own if is_positive else levels + mapped.value - own
    shaped = Tabulated(_STANDARD, np.average(moved, axis=0, weights=1 / (distance[nearest] + 10.0)))
    (stored,) = open_atlas(tables).maps_of([fits.load])
    error = stored.surface.error(Places(*np.array([[place.lat], [place.lon], [mapped.elevation_m]])))
    law = Fitted(shaped, np.array([CHARACTERISTIC_YEARS]), error, is_positive)
    names = ", ".join(fits.station_ids[k] for k in nearest)
    return PlaceLaw(f"{mapped.source}, with the law's shape from {names}", law, fits.unit, mapped.warning)
