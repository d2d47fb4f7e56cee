import pytest
import shapely
from pyproj import Geod

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.countries import country_outline, country_parts, find_country


def outline(name):
    return country_outline(find_country(name))


@pytest.mark.parametrize("name", ["PL", "pl", "POL", "Poland", " poland "])
def test_a_country_is_found_by_code_or_name(name):
    assert find_country(name).iso == "PL"


@pytest.mark.parametrize(
    ("name", "iso", "noaa"),
    [
        ("Ukraine", "UA", "UP"),
        ("UK", "GB", "UK"),
        ("Germany", "DE", "GM"),
        ("CH", "CH", "SZ"),
        ("AU", "AU", "AS"),
        ("Austria", "AT", "AU"),
        ("Namibia", "NA", "WA"),
        ("the Netherlands", "NL", "NL"),
        ("Turkiye", "TR", "TU"),
    ],
)
def test_noaa_has_its_own_codes(name, iso, noaa):
    assert (find_country(name).iso, find_country(name).noaa) == (iso, noaa)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Polland", r"Did you mean Poland \(PL\)"),
        ("Korea", r"North Korea \(KP\) or South Korea \(KR\)"),
        ("UP", 'code for Ukraine.*Write "UA"'),
        ("", "Give an ISO code"),
        ("QQ", "Give an ISO code"),
    ],
)
def test_an_unknown_country_gets_suggestions(name, message):
    with pytest.raises(InputError, match=message):
        find_country(name)


@pytest.mark.parametrize(
    ("name", "published_km2"), [("PL", 312_700), ("UA", 603_550), ("FR", 551_700), ("NO", 323_800)]
)
def test_outlines_have_the_published_areas_without_overseas_territories(name, published_km2):
    area_m2, _ = Geod(ellps="WGS84").geometry_area_perimeter(shapely.orient_polygons(outline(name)))
    assert area_m2 / 1e6 == pytest.approx(published_km2, rel=0.02)


def test_crimea_is_in_ukraine():
    simferopol = shapely.Point(34.10, 44.95)
    assert outline("UA").contains(simferopol)
    assert not outline("RU").contains(simferopol)


@pytest.mark.parametrize(("name", "widest_deg"), [("RU", 172), ("US", 121), ("FJ", 8), ("NZ", 19)])
def test_the_date_line_does_not_part_a_country(name, widest_deg):
    west, _, east, _ = (shape := outline(name)).bounds
    assert shape.is_valid
    assert west < 180 < east < west + widest_deg


def test_far_islands_are_parts_of_their_own_and_near_ones_are_not():
    mainland, canaries = country_parts(find_country("Spain"))
    assert mainland.contains(shapely.MultiPoint([(-3.7, 40.4), (2.9, 39.6)]))  # Madrid and Majorca
    assert canaries.contains(shapely.Point(-16.6, 28.3))
