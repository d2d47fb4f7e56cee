import pandas as pd
import pytest

from loadatlas import structure_loads, town_values
from loadatlas.datasets.codes.cities import all_cities, city_at, find_city
from loadatlas.datasets.geography.names import name_key


@pytest.mark.parametrize(
    ("name", "expected"),
    [("Київ", (370, 1550, 19, 160)), ("LVIV", (520, 1310, 15, 240)), ("odessa", (460, 880, 28, 330))],
)
def test_a_city_has_a_record_for_each_load(cli, name, expected):
    records = {each["load"]: each for each in cli("site", "--town", name, "--json").json}
    assert tuple(records[load]["code_value"] for load in ("wind", "snow", "ice", "ice_wind")) == expected
    limits = [row["value"] for row in records["snow"]["design_values"] if row["kind"] == "limit"]
    assert limits == pytest.approx([expected[1], 1.14 * expected[1]])
    assert "ice_weight" in {row["quantity"] for row in records["ice"]["design_values"]}


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("ХАРКІВ", "Харків"),
        ("Dnipropetrovsk", "Дніпро"),
        ("кіровоград", "Кропивницький"),
        ("Kropyvnytskyi", "Кропивницький"),
        ("Кам’янське", "Кам'янське"),
        ("Sloviansk", "Слав'янськ"),
        ("Самар", "Новомосковськ"),
        ("ivano frankivsk", "Івано-Франківськ"),
        ("Yalta, Crimea", "Ялта"),
        ("Первомайськ, Миколаївська область", "Первомайськ"),
    ],
)
def test_old_and_new_names_in_either_script(spelling, name):
    assert find_city(spelling).name == name


@pytest.mark.slow
def test_each_of_the_164_cities_is_found_by_its_latin_name():
    cities = all_cities()
    assert len(cities) == 164
    assert [find_city(f"{name_key(city.name)}, {city.province}".rstrip(", ")) for city in cities] == cities


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("--town", "Harkov"), 'Did you mean "Харків, Харківська"'),
        (("--town", "Pervomaisk"), "3 of the DBN's cities"),
        (("--town", "Mykolaiv, Lviv"), "not among the 164"),
        (("--town", "Kyiv", "--load", "flood_level"), "flood_level"),
        (("--lat", "50", "--lon", "30"), "results folder"),
    ],
)
def test_an_unknown_or_shared_town_is_refused(cli, arguments, reason):
    outcome = cli("site", *arguments)
    assert outcome.code == 2
    assert reason in outcome.err


def test_an_unlisted_town_of_the_same_name_is_warned_of(cli):
    assert "Kharkiv oblast" in cli("site", "--town", "Південне").err
    assert cli("site", "--town", "Південне, Одеська").err == ""


def test_a_mountain_town_warns_and_takes_the_altitude_factors(cli):
    assert "520 m" in cli("site", "--town", "Яремче").err
    assert town_values("Yaremche", 600).warning == ""
    values = town_values("Yaremche", 600).values.set_index("load")
    assert values.loc[["snow", "wind"], "characteristic"].tolist() == pytest.approx([1530 * 1.14, 470 * 1.2])


@pytest.mark.parametrize(
    ("name", "province", "country", "expected"),
    [
        ("Mykolayiv", "Mykolaiv", "UA", "Миколаїв"),
        ("Kyiv", "Kyiv City", "UA", "Київ"),
        ("Bila Tserkva", "Kyiv Oblast", "UA", "Біла Церква"),
        ("Mykolayiv", "Lviv", "UA", None),
        ("Odessa", "Texas", "US", None),
    ],
)
def test_a_namesake_elsewhere_gets_no_code_value(name, province, country, expected):
    town = {"name": name, "province": province, "country": country, "other_names": "", "population": 20_000}
    city = city_at(pd.Series(town))
    assert (city and city.name) == expected


@pytest.mark.parametrize(("elevation_m", "is_questioned"), [(12, True), (480, False)])
def test_a_buildings_height_as_the_elevation_of_a_high_city_is_questioned(
    cli, hall, elevation_m, is_questioned
):
    warning = cli("site", "--town", "Yaremche", "--elevation", elevation_m).err
    loads = structure_loads(hall(('town = "Суми"', f'town = "Яремче"\nelevation_m = {elevation_m}')))
    assert ("not the structure's" in warning) == is_questioned
    assert ("not the structure's" in " ".join(loads.calculation.warnings)) == is_questioned
    assert ("близько 520 м і вище; перевірте, що 12 м" in loads.sheet_html("uk")) == is_questioned
