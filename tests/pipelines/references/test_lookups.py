import math

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.project.settings.references import MaterialRef, SiteRef, StationRef
from loadatlas.pipelines.references.materials import material_strength, soil_strength
from loadatlas.pipelines.references.maxima import annual_maximum
from loadatlas.pipelines.references.places import load_value

PROJECT = """
name = "network"
stations.path = "stations.csv"
maxima = [{ path = "snow.csv", load = "snow", column = "snow_pa" }]
map = { resolution_km = 40, elevation = false }
[[materials]]
name = "pine"
path = "pine.csv"
group_by = "grade"
standard = "en14358"
[[materials]]
name = "fill"
kind = "shear"
path = "shear.csv"
column = "shear_kpa"
against = "normal_kpa"
test = "test"
"""


@pytest.fixture(scope="module")
def run(run_toml, tmp_path_factory):
    """Sixteen stations whose snow grows to the north and varies by 0.5 of its mean everywhere."""
    folder, ids = tmp_path_factory.mktemp("network"), [f"S{k}" for k in range(16)]
    north, east = np.divmod(np.arange(16), 4)
    names = ["Twin", "Twin", "Lone", *ids[3:]]
    stations = {"station_id": ids, "name": names, "latitude": 48 + north / 2, "longitude": 30 + east / 2}
    pd.DataFrame(stations).to_csv(folder / "stations.csv", index=False)
    shape = np.random.default_rng(0).gumbel(size=40)
    shape = 1 + 0.5 * (shape - shape.mean()) / shape.std(ddof=1)
    rows = [
        (s, 1980 + y, (400 + 50 * n + e) * shape[y])
        for s, n, e in zip(ids, north, east, strict=True)
        for y in range(40)
    ]
    pd.DataFrame(rows, columns=["station_id", "year", "snow_pa"]).to_csv(folder / "snow.csv", index=False)
    (folder / "pine.csv").write_text("grade,strength_mpa\nA,40\nA,44\nA,48\nA,52\nB,30\n")
    shear = (f"{k},{s},{20 + k + (0.5 - 0.01 * k) * s}" for k in range(7) for s in (100, 200))
    (folder / "shear.csv").write_text("\n".join(["test,normal_kpa,shear_kpa", *shear]))
    return run_toml(folder, PROJECT)


def test_a_station_is_found_by_id_or_by_name(run):
    for station in ("S2", "Lone"):
        assert load_value(run, StationRef(station=station), "snow").value == pytest.approx(
            402 * 2.296, rel=1e-3
        )


def test_a_stations_law_is_its_fitted_one_far_into_the_tail(run):
    law = annual_maximum(run, StationRef(station="S0"), "snow").law
    scale = 200 * math.sqrt(6) / math.pi
    assert (law.moments().mean, law.moments().std) == pytest.approx((400, 200), rel=0.002)
    assert law.from_standard(np.array(9.0)) == pytest.approx(400 + scale * (43.628 - 0.5772), rel=0.001)


def test_a_sites_law_has_the_mapped_value_and_its_neighbours_shape(run):
    site = SiteRef(lat=48.75, lon=30.7)
    law = annual_maximum(run, site, "snow").law
    assert law.quantile(0.98) == pytest.approx(load_value(run, site, "snow").value, rel=1e-4)
    assert (law.moments().mean, law.moments().std) == pytest.approx((476, 238), rel=0.01)


def test_a_material_is_converted_to_the_unit_asked_for(run):
    pine = material_strength(run, MaterialRef(material="pine", group="A"), "kPa")
    assert (pine.mean, pine.law().moments().std) == pytest.approx((46_000, 5164), abs=0.5)
    assert pine.law().moments().skewness > 0.3


def test_a_soil_has_its_scatter_and_its_rows_among_the_material_values(run):
    fill = soil_strength(run, MaterialRef(material="fill"))
    found = (fill.cohesion_kpa, fill.tan_friction, fill.cohesion_std_kpa, fill.correlation)
    assert found == pytest.approx((23, 0.47, math.sqrt(28 / 6), -1))
    rows = run.table("material_values").query("material == 'fill'")
    assert dict(rows[["property", "mean"]].to_numpy()) == pytest.approx(
        {"cohesion": 23, "tan_friction": 0.47}
    )


@pytest.mark.parametrize(
    ("lookup", "arguments", "reason"),
    [
        (load_value, (StationRef(station="Twin"), "snow"), "S0, S1"),
        (load_value, (StationRef(station="Lonne"), "snow"), 'Did you mean "Lone"'),
        (load_value, (StationRef(station="S0"), "wind"), "has no wind"),
        (annual_maximum, (SiteRef(lat=10, lon=10), "snow"), "no snow value"),
        (material_strength, (MaterialRef(material="pine"),), 'set "group"'),
        (material_strength, (MaterialRef(material="pine", group="B"),), "too few"),
        (material_strength, (MaterialRef(material="pine", group="A"), "m"), "not of length"),
        (material_strength, (MaterialRef(material="fill"),), "shear tests"),
        (soil_strength, (MaterialRef(material="pine"),), "shear"),
    ],
)
def test_a_reference_that_leads_nowhere_says_why(run, lookup, arguments, reason):
    with pytest.raises(InputError, match=reason):
        lookup(run, *arguments)
