"""Code zones of surfaces whose true zones are known."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from loadatlas.stats.surfaces.network import Network
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.surface import Prediction
from loadatlas.stats.zoning.characteristic import DesignRule
from loadatlas.stats.zoning.code_form.districts import gaps, overlapping_pairs
from loadatlas.stats.zoning.code_form.formula import GROWING_FORMS, Formula, Price, best_curve
from loadatlas.stats.zoning.code_form.sites import Land
from loadatlas.stats.zoning.code_form.zones import code_zones
from loadatlas.stats.zoning.lattice import Lattice

REGION = shapely.box(10, 50, 14, 52)


def hills(latitude, longitude):
    return 600 + 550 * np.sin(6 * longitude) * np.cos(7 * latitude)


def din_pa(places):
    """DIN EN 1991-1-3/NA: zone 1 in the west and zone 3 in the east."""
    t = ((places.elevation_m + 140) / 760) ** 2
    west, east = np.maximum(0.19 + 0.91 * t, 0.65), np.maximum(0.31 + 2.91 * t, 1.10)
    return 1000 * np.where(places.longitude < 12, west, east)


def somewhere(count, seed, height=hills, region=REGION):
    west, south, east, north = region.bounds
    latitude, longitude = np.random.default_rng(seed).uniform((south, west), (north, east), (count, 2)).T
    return Places(latitude, (longitude + 180) % 360 - 180, height(latitude, longitude))


class Known:
    def __init__(self, bound, height, sign, region):
        self.network, self._bound, self._sign = Network(somewhere(80, 0, height, region)), bound, sign

    def predict(self, places):
        bound = self._bound(places)
        return Prediction(bound / 1.3 if self._sign > 0 else bound + 2, bound)


def zones_of(bound, height=hills, sign=1, minimum=np.nan, districts=(), region=REGION, towns=None):
    lattice, surface = Lattice.covering(region.bounds, 7), Known(bound, height, sign, region)
    rows, columns = np.nonzero(shapely.contains_xy(region, lattice.longitudes, lattice.latitudes[:, None]))
    land = Land(region, lattice, rows, columns, height(lattice.latitudes[rows], lattice.longitudes[columns]))
    land = land if towns is None else replace(land, towns=towns)
    rule = DesignRule.of(surface.network, "site", minimum, sign, np.nan)
    return code_zones(surface, rule, land, sign > 0, 6, districts)


def values_at(zones, places):
    return zones.values(zones.zones_at(places), places.elevation_m)


def test_the_german_zones_are_found_again():
    zones, places = zones_of(din_pa), somewhere(500, 1)
    places = places[np.abs(places.longitude - 12) > 0.25]
    assert len(zones.shapes) == 2
    assert (zones.zones_at(places) == (places.longitude > 12)).all()
    low, high = np.quantile(values_at(zones, places) / din_pa(places), [0.03, 0.97])
    assert 0.95 < low < high < 1.15


@pytest.mark.parametrize(("is_log", "scatter"), [(True, 0.1), (False, 0.25)])
def test_a_curves_level_is_the_one_that_a_search_finds(is_log, scatter):
    rng, price = np.random.default_rng(0), Price(4.5, is_log)
    height_m = np.repeat([100.0, 600, 1100, 1600], 200)
    level, weight = 7 + height_m / 900 + rng.normal(0, scatter, 800), np.full(800, 1 / 800)
    excess = best_curve(height_m, level, weight, price, GROWING_FORMS).at(height_m) - level
    waste = np.expm1 if is_log else np.positive
    found = minimize_scalar(
        lambda shift: np.mean(waste(excess + shift) + np.exp(-4.5 * (excess + shift)) / 4.5), bounds=(-1, 1)
    )
    assert found.x == pytest.approx(0, abs=1e-4)


def test_the_waste_of_a_badly_fitting_zone_does_not_buy_off_its_safety():
    level = np.tile([7.0, 9.0], 50)
    curve = best_curve(np.zeros(100), level, np.full(100, 0.01), Price(4.5, True), ())
    safe = minimize_scalar(lambda base: Price(4.5, False).of(base - level).mean(), bounds=(7, 10)).x
    assert curve.level == pytest.approx(safe - 0.02, abs=1e-3)


def test_the_formulas_heed_the_towns():
    """A mild basin, too small for a zone of its own by its area, where all the towns lie."""
    basin = shapely.box(11.8, 50.9, 12.1, 51.08)

    def bound(at):
        return np.where(shapely.contains_xy(basin.buffer(0.04), at.longitude, at.latitude), 1500.0, 2000)

    towns = somewhere(100, 2, region=basin)
    assert np.median(values_at(zones_of(bound), towns)) >= 1950
    assert np.median(values_at(zones_of(bound, towns=towns), towns)) < 1650


def test_cold_falls_with_height_by_its_lapse_rate():
    (formula,) = zones_of(lambda at: -20 - at.elevation_m / 200, sign=-1).formulas.values()
    assert (formula.form, formula.scale_m) == ("additive", -200)
    assert formula.at(np.array([200.0, 1000])) == pytest.approx([-21, -25], abs=1)


def test_flat_land_gets_constant_zones_no_milder_than_the_minimum():
    zones = zones_of(lambda at: 300 * (at.longitude - 9), lambda y, x: hills(y, x) / 20, minimum=700)
    assert {formula.form for formula in zones.formulas.values()} == {"constant"}
    assert 700 <= zones.formulas[0].minimum < zones.formulas[1].minimum


def test_zones_cross_the_date_line():
    region = shapely.box(178, 50, 182, 52)
    zones = zones_of(lambda at: np.where(at.longitude > 0, 1000.0, 2000), region=region)
    places = Places(np.array([51.0, 51]), np.array([179.0, -179]), np.array([500.0, 500]))
    assert values_at(zones, places) == pytest.approx([1000, 2000], rel=0.1)


@settings(max_examples=4, deadline=None, derandomize=True)
@given(st.floats(0.5, 4), st.floats(0.5, 4), st.floats(0, 1.5))
def test_any_surface_gives_few_zones_that_tile_the_region_and_stay_near_the_bound(east, north, growth):
    def bound(at):
        waves = np.sin(east * at.longitude) * np.cos(north * at.latitude)
        return 1000 * np.exp(0.5 * waves + growth * at.elevation_m / 1000)

    zones, places = zones_of(bound), somewhere(500, 1)
    shapes, ratio = list(zones.shapes.values()), values_at(zones, places) / bound(places)
    assert shapely.coverage_is_valid(shapes)
    assert shapely.area(shapes).sum() == pytest.approx(REGION.area)
    assert sum(len(shape.geoms) for shape in shapes) <= 24
    assert 1 <= ratio.mean() < 1.2
    assert (ratio < 1 / 1.3).mean() < 0.02


def test_each_district_lies_wholly_in_its_zone_however_small():
    town = shapely.box(10.5, 51, 10.51, 51.01)
    districts = [shapely.box(10, 50, 11.7, 52) - town, town, shapely.box(11.7, 50, 14, 52)]
    zones = zones_of(din_pa, districts=districts)
    assert zones.of_districts == (0, 0, 1)
    for district, zone in zip(districts, zones.of_districts, strict=True):
        assert (district - zones.shapes[zone]).area < 1e-9


def test_overlaps_and_gaps_are_found_but_not_two_drawings_of_one_border():
    near = [shapely.box(10.001, 50, 12.001, 52), shapely.box(12, 50, 14, 52)]
    assert (overlapping_pairs(near), gaps(REGION, near)) == ([], [])
    faulty = [shapely.box(10, 50, 12.5, 52), shapely.box(12, 50, 14, 51)]
    assert overlapping_pairs(faulty) == [(0, 1)]
    assert [(gap.area, beside) for gap, beside in gaps(REGION, faulty)] == [(1.5, [0, 1])]


@pytest.mark.parametrize(
    ("formula", "elevation_m", "value"),
    [
        (Formula("quadratic", 1390, 0, 728, 1500), 578, 2266),  # Italy's zone I, Alpine
        (Formula("linear", 700, 300, 100, 1500), 500, 2100),  # Poland's zone 1: 0.007 A − 1.4 kPa
        (Formula("exponential", 930, 0, 1 / 0.00134, 1500), 1000, 3552),  # Poland's zone 5
        (Formula("additive", -28, -50, -200, 1500), 950, -33),
    ],
)
def test_a_formula_and_its_text_give_the_codes_figure(formula, elevation_m, value):
    text = formula.text.translate(str.maketrans({"·": "*", "−": "-", "[": "(", "]": ")", "²": "**2"}))
    by_hand = eval(re.sub(r"\bA\b", str(elevation_m), text), {"exp": math.exp})
    assert (formula.at(np.array([elevation_m]))[0], by_hand) == pytest.approx((value, value), abs=0.6)
    assert np.isnan(formula.at(np.array([1501.0]))).all()
