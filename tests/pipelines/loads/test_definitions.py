"""A load and a code that exist only as definitions go through a whole run."""

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.series import VARIABLE_UNITS
from loadatlas.design.codes import LOAD_CODES, LoadCode
from loadatlas.design.loads.catalogue import QUANTITIES, Altitude, Measure, Quantity, Source
from loadatlas.design.loads.rules import Provision, characteristic, fixed
from loadatlas.pipelines.loads.codes import site_design_values
from loadatlas.pipelines.maps.sites.details import site_details
from loadatlas.pipelines.project.model import load_project

YEARS = range(1991, 2011)
STATIONS = {f"S{k}": (49 + k // 3 * 0.5, 30 + k % 3 * 0.7) for k in range(9)}
ZONES = (1000, 2000, 3000, 4000, 6000)
PROJECT = """
name = "made-up"
[stations]
path = "stations.csv"
[compute]
workers = 1
[map]
resolution_km = 20
zones.drift = "atlantis"
"""
SOURCES = {
    "records": 'path = "days.csv"\nvariables.snow_depth = { column = "depth", unit = "cm" }',
    "maxima": 'path = "maxima.csv"\nload = "drift"\ncolumn = "depth"\nunit = "cm"',
    "station_values": 'path = "values.csv"\nload = "drift"\ncolumn = "drift"\nunit = "Pa"',
}


def drift_rule(return_periods, time_share):
    return [characteristic("AT 1 §2"), Provision("design", "AT 1 §3", fixed(1.25))]


@pytest.fixture
def made_up(monkeypatch):
    drift = Quantity(
        "Drift load",
        "Pa",
        variables=("snow_depth",),
        season="winter",
        measure=Measure("m", lambda depth_m: 3000 * depth_m),
        altitude=Altitude(growth_per_km=0.5),
    )
    on_fence = Quantity(
        "Drift on a fence", "N/m", source=Source("drift", lambda pa: 2 * pa), repeats_map_of="drift"
    )
    rules = {"drift": drift_rule, "fence": drift_rule}
    monkeypatch.setitem(QUANTITIES, "drift", drift)
    monkeypatch.setitem(QUANTITIES, "fence", on_fence)
    monkeypatch.setitem(
        LOAD_CODES, "atlantis", LoadCode("AT 1", "1999", rules, {"drift": ZONES}, ("design",))
    )


def write_inputs(folder):
    """Write the same climate in three forms, and return its 50-year loads by Gumbel's moments."""
    random = np.random.default_rng(3)
    depth_cm = pd.DataFrame({name: random.gumbel(40, 8, len(YEARS)).round() for name in STATIONS}, YEARS)
    factor = 0.78 * -np.log(-np.log(0.98)) - 0.45
    expected = 30 * (depth_cm.mean() + factor * depth_cm.std())

    places = pd.DataFrame(STATIONS, ["latitude", "longitude"]).T.assign(elevation_m=100)
    places.to_csv(folder / "stations.csv", index_label="station_id")
    expected.rename("drift").to_csv(folder / "values.csv", index_label="station_id")
    maxima = (
        depth_cm.rename_axis("year").reset_index().melt("year", var_name="station_id", value_name="depth")
    )
    maxima.to_csv(folder / "maxima.csv", index=False)
    dates = pd.date_range("1990-08-01", "2010-07-31")
    days = pd.DataFrame({"date": dates, "year": dates.year + (dates.month >= 8)})
    days["share"] = np.maximum(1 - np.abs(dates.day_of_year - 45) / 40, 0)
    days = days.merge(maxima).eval("depth = depth * share")
    days[["station_id", "date", "depth"]].to_csv(folder / "days.csv", index=False)
    return expected


@pytest.mark.slow
@pytest.mark.parametrize("source", SOURCES)
def test_a_made_up_load_and_code_reach_station_values_design_values_and_a_map(
    made_up, source, tmp_path, run_toml
):
    expected = write_inputs(tmp_path)
    table = "[loads.drift]\nreturn_periods = [75]\ncode_factors.atlantis_design = 1.3"
    run = run_toml(tmp_path, f"{PROJECT}\n{table}\n[[{source}]]\n{SOURCES[source]}")

    values = run.table("station_values").set_index(["load", "return_period_years", "station_id"]).sort_index()
    assert values["value"]["drift", 50].to_dict() == pytest.approx(expected.to_dict())
    if source != "station_values":
        assert values["value"]["fence", 50].to_dict() == pytest.approx((2 * expected).to_dict())
        assert (values["value"]["drift", 75] > expected).all()

    design = run.table("design_values").query("kind == 'design'").set_index(["load", "station_id"])
    assert set(design["code"]) == {"AT 1"}
    assert design["value"]["drift"].to_dict() == pytest.approx((1.3 * expected).to_dict())
    assert design["value"]["fence"].to_dict() == pytest.approx((1.25 * 2 * expected).to_dict())

    assert run.table("map_layers")[["load", "status"]].to_numpy().tolist() == [["drift", "ok"]]
    site = site_details(run, pd.DataFrame({"latitude": [49.4], "longitude": [30.6], "elevation_m": [100]}))
    here = site.values.iloc[0]
    assert expected.min() < here["value"] < expected.max()
    assert here["zone_value"] in ZONES
    at_site = site.design_values.set_index(["quantity", "kind"])["value"]
    assert at_site["drift", "design"] == pytest.approx(1.3 * here["characteristic"])


def test_a_new_code_stands_beside_the_others_and_takes_none_of_their_factors(monkeypatch):
    monkeypatch.setitem(LOAD_CODES, "atlantis", LoadCode("AT 1", "1999", {"snow": drift_rule}))
    design = site_design_values({"snow": 1000}, 2000).query("kind == 'design'").set_index("code")
    assert design["value"].to_dict() == {"AT 1": 1250, "Eurocode": 1500}
    assert design["note"]["AT 1"] == ""


def project(tmp_path, text):
    path = tmp_path / "project.toml"
    path.write_text(f'name = "a"\n[[records]]\npath = "a.csv"\n{text}', encoding="utf-8")
    return load_project(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[map]\nzones.snow = "asce"', r'line 5.*"asce" is not known.*"dbn" \(DBN V.1.2-2\), "eurocode"'),
        ("[loads.snow]\ncode_factors.asce_design = 1.6", r'line 5.*"asce_design" is not known'),
        ("[loads.flood_levels]", r'line 4.*Did you mean "flood_level"'),
        ("[loads.wind_gust]", r"line 4.*set under \[loads.wind\]"),
        ('[loads.flood_level]\nmetod = "mle"', r'line 5.*Did you mean "method"'),
        ('[[maxima]]\npath = "a.csv"\nload = "snow_targeted"', r"line 6.*\[\[station_values\]\]"),
    ],
)
def test_what_is_not_defined_is_refused_with_what_is(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        project(tmp_path, text)


def test_the_table_of_a_ready_made_load_sets_its_fit_and_leaves_the_records_alone(tmp_path):
    loads = project(tmp_path, '[loads.flood_level]\ndistribution = "gev"').loads
    assert loads.fit_settings("flood_level").distribution == "gev"
    assert loads.fit_settings("frost_depth").distribution == "gumbel"
    assert loads.families == ["snow", "wind", "ice", "temperature"]


def test_the_definitions_name_only_variables_and_loads_that_exist():
    for each in QUANTITIES.values():
        assert {*each.variables, *each.also_reads, each.checked_as} <= {*VARIABLE_UNITS, ""}
        assert {each.repeats_map_of, each.source.load if each.source else ""} <= {*QUANTITIES, ""}
    for code in LOAD_CODES.values():
        assert {*code.rules, *code.zones} <= set(QUANTITIES)
