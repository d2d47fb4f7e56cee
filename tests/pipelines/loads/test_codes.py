import numpy as np
import pytest

from loadatlas.pipelines.loads.codes import site_design_values
from loadatlas.pipelines.project.settings.loads import LoadsSettings

KYIV = {"snow": 1550, "wind": 370, "ice": 19, "ice_wind": 160, "temperature_change_cold": -35}
DBN, EUROCODE = "DBN V.1.2-2", "Eurocode"


def row(table, code, load, kind):
    return table[(table["code"] == code) & (table["load"] == load) & (table["kind"] == kind)].iloc[0]


@pytest.mark.parametrize(
    ("code", "load", "kind", "value"),
    [
        (DBN, "snow", "limit", 1.14 * 1550),
        (DBN, "snow", "serviceability", 0.49 * 1550),
        (DBN, "snow", "quasi_permanent", 460),
        (DBN, "wind", "serviceability", 0.21 * 370),
        (DBN, "ice_weight", "limit", 1.16 * 15.278),
        (DBN, "ice_surface", "limit", 1.16 * 100.62),
        (DBN, "ice_wind", "limit", 1.16 * 160),
        (DBN, "temperature_change_cold", "limit", -38.5),
        (EUROCODE, "snow", "design", 2325),
        (EUROCODE, "snow", "combination", 775),
        (EUROCODE, "wind_speed", "characteristic", 24.628),
        (EUROCODE, "wind", "characteristic", 0.625 * 24.628**2),
        (EUROCODE, "wind", "return_period", 1.0784 * 0.625 * 24.628**2),
    ],
)
def test_design_values_of_kyiv_for_a_hundred_years(code, load, kind, value):
    assert row(site_design_values(KYIV, 166, [100]), code, load, kind)["value"] == pytest.approx(
        value, rel=1e-4
    )


@pytest.mark.parametrize(
    ("values", "years", "place", "cause"),
    [
        ({"snow": 1550}, 1000, (DBN, "snow", "limit"), "Table 8.1 covers 1 to 500"),
        ({"wind": 370}, 2, (DBN, "wind", "limit"), "Table 9.1 covers 5 to 500"),
        ({"snow": 300}, 50, (DBN, "snow", "quasi_permanent"), "below 400 Pa"),
        ({"snow": 0}, 50, (DBN, "snow", "quasi_permanent"), "below 400 Pa"),
        ({"snow": 900}, 100, (EUROCODE, "snow", "return_period"), "coefficient of variation"),
        ({"snow": 900}, 50, (EUROCODE, "snow", "frequent"), "elevation"),
        ({"temperature_min": 3}, 100, (EUROCODE, "temperature_min", "return_period"), "a minimum below it"),
    ],
)
def test_what_a_code_does_not_cover_has_a_reason_and_no_value(values, years, place, cause):
    refused = row(site_design_values(values, None, [years]), *place)
    assert cause in refused["status"]
    assert np.isnan(refused["value"])


def test_a_high_site_takes_higher_factors_and_a_caution():
    lasting = row(site_design_values({"snow": 5000}, 1600), EUROCODE, "snow", "quasi_permanent")
    assert lasting["value"] == 1000
    assert "above 1500 m to the national annex" in lasting["note"]


def test_unchecked_factors_can_be_overridden():
    loads = LoadsSettings(snow={"time_share": 0.01, "code_factors": {"eurocode_design": 1.4}})
    table = site_design_values(KYIV, 166, loads=loads)
    assert row(table, EUROCODE, "snow", "design")["value"] == pytest.approx(1.4 * 1550)
    assert row(table, DBN, "snow", "serviceability")["code_factor"] == 0.62
    assert row(table, EUROCODE, "wind", "design")["code_factor"] == 1.5


@pytest.mark.parametrize("values", [{}, {"snow": np.nan}, {"vortex_cycles": 1e6}])
def test_values_with_no_provisions_give_an_empty_table(values):
    assert site_design_values(values).empty
