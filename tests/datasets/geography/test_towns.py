from functools import cache

import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from loadatlas.datasets.codes.cities import city_at
from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.countries import country_outline, find_country
from loadatlas.datasets.geography.names import name_key
from loadatlas.datasets.geography.towns import COLUMNS, find_town, is_district, towns_in, towns_named


@cache
def towns_of(name):
    return towns_in(country_outline(country := find_country(name)), 10, country)


@pytest.mark.parametrize(
    ("cyrillic", "official"),
    [
        ("Київ", "Kyiv"),
        ("Запоріжжя", "Zaporizhzhia"),
        ("Єнакієве", "Yenakiieve"),
        ("Знам’янка", "Znamianka"),
        ("Знам'янка", "Znamianka"),
        ("Згурівка", "Zghurivka"),
        ("Стрий", "Stryi"),
        ("Нова Ягільниця", "Nova Yahilnytsia"),
    ],
)
def test_cyrillic_follows_the_official_romanisation(cyrillic, official):
    assert name_key(cyrillic) == name_key(official)


@settings(derandomize=True, max_examples=50)
@given(st.text("abcdefghijklmnopqrłńóüéабвгєїйюя -", max_size=20))
def test_case_and_padding_never_matter(name):
    assert name_key(f" {name.upper()} ") == name_key(name)


@pytest.mark.parametrize(
    ("country", "name", "spellings"),
    [
        ("UA", "Kyiv", ["KYIV", "Kiev", "Київ", "Киев", "Kijów", "基輔"]),
        ("UA", "Simferopol", ["Сімферополь", "Aqmescit"]),
        ("PL", "Łódź", ["lodz", "ŁÓDŹ", "Ło\u0301dz\u0301"]),
        ("PL", "Warsaw", ["Warszawa", "Warsaw, Poland"]),
        ("DE", "Munich", ["München", "Muenchen", "munchen"]),
        ("CA", "St. John's", ["Saint Johns", "st john’s"]),
    ],
)
def test_a_town_is_found_in_any_usual_spelling(country, name, spellings):
    assert {find_town(towns_of(country), each)["name"] for each in spellings} == {name}


def test_a_valley_town_has_its_own_height_and_not_that_of_the_mountains_around():
    assert find_town(towns_of("DE"), "Garmisch-Partenkirchen")["elevation_m"] == pytest.approx(708, abs=15)


def test_places_that_share_a_name_are_listed_and_the_province_chooses():
    with pytest.raises(InputError, match=r'(?s)places are called "Рівне".*latitude 50.62.*Kirovohrad'):
        find_town(towns_of("UA"), "Рівне")
    assert find_town(towns_of("UA"), "Рівне, Rivne")["latitude"] == pytest.approx(50.62, abs=0.02)
    assert find_town(towns_of("CA"), "Windsor, Ont.")["latitude"] == pytest.approx(42.3, abs=0.05)


def test_a_village_does_not_hide_a_city_whose_other_name_it_bears():
    towns = pd.DataFrame({"name": ["Rome", "Roma"], "other_names": ["Roma", ""], "population": [2e6, 900]})
    assert towns_named(towns, "Roma")["name"].tolist() == ["Rome", "Roma"]
    assert towns_named(towns.assign(population=[900, 2e6]), "Roma")["name"].tolist() == ["Roma"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Zakopanne", 'Did you mean "Zakopane"'),
        ("Zakopane, Pomerania", r'(?s)no "Zakopane" is known in "Pomerania".*Lesser Poland'),
        ("Xyzzy", "latitude and longitude"),
        ("", "latitude and longitude"),
    ],
)
def test_an_unknown_town_is_never_guessed(name, message):
    with pytest.raises(InputError, match=message):
        find_town(towns_of("PL"), name)


def test_the_margin_adds_border_towns_but_none_from_abroad():
    inland = country_outline(find_country("DE")).buffer(-0.05)
    assert "Konstanz" not in set(towns_in(inland)["name"])
    names = set(towns_in(inland, 15)["name"])
    assert {"Passau", "Konstanz"} <= names
    assert not {"Salzburg", "Strasbourg"} & names


def test_towns_are_found_on_both_sides_of_the_date_line():
    towns = towns_in(shapely.box(175, 60, 190, 70)).set_index("name")
    assert towns["longitude"]["Anadyr"] > 0 > towns["longitude"]["Egvekinot"]


def test_the_open_sea_has_no_towns():
    towns = towns_in(shapely.box(-40, 40, -39, 41), 10)
    assert (list(towns), len(towns)) == (COLUMNS, 0)
    with pytest.raises(InputError, match="no town"):
        find_town(towns, "Atlantis, Ocean")


def test_districts_are_told_from_their_cities():
    towns = towns_of("Ukraine")
    districts = set(towns.loc[is_district(towns), "name"])
    assert districts >= {"Pravyi Bereh", "Fortechnyi", "Novozavodskyi", "Bohuniya"}
    assert not districts & {"Mariupol", "Kropyvnytskyi", "Makiyivka", "Brovary", "Novyi Rozdil"}


def test_no_village_takes_the_values_of_the_city_whose_name_it_shares():
    found = [city.label for town in towns_of("Ukraine").to_dict("records") if (city := city_at(town))]
    assert len(found) == len(set(found)) >= 160
