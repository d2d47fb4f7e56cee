"""Buildings in a project, on its maps and over HTTP."""

import json
import tomllib

import numpy as np
import pandas as pd
import pytest
from fastapi.testclient import TestClient

from loadatlas import create_api

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("module_without_print")]

ON_MAP = """
code = "dbn"
life_years = 50
site = { town = "Uman", on_map = true, wind_pa = 450, terrain = "II" }
building.length_m = 30
building.width_m = 12
building.height_m = 6
building.period_s = 0.2
building.roof = "flat"
building.layers = [{ weight_pa = 400, load_factor = 1.2 }]
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory, run_toml, examples):
    folder, rng = tmp_path_factory.mktemp("buildings"), np.random.default_rng(0)
    latitude, longitude = rng.uniform((48, 29.5), (49.5, 31.5), (30, 2)).round(3).T
    stations = {"station_id": range(30), "latitude": latitude, "longitude": longitude, "elevation_m": 200}
    pd.DataFrame(stations | {"snow_pa": rng.normal(900, 40, 30)}).to_csv(folder / "snow.csv", index=False)
    ring = [[29.5, 48], [31.5, 48], [31.5, 49.5], [29.5, 49.5], [29.5, 48]]
    (folder / "outline.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    return run_toml(
        folder,
        f"""
        name = "Buildings"
        simulated = true
        station_values = [{{ path = "snow.csv", load = "snow", column = "snow_pa" }}]
        map = {{ boundary = "outline.geojson", resolution_km = 20, most_code_zones = 0 }}
        [[structures]]
        path = {json.dumps(str(examples / "sumy-hall.toml"))}
        [[structures]]
        {ON_MAP}
        [[structures]]
        name = "No wind"
        {ON_MAP.replace("wind_pa = 450,", "")}
        """,
    )


def test_a_run_writes_tables_and_sheets_and_goes_on_past_a_refusal(run):
    rows = run.table("structures").set_index("structure")
    assert rows.loc["Hall in Sumy", "roof_snow_limit_pa"] == pytest.approx(1736.8)
    assert "wind_pa" in rows.loc["No wind", "status"]
    for name in ("structure_cases", "structure_loads", "structure_combinations"):
        assert set(run.table(name)["structure"]) == {"Hall in Sumy", "building 2"}
    assert "змодельовані" in (run.folder / "structures" / "2_uk.html").read_text("utf-8")
    assert "змодельовані" not in (run.folder / "structures" / "1_uk.html").read_text("utf-8")


def test_a_building_designs_with_the_number_that_site_gives(run, cli, tmp_path):
    (snow,) = cli("site", run.folder, "--town", "Умань", "--json").json
    assert snow["code_value"] == 1440
    assert run.table("structures")["roof_snow_limit_pa"][1] == pytest.approx(snow["characteristic"])
    (tmp_path / "hall.toml").write_text(f"run = {json.dumps(str(run.folder))}\n{ON_MAP}")
    alone = cli("structure", tmp_path / "hall.toml", "--json")
    assert alone.json["summary"]["roof_snow_limit_pa"] == pytest.approx(snow["characteristic"])
    assert "simulated" in alone.err


def test_the_api_answers_with_loads_a_sheet_or_a_reason(run):
    client, body = TestClient(create_api(run.folder), base_url="http://127.0.0.1"), tomllib.loads(ON_MAP)
    answer = client.post("/structures", json=body).json()
    assert (answer["run_id"], answer["simulated"]) == (run.run_id, True)
    assert answer["summary"]["roof_snow_limit_pa"] == run.table("structures")["roof_snow_limit_pa"][1]
    assert "Підписи" in client.post("/structures?form=html&language=uk", json=body).text
    assert client.post("/structures?form=saf", json=body).content[:2] == b"PK"
    for wrong, reason in (({"run": "results"}, "run"), ({"life_years": None}, "life_years is missing")):
        refusal = client.post("/structures", json=body | wrong)
        assert refusal.status_code == 422
        assert reason in refusal.json()["detail"]
    assert "/structures" in client.get("/openapi.json").json()["paths"]
