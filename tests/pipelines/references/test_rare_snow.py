"""Failure probabilities where it seldom or never snows."""

import numpy as np
import pandas as pd
import pytest

from loadatlas.pipelines.checks.resolving import Resolver
from loadatlas.pipelines.project.settings.references import SiteRef, StationRef
from loadatlas.pipelines.references.maxima import annual_maximum
from loadatlas.pipelines.references.places import load_value

pytestmark = pytest.mark.usefixtures("module_without_print")

PROJECT = """
name = "edge"
stations.path = "stations.csv"
maxima = [{ path = "snow.csv", load = "snow", column = "snow_pa" }]
map = { resolution_km = 60, elevation = false, most_code_zones = 0 }
loads.snow.return_periods = [50]
[[targeted_loads]]
load = "snow"
"""
MEMBER = """
[[reliability]]
name = "{name}"
life_years = 50
resistance = {{ distribution = "normal", mean = 900, std = 90 }}
loads = [{{ name = "snow", {place} }}]
"""
SNOWY_WINTERS = np.repeat([0, 0, 0, 0, 1, 3, 15, 30], 3)
PLACES = {
    "never": 'station = "S0"',
    "once": 'station = "S12"',
    "south": "lat = 42.0, lon = 31.0, elevation_m = 100",
    "edge": "lat = 45.3, lon = 31.0, elevation_m = 100",
}


@pytest.fixture(scope="module")
def run(run_toml, tmp_path_factory):
    """Snowy winters grow fewer to the south, but each brings 300 Pa on average."""
    folder, ids = tmp_path_factory.mktemp("edge"), [f"S{k}" for k in range(24)]
    north, east = np.divmod(np.arange(24), 3)
    stations = {"station_id": ids, "latitude": 42.0 + north, "longitude": 30.0 + east, "elevation_m": 100}
    pd.DataFrame(stations).to_csv(folder / "stations.csv", index=False)
    generator = np.random.default_rng(0)
    is_snowy = generator.permuted(np.arange(50) < SNOWY_WINTERS[:, None], axis=1)
    snow = pd.DataFrame(is_snowy * generator.gamma(4, 75, (24, 50)), ids, range(1971, 2021))
    snow.rename_axis(index="station_id", columns="year").stack().rename("snow_pa").to_csv(folder / "snow.csv")
    return run_toml(folder, PROJECT + "".join(MEMBER.format(name=k, place=v) for k, v in PLACES.items()))


@pytest.mark.parametrize("name", ["never", "south"])
def test_a_record_without_snow_gives_no_failure_probability(run, name):
    row = run.table("reliability").set_index("name").loc[name]
    assert "no snow at all" in row["status"]
    assert pd.isna(row["failure_probability"])


def test_nor_does_it_for_a_roof_member(run):
    keys = {"kind": "rafter", "span_m": 4, "spacing_m": 1, "pitch_deg": 20, "roofing_pa": 300}
    resolved = Resolver(run).resolve(keys | {"service_class": 2, "snow_pa": {"station": "S0"}})
    assert resolved.check.annual_snow is None
    assert resolved.check.snow_pa == 20  # the map's few pascals are not taken for kilopascals
    assert "no failure probability, as the record has no snow" in resolved.notes[0]


def test_one_snowy_winter_carries_the_error_of_one_value(run):
    found = annual_maximum(run, StationRef(station="S12"), "snow")
    assert found.law.error == pytest.approx(1)
    assert "only 1 of 50 winters" in found.warning
    assert run.table("reliability").set_index("name")["status"]["once"] == "ok"


def test_at_the_edge_of_the_snow_the_winters_grow_fewer_and_not_milder(run):
    site = SiteRef(lat=45.3, lon=31.0, elevation_m=100)
    found, mapped = annual_maximum(run, site, "snow"), load_value(run, site, "snow").value
    assert mapped < 100
    assert found.law.quantile(0.98) == pytest.approx(mapped, abs=5)
    # With snow in 1 winter of 100, the true 700-year value is 457 Pa; in 1 of 50, it is 541.
    assert 457 < found.law.quantile(1 - 1 / 700) < 1.5 * 541
    assert "rough guide" in found.warning
    assert run.table("reliability").set_index("name")["status"]["edge"] == "ok"


def test_the_targeted_load_of_a_snowless_station_is_explained(run):
    assert any("162 Pa is the reserve" in each for each in run.manifest["warnings"])
