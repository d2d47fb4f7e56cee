"""Predictors, local parameters and the limits of extrapolation, on simulated fields with a known truth."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy.stats import norm

from loadatlas.stats.predictors.fields import Field
from loadatlas.stats.predictors.relief import relief_predictors
from loadatlas.stats.surfaces.places import KM_PER_DEGREE, Places
from loadatlas.stats.surfaces.process import GaussianProcess
from loadatlas.stats.surfaces.smoothing import Smoothing
from loadatlas.stats.surfaces.surface import Stations, Traits
from loadatlas.stats.surfaces.validation import block_folds, cross_validate
from loadatlas.stats.zoning.lattice import Lattice

SNOW = Traits(growth_per_km=0.6)
both = pytest.mark.parametrize("method", [GaussianProcess, Smoothing])


@dataclass(frozen=True)
class Ripples:
    """A pattern too fine for the stations to trace, known only west of a meridian."""

    name: str = "ripples"
    waves: float = 40.0
    east: float = 180.0
    is_amount: bool = True

    def at(self, places):
        values = np.exp(np.sin(self.waves * places.latitude) * np.cos(self.waves * places.longitude))
        return np.where(places.longitude < self.east, values, np.nan)


def rippled(stations, *predictors):
    return replace(
        stations, value=stations.value * Ripples().at(stations.places) ** 0.5, predictors=predictors
    )


def log_error(surface, new):
    return np.sqrt(np.mean(np.log(surface.predict(new.places).value / new.value) ** 2))


def test_a_covariate_that_explains_the_load_leaves_only_the_stations_scatter(hills):
    new = rippled(hills.stations(1000, seed=1))
    assert log_error(GaussianProcess.fit(rippled(hills.stations(120)), SNOW, 0.9), new) > 0.25
    assert log_error(GaussianProcess.fit(rippled(hills.stations(120), Ripples()), SNOW, 0.9), new) < 0.12


@pytest.mark.parametrize("useless", [Ripples(), Ripples(waves=0.0), Ripples(east=0.0)])
def test_a_useless_a_constant_or_an_absent_covariate_does_no_harm(hills, useless):
    stations, new = hills.stations(120), hills.stations(1000, seed=1)
    plain, burdened = (
        log_error(GaussianProcess.fit(replace(stations, predictors=each), SNOW, 0.9), new)
        for each in ((), (useless,))
    )
    assert burdened < 1.02 * plain


def test_the_bound_still_holds_where_a_covariate_is_missing(hills):
    surface = GaussianProcess.fit(rippled(hills.stations(200), Ripples(east=25.0)), SNOW, 0.9)
    new = rippled(hills.stations(4000, seed=1))
    new = new[new.places.longitude > 25]
    assert (new.value <= surface.predict(new.places).upper).mean() > 0.85


@pytest.fixture(scope="module")
def mixed(hills):
    """A calm west, and an east whose stations scatter four times as much."""

    def stations(count, seed):
        places = hills.places(count, seed)
        scatter = np.random.default_rng(seed + 7).normal(0, np.where(places.longitude < 23, 0.08, 0.32))
        return Stations(places, hills.truth(places) * np.exp(scatter), np.full(count, np.nan))

    return GaussianProcess.fit(stations(1200, 0), SNOW, 0.9), stations(6000, 1)


def test_the_bound_holds_in_the_calm_and_in_the_rough_half_of_a_network(mixed):
    surface, new = mixed
    is_covered, error = new.value <= surface.predict(new.places).upper, surface.error(new.places)
    for side, scatter in ((new.places.longitude < 22, 0.08), (new.places.longitude > 24, 0.32)):
        assert is_covered[side].mean() == pytest.approx(0.9, abs=0.04)
        assert np.median(error[side]) == pytest.approx(scatter, rel=0.2)


def test_local_parameters_leave_no_seam_in_the_bound(mixed):
    def largest_step(count):
        line = Places(np.linspace(46.5, 49.5, count), np.linspace(20, 26, count), np.full(count, 900.0))
        return np.abs(np.diff(np.log(mixed[0].predict(line).upper))).max()

    # A jump would stay the same size however closely the line is sampled.
    assert largest_step(16_000) < 0.3 * largest_step(4000) < 0.005


def test_a_surface_with_neighbourhoods_is_rebuilt_from_its_parameters(mixed):
    surface, places = mixed[0], mixed[1].places[:50]
    again = GaussianProcess(surface.stations, surface.parameters)
    assert again.predict(places).upper == pytest.approx(surface.predict(places).upper, rel=1e-10)


def test_a_steep_rise_with_height_is_not_followed_up_a_summit(hills):
    stations = hills.stations(80)
    stations = replace(stations, value=stations.value * np.exp(1.2e-3 * stations.places.elevation_m))
    heights_m = np.array([1500.0, 2500, 3500, 4500, 5500])
    found = GaussianProcess.fit(stations, SNOW, 0.9).predict(
        Places(np.full(5, 48.0), np.full(5, 23.0), heights_m)
    )
    # The stations' own factor of 8 a km would give over 3,000 times the highest load at the top.
    assert found.upper[-1] < 10 * stations.value.max()
    assert (np.diff(found.value) > 0).all()


@both
def test_an_error_that_the_stations_share_widens_the_bound_and_leaves_the_estimate(method, hills):
    stations, places = hills.stations(60), hills.places(20, 1)
    alone, sharing = (
        method.fit(replace(stations, shared_error=each), SNOW, 0.9) for each in (None, 0.2 * stations.value)
    )
    assert sharing.predict(places).value == pytest.approx(alone.predict(places).value)
    assert (sharing.predict(places).upper > alone.predict(places).upper).all()
    if method is GaussianProcess:
        found = sharing.predict(places)
        assert sharing.error(places) == pytest.approx(np.hypot(alone.error(places), 0.2))
        assert np.log(found.upper / found.value) == pytest.approx(norm.ppf(0.9) * sharing.error(places))


@both
@pytest.mark.parametrize("count", [40, 700])
def test_a_stations_weight_is_how_far_the_estimate_follows_it(method, count, hills):
    stations, place = hills.stations(count), hills.places(1, 1)
    surface = method.fit(stations, Traits(is_positive=False), 0.9)
    weights = surface.weights(place)
    nudged = replace(stations, value=stations.value + (np.arange(count) == weights.argmax()))
    moved = method(nudged, surface.parameters).predict(place).value - surface.predict(place).value
    assert moved == pytest.approx(weights.max())
    assert weights.sum() == pytest.approx(1, abs=0.02)


def test_twin_stations_flatter_the_usual_validation_but_not_that_by_blocks(hills):
    single = hills.stations(64)
    twins = single[np.repeat(np.arange(64), 2)]
    twins = replace(twins, value=twins.value * np.tile([1, 1.001], 64))
    usual, blocks = (
        cross_validate(GaussianProcess, twins, SNOW, 0.9, fold) for fold in (None, block_folds(twins.places))
    )
    assert usual.nearest_km.max() == 0 < blocks.nearest_km.min()
    assert blocks.mae > 0.08 * twins.value.mean() > 10 * usual.mae


def test_the_measures_of_relief_match_their_closed_forms_on_a_tilted_ridge():
    lattice = Lattice.covering((0, 56, 16, 64), 5)
    latitude, longitude = np.meshgrid(lattice.latitudes, lattice.longitudes, indexing="ij")
    north_km, east_km = (latitude - 60) * KM_PER_DEGREE, (longitude - 8) * KM_PER_DEGREE / 2
    heights_m = 2 * east_km + 1000 * np.exp(-((north_km / 30) ** 2) / 2)
    crest = Places(np.array([60.0]), np.array([8.0]), np.array([700.0]))
    found = {each.name: each.at(crest)[0] for each in relief_predictors(Field("terrain", lattice, heights_m))}
    near, wide = 1000 * 30 / np.hypot(30, [8, 40])
    assert found["surroundings"] == pytest.approx(near - 700, abs=5)
    assert found["wider_relief"] == pytest.approx(near - wide, abs=5)
    assert [found["local_slope_east"], found["regional_slope_east"]] == pytest.approx([2, 2], rel=0.01)
    assert found["regional_slope_north"] == pytest.approx(0, abs=0.02)


def test_a_very_uncertain_bound_grows_in_a_straight_line_beyond_three_times_the_highest_load(hills):
    stations = hills.stations(60)
    surface = GaussianProcess.fit(replace(stations, shared_error=4 * stations.value), SNOW, 0.9)
    unlimited = {name: value for name, value in surface.parameters.items() if name != "highest_bound_level"}
    found, free = (each.predict(stations.places) for each in (surface, GaussianProcess(stations, unlimited)))
    start = 3 * stations.value.max()
    assert surface.parameters["offset"] == 0
    assert free.upper.min() > start
    assert found.upper == pytest.approx(start * (1 + np.log(free.upper / start)))
    assert found.value == pytest.approx(free.value)
